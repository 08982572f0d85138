package dev.tandem.sim.report;

import dev.tandem.api.benchmark.Instance;
import dev.tandem.api.benchmark.Solution;
import dev.tandem.cli.Table;
import dev.tandem.files.Numerals;
import dev.tandem.pages.Notice;
import dev.tandem.pages.Tile;
import dev.tandem.pages.Tone;
import dev.tandem.sim.output.Average;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.scenario.Optimum;
import dev.tandem.sim.scenario.Scenario;
import dev.tandem.sim.slots.Experiment;
import dev.tandem.sim.slots.ScenarioResult;
import dev.tandem.sim.slots.SlotMetric;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How policies did in the paper's model. */
public record ScenarioReport(Experiment experiment) implements SimulationReport {
  /** With fewer, a standard error is itself out by a sixth or more. */
  private static final int ENOUGH_RUNS = 20;

  @Override
  public String headline() {
    return "Over %s of %s, %s."
        .formatted(
            Numerals.count(experiment.lineup().runs(), "run"),
            Numerals.count(scenario().horizon(), "task"),
            RegretRanking.of(experiment).finding());
  }

  Comparison comparison() {
    return RegretRanking.of(experiment).comparison();
  }

  List<String> warnings() {
    return Stream.concat(experiment.optimum().warnings().stream(), faults()).toList();
  }

  @Override
  public Optional<String> differences() {
    return comparison().text();
  }

  @Override
  public Table summary() {
    Table table =
        new Table("Policy", "Regret", "Raw regret", "Mean backlog", "Final backlog", "Spend");
    for (ScenarioResult result : experiment.results()) {
      table.add(
          result.spec(),
          withError(result.last(SlotMetric.REGRET)),
          withError(result.last(SlotMetric.REGRET_RAW)),
          Numerals.fixed(result.last(SlotMetric.MEAN_BACKLOG).mean(), 1),
          Numerals.fixed(result.last(SlotMetric.BACKLOG).mean(), 1),
          Numerals.fixed(result.last(SlotMetric.SPEND).mean(), 1));
    }
    return table;
  }

  @Override
  public List<String> remarks() {
    return Stream.concat(
            IntStream.range(0, scenario().changes().size()).mapToObj(this::following),
            Stream.concat(faults(), roughness().stream()))
        .toList();
  }

  @Override
  public Path write(OutputFolder folder) {
    new ScenarioData(experiment).write(folder, warnings());
    ScenarioCharts charts = new ScenarioCharts(experiment);
    DataRecord page = answer().addTo(new DataRecord());
    page.with("title", "Scenario: " + scenario().name());
    page.with("description", scenario().description());
    page.with("seed", experiment.lineup().seed());
    page.with("openEnded", scenario().openEnded());
    page.with("late", scenario().botDelay() > 0);
    page.with("botDelay", Numerals.count(scenario().botDelay(), "slot"));
    page.with("kinds", scenario().hasKinds());
    page.with("chains", scenario().maxBotAttempts() > 1);
    page.with("summary", summary());
    page.with("differences", comparison().section());
    page.with("regret", folder.plot("regret", charts.regret("Regret over time")));
    page.with(
        "regretOfLeaders",
        charts.regretOfLeaders().map(chart -> folder.plot("regret-leaders", chart)));
    page.with("backlog", folder.plot("backlog", charts.backlog()));
    page.with("split", folder.plot("regret-split", charts.split()));
    page.with("splitTable", split());
    List<DataRecord> changes = new ArrayList<>();
    for (int i = 0; i < scenario().changes().size(); i++) {
      String chart =
          folder.plot("change-" + (i + 1), charts.routing(i, "Routing of " + subject(i)));
      changes.add(new DataRecord().with("following", following(i)).with("chart", chart));
    }
    page.with("changes", changes.stream());
    page.with("phases", experiment.optimum().phases().stream().map(this::describe));
    page.with("routing", routing());
    return folder.report("scenario", page);
  }

  private Answer answer() {
    RegretRanking ranking = RegretRanking.of(experiment);
    List<PolicyRuns> ranked =
        comparison().policies().stream()
            .sorted(
                Comparator.comparing(PolicyRuns::hadFaults)
                    .thenComparingDouble(policy -> policy.get(SlotMetric.REGRET).mean()))
            .toList();
    PolicyRuns leader = ranked.get(0);
    Optional<String> winner = ranking.winner();
    List<Tile> tiles = new ArrayList<>();
    tiles.add(
        tile("Regret", leader, SlotMetric.REGRET, winner.isPresent() ? Tone.GOOD : Tone.PLAIN, ""));
    if (ranked.size() > 1 && !ranked.get(1).hadFaults()) {
      tiles.add(tile("The next best", ranked.get(1), SlotMetric.REGRET, Tone.PLAIN, ""));
    }
    tiles.add(tile("Tasks waiting", leader, SlotMetric.MEAN_BACKLOG, Tone.PLAIN, "On average."));
    String best = Numerals.rough(experiment.optimum().opt() * scenario().horizon());
    tiles.add(
        tile(
            "Spend on bots",
            leader,
            SlotMetric.SPEND,
            Tone.PLAIN,
            "The best fixed plan spends " + best + "."));
    Notice verdict;
    if (winner.isPresent()) {
      verdict = new Notice(Tone.GOOD, winner.get() + " does best here.", headline());
    } else if (ranked.size() == 1) {
      verdict = new Notice(Tone.PLAIN, "How " + leader.policy() + " does here", headline());
    } else {
      verdict = new Notice(Tone.WARNING, "There is no clear winner.", headline());
    }
    return new Answer(
        verdict,
        tiles,
        Stream.concat(
                warnings().stream().map(warning -> new Notice(Tone.WARNING, "", warning)),
                roughness().stream().map(rough -> new Notice(Tone.PLAIN, "", rough)))
            .toList());
  }

