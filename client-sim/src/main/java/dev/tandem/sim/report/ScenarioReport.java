package dev.tandem.sim.report;

import dev.tandem.api.benchmark.Instance;
import dev.tandem.api.benchmark.Solution;
import dev.tandem.cli.Table;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.output.Page;
import dev.tandem.sim.output.Words;
import dev.tandem.sim.scenario.Baseline;
import dev.tandem.sim.scenario.Scenario;
import dev.tandem.sim.slots.Experiment;
import dev.tandem.sim.slots.Measure;
import dev.tandem.sim.slots.Outcome;
import dev.tandem.sim.trial.Average;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How policies did in the paper's model. */
public record ScenarioReport(Experiment experiment) implements Report {
  @Override
  public String headline() {
    Outcome best =
        experiment.outcomes().stream()
            .min(Comparator.comparingDouble(o -> o.last(Measure.REGRET).mean()))
            .orElseThrow();
    return "Over %s of %s, %s has %s %s, with %s tasks waiting on average. The best fixed plan spends %s (OPT = %s a slot)."
        .formatted(
            Words.count(experiment.trials().runs(), "run"),
            Words.count(scenario().horizon(), "slot"),
            best.spec(),
            experiment.outcomes().size() == 1 ? "a regret of" : "the least regret,",
            Words.number(best.last(Measure.REGRET).mean()),
            Words.number(best.last(Measure.MEAN_BACKLOG).mean()),
            Words.number(experiment.baseline().opt() * scenario().horizon()),
            Words.fixed(experiment.baseline().opt(), 8));
  }

  @Override
  public Table summary() {
    Table table =
        new Table("Policy", "Regret", "Raw regret", "Mean backlog", "Final backlog", "Spend");
    for (Outcome outcome : experiment.outcomes()) {
      table.add(
          outcome.spec(),
          withError(outcome.last(Measure.REGRET)),
          withError(outcome.last(Measure.REGRET_RAW)),
          Words.fixed(outcome.last(Measure.MEAN_BACKLOG).mean(), 1),
          Words.fixed(outcome.last(Measure.BACKLOG).mean(), 1),
          Words.fixed(outcome.last(Measure.SPEND).mean(), 1));
    }
    return table;
  }

  @Override
  public List<String> remarks() {
    return Stream.concat(
            IntStream.range(0, scenario().changes().size()).mapToObj(this::following), faults())
        .toList();
  }

  @Override
  public Path write(OutputFolder folder) {
    List<String> warnings =
        Stream.concat(experiment.baseline().warnings().stream(), faults()).toList();
    new ScenarioData(experiment).write(folder, warnings);
    ScenarioCharts charts = new ScenarioCharts(experiment);
    Page page = new Page("Scenario: " + scenario().name());
    page.lead(headline());
    page.paragraph(setting());
    page.cautions(warnings);
    page.table(summary());

    page.heading("Regret and backlog");
    page.paragraph(
        "Regret is the spend, plus a charge for the final backlog, beyond what the best fixed plan"
            + " spends. Raw regret counts it directly; the other figure has the same mean and less"
            + " noise. Neither charges for waiting, so read them with the backlog. Bands and the"
            + " figures after +/- are one standard error.");
    page.chart(folder.plot("regret", charts.regret("Regret over time")));
    charts.regretOfLeaders().ifPresent(chart -> page.chart(folder.plot("regret-leaders", chart)));
    page.chart(folder.plot("backlog", charts.backlog()));

    page.heading("Where the regret comes from");
    page.paragraph(
        "Routing: tasks sent another way than the plan's prices favour. Idleness: slots in which the"
            + " agent had nothing to do. Leftover: what the final backlog is charged beyond its price.");
    page.chart(folder.plot("regret-split", charts.split()));
    page.foldedTable("The parts as a table", split());

    for (int change = 0; change < scenario().changes().size(); change++) {
      page.heading("Following change " + (change + 1));
      page.paragraph(following(change));
      page.chart(
          folder.plot(
              "change-" + (change + 1), charts.routing(change, "Routing of " + subject(change))));
    }

    page.heading("The plan");
    experiment.baseline().phases().forEach(phase -> describePlan(page, phase));
    page.heading("What each policy sent to the bots");
    page.table(routing());
    return folder.report(page);
  }

  private String setting() {
    return "%s In each slot one task arrives and one agent works. Every policy met the same arrivals and coin flips (seed %s).%s%s"
        .formatted(
            scenario().description(),
            experiment.trials().seed(),
            scenario().openEnded() ? " The desks were told no horizon." : "",
            scenario().botDelay() > 0
                ? " Bot outcomes came " + Words.count(scenario().botDelay(), "slot") + " late."
                : "")
        .strip();
  }

  private Stream<String> faults() {
    return experiment.outcomes().stream()
        .filter(outcome -> outcome.policyFaults() > 0)
        .map(
            outcome ->
                "%s failed %s times, and the desk decided in its place."
                    .formatted(outcome.spec(), outcome.policyFaults()));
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
                Words.count(change.after(), "task"),
                subject(index),
                Words.percent(experiment.plannedShare(change, change.after() - 1)),
                Words.percent(experiment.plannedShare(change, change.after())));
    if (!experiment.movesThePlan(change)) {
      return move + " That leaves little to follow.";
    }
    List<String> followers = new ArrayList<>();
    for (Outcome outcome : experiment.outcomes()) {
      OptionalInt tasks = experiment.followedAfter(outcome, index);
      followers.add(outcome.spec() + " " + when(tasks));
    }
    return move + " Three quarters of the way there: " + String.join("; ", followers) + ".";
  }

  private static String when(OptionalInt tasks) {
    if (tasks.isEmpty()) {
      return "never";
    }
    return tasks.getAsInt() == 0
        ? "even before the change"
        : "within " + Words.count(tasks.getAsInt(), "task");
  }

  private Table split() {
    Table table = new Table("Policy", "Routing", "Idleness", "Leftover");
    for (Outcome outcome : experiment.outcomes()) {
      table.add(
          Stream.concat(
                  Stream.of(outcome.spec()),
                  ScenarioCharts.PARTS.stream().map(part -> withError(outcome.last(part))))
              .toArray());
    }
    return table;
  }

  private void describePlan(Page page, Baseline.Phase phase) {
    page.paragraph(
        "Slots %s to %s: the static LP spends OPT = %s a slot. A slot of the agent's time is worth ν = %s, and the stability slack is ε = %s."
            .formatted(
                Words.fixed(phase.start() + 1, 0),
                Words.fixed(phase.end(), 0),
                Words.fixed(phase.plan().spend(), 8),
                Words.number(phase.plan().capacityPrice()),
                Words.number(phase.plan().slack())));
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
          Words.percent(type.arrivalRate()),
          type.bots().isEmpty()
              ? "-"
              : type.bots().stream()
                  .map(bot -> Words.fixed(bot.successRate(), 2))
                  .collect(Collectors.joining(" / ")),
          Words.fixed(type.serviceRate(), 2),
          shares(type, plan.botShares()::get),
          Words.percent(plan.agents()),
          Words.fixed(plan.taskPrice(), 4),
          Words.fixed(experiment.baseline().backlogWeights().get(k), 4));
    }
    page.table(table);
  }

  private Table routing() {
    Table table =
        new Table(
            Stream.concat(Stream.of("Type"), experiment.outcomes().stream().map(Outcome::spec))
                .toList());
    for (int k = 0; k < scenario().rates().types().size(); k++) {
      int place = k;
      Instance.Type type = scenario().rates().types().get(k);
      Stream<String> cells =
          experiment.outcomes().stream()
              .map(outcome -> shares(type, bot -> outcome.botShare(place, bot)));
      table.add(Stream.concat(Stream.of(type.name()), cells).toArray());
    }
    return table;
  }

  private static String shares(Instance.Type type, IntFunction<Double> shareOfBot) {
    if (type.bots().size() == 1) {
      return Words.percent(shareOfBot.apply(0));
    }
    String used =
        IntStream.range(0, type.bots().size())
            .filter(bot -> shareOfBot.apply(bot) >= 0.0005)
            .mapToObj(
                bot -> type.bots().get(bot).name() + " " + Words.percent(shareOfBot.apply(bot)))
            .collect(Collectors.joining(", "));
    return used.isEmpty() ? "-" : used;
  }

  private String withError(Average average) {
    String mean = Words.fixed(average.mean(), 1);
    return experiment.trials().runs() == 1
        ? mean
        : mean + " +/- " + Words.fixed(average.standardError(), 1);
  }

  private Scenario scenario() {
    return experiment.scenario();
  }
}