  private static Tile tile(
      String label, PolicyRuns policy, SlotMetric metric, Tone tone, String detail) {
    String value = Numerals.rough(policy.get(metric).mean());
    return new Tile(label, value, "with " + policy.policy(), "", tone, detail);
  }

  private Optional<String> roughness() {
    int runs = experiment.lineup().runs();
    return runs >= ENOUGH_RUNS
        ? Optional.empty()
        : Optional.of(
            "With only %s, the figures%s are rough. The paper uses --runs 100."
                .formatted(
                    Numerals.count(runs, "run"),
                    runs == 1 ? "" : " and their standard errors (+/-)"));
  }

  Stream<String> faults() {
    return experiment.results().stream()
        .map(PolicyRuns::of)
        .filter(PolicyRuns::hadFaults)
        .map(
            runs ->
                "%s failed %s times, and the desk decided in its place, so it is not ranked."
                    .formatted(runs.policy(), runs.totalFaults()));
  }

  private String subject(int index) {
    Scenario.Change change = scenario().changes().get(index);
    Instance.Type type = change.rates().types().get(change.type());
    boolean named = change.bot().isPresent() && type.bots().size() > 1;
    return type.name()
        + " to "
        + (named ? type.bots().get(change.bot().getAsInt()).name() : "the bot");
  }

  private String following(int index) {
    Scenario.Change change = scenario().changes().get(index);
    String move =
        "After %s the plan's share of %s goes from %s to %s."
            .formatted(
                Numerals.count(change.after(), "task"),
                subject(index),
                Numerals.percent(experiment.plannedShare(change, change.after() - 1)),
                Numerals.percent(experiment.plannedShare(change, change.after())));
    if (!experiment.movesThePlan(change)) {
      return move + " That leaves little to follow.";
    }
    List<String> followers = new ArrayList<>();
    for (ScenarioResult result : experiment.results()) {
      OptionalInt tasks = experiment.followedAfter(result, index);
      followers.add(result.spec() + " " + when(tasks));
    }
    return move + " Three quarters of the way there: " + String.join("; ", followers) + ".";
  }

  private static String when(OptionalInt tasks) {
    if (tasks.isEmpty()) {
      return "never";
    }
    return tasks.getAsInt() == 0
        ? "even before the change"
        : "within " + Numerals.count(tasks.getAsInt(), "task");
  }

  private Table split() {
    Table table = new Table("Policy", "Routing", "Idleness", "Leftover");
    for (ScenarioResult result : experiment.results()) {
      table.add(
          result.spec(),
          withError(result.last(SlotMetric.REGRET_ROUTING)),
          withError(result.last(SlotMetric.REGRET_IDLENESS)),
          withError(result.last(SlotMetric.REGRET_LEFTOVER)));
    }
    return table;
  }

  private DataRecord describe(Optimum.Phase phase) {
    Table table =
        new Table(
            "Type",
            "Arrivals λ",
            "Bot success p",
            "Service rate μ",
            "To the bot c",
            "Agent's time ρ",
            "Dual y",
            "Weight r");
    for (int k = 0; k < phase.rates().types().size(); k++) {
      Instance.Type type = phase.rates().types().get(k);
      Solution.TypePlan plan = phase.plan().types().get(k);
      table.add(
          type.name(),
          Numerals.percent(type.arrivalRate()),
          type.bots().isEmpty()
              ? "-"
              : type.bots().stream()
                  .map(bot -> Numerals.fixed(bot.successRate(), 2))
                  .collect(Collectors.joining(" / ")),
          Numerals.fixed(type.serviceRate(), 2),
          shares(type, plan.botShares()::get),
          Numerals.percent(plan.agents()),
          Numerals.fixed(plan.taskPrice(), 4),
          Numerals.fixed(experiment.optimum().backlogWeights().get(k), 4));
    }
    return new DataRecord()
        .with("first", Numerals.fixed(phase.start() + 1, 0))
        .with("last", Numerals.fixed(phase.end(), 0))
        .with("opt", Numerals.fixed(phase.plan().spend(), 8))
        .with("capacityPrice", Numerals.number(phase.plan().capacityPrice()))
        .with("slack", Numerals.number(phase.plan().slack()))
        .with("plan", table);
  }

  private Table routing() {
    Table table =
        new Table(
            Stream.concat(
                    Stream.of("Type"), experiment.results().stream().map(ScenarioResult::spec))
                .toList());
    for (int k = 0; k < scenario().rates().types().size(); k++) {
      int index = k;
      Instance.Type type = scenario().rates().types().get(k);
      Stream<String> cells =
          experiment.results().stream()
              .map(result -> shares(type, bot -> result.botShare(index, bot)));
      table.add(Stream.concat(Stream.of(type.name()), cells).toArray());
    }
    return table;
  }

  private static String shares(Instance.Type type, IntFunction<Double> shareOfBot) {
    if (type.bots().size() == 1) {
      return Numerals.percent(shareOfBot.apply(0));
    }
    String used =
        IntStream.range(0, type.bots().size())
            .filter(bot -> shareOfBot.apply(bot) >= 0.0005)
            .mapToObj(
                bot -> type.bots().get(bot).name() + " " + Numerals.percent(shareOfBot.apply(bot)))
            .collect(Collectors.joining(", "));
    return used.isEmpty() ? "-" : used;
  }

  static String withError(Average average) {
    String mean = Numerals.fixed(average.mean(), 1);
    return average.runs().length == 1
        ? mean
        : mean + " +/- " + Numerals.fixed(average.standardError(), 1);
  }

  private Scenario scenario() {
    return experiment.scenario();
  }
}
