package dev.tandem.sim.report;

import com.google.protobuf.util.Durations;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.cli.Table;
import dev.tandem.files.Numerals;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.plan.Advice;
import dev.tandem.sim.replay.CallStats;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.replay.ReplayResult;
import dev.tandem.sim.setup.Luck;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.Budget;
import dev.tandem.v1.Plan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What each policy would have done with a log.
 *
 * @param byLuck the same with other bots, or nothing
 */
public record ReplayReport(Preamble preamble, Replay replay, Map<Luck, Replay> byLuck, Plan plan)
    implements SimulationReport {
  @Override
  public String headline() {
    return preamble.model().advises()
        ? verdict().sentence()
        : "No policy is recommended, since the model does not match the log.";
  }

  @Override
  public Table summary() {
    List<DataRecord> rows = new ArrayList<>();
    for (ReplayResult result : replay.results()) {
      String utilisation = Numerals.percent(result.utilisation().mean());
      rows.add(row("Policy", result.spec(), result.overall()).with("Utilisation", utilisation));
    }
    return DataRecord.table(rows);
  }

  @Override
  public Optional<String> differences() {
    return Stream.of(
            goals().map(Captioned::text),
            verdict().ranking().comparison().text(),
            SpendRatio.table(replay).map(Captioned::text),
            new ReplayBots(replay).table().map(Captioned::text))
        .flatMap(Optional::stream)
        .reduce(String::concat);
  }

  @Override
  public List<String> remarks() {
    return Stream.concat(
            sensitivity().stream().map(table -> System.lineSeparator() + table + fewerRuns()),
            cautions().stream())
        .toList();
  }

  private List<String> cautions() {
    List<String> remarks = new ArrayList<>(new ReplayBots(replay).cautions());
    for (ReplayResult result : replay.results()) {
      double unserved = result.overall().mean(ReplayMetric.UNSERVED);
      if (unserved > 0) {
        remarks.add(
            "Under %s the last agent left with %s still waiting; the waits leave those out."
                .formatted(result.spec(), Numerals.count(unserved, "call")));
      }
      if (result.policyFaults().mean() > 0) {
        remarks.add(
            "%s failed %s times a run, and the desk decided in its place, so it is not ranked."
                .formatted(result.spec(), Numerals.number(result.policyFaults().mean())));
      }
    }
    return remarks;
  }

  @Override
  public Path write(OutputFolder folder) {
    boolean advises = preamble.model().advises();
    new ReplayData(this)
        .write(folder, Stream.concat(preamble.warnings().stream(), cautions().stream()).toList());
    ReplayResult choice = verdict().choice();
    SpendRanking ranking = verdict().ranking();
    boolean recommended = ranking.recommended().isPresent();
    boolean goesLive = advises && !ranking.comparison().leader().hadFaults();
    if (goesLive) {
      goLive(choice.variant(), recommended).write(folder);
    }
    ReplayCharts charts = new ReplayCharts(replay, choice);
    Advice advice = new Advice(plan, Advice.Period.HOUR);
    DataRecord page = setting();
    page.with("headline", advises ? headline() : "");
    page.with("warnings", Stream.concat(replay.workload().notes().stream(), cautions().stream()));
    page.with("sensitivity", sensitivity());
    page.with("fewerRuns", fewerRuns());
    page.with("frontier", folder.plot("frontier", charts.frontier()));
    page.with("summary", summary());
    page.with("differences", ranking.comparison().section());
    page.with("goals", goals().map(Captioned::section));
    page.with("ratios", SpendRatio.table(replay).map(Captioned::section));
    page.with("bots", new ReplayBots(replay).table().map(Captioned::section));
    page.with("goesLive", goesLive);
    page.with("recommended", recommended);
    page.with("choice", choice.spec());
    page.with("byType", byType(choice));
    page.with(
        "others",
        replay.results().stream()
            .filter(other -> !other.equals(choice))
            .map(other -> Map.of("policy", other.spec(), "byType", byType(other))));
    page.with("waitByHour", folder.plot("wait-by-hour", charts.waitByHour()));
    page.with("botsByHour", folder.plot("bots-by-hour", charts.botUseByHour()));
    page.with("byHour", breakdown("Hour", choice.byHour(), ":00"));
    page.with("findings", advises ? advice.findings() : List.of(advice.leastStaff()));
    page.with("plan", advises && plan.getSpendPerTask() > 0 ? advice.table() : "");
    page.with("caveats", advice.caveats());
    page.with("assumptions", assumptions(replay.workload()));
    return folder.report("replay", page);
  }

  private Verdict verdict() {
    return Verdict.of(replay);
  }

  private Optional<Captioned> goals() {
    SpendRanking ranking = verdict().ranking();
    return ranking.goals().table(ranking.comparison().policies());
  }

  private String fewerRuns() {
    return replay.lineup().runs() > Replay.RUNS_TO_RANK
        ? "The rows for worse and better bots rest on %s runs, so they show a winner less often."
            .formatted(Replay.RUNS_TO_RANK)
        : "";
  }

  private GoLiveFile goLive(PolicyVariant choice, boolean recommended) {
    Conditions conditions = replay.conditions();
    return new GoLiveFile(
        replay.workload().withOverhead(conditions.staffing().overhead().total()),
        choice
            .targetWait()
            .map(wait -> new Target(wait, OptionalDouble.empty()))
            .or(conditions::target)
            .orElse(new Target(conditions.threshold(), Target.USUAL.share())),
        conditions.typeGoals(),
        Optional.of(choice.tunedFor(replay.workload().log().calls().size()).policy()),
        recommended,
        conditions.maxWait(),
        conditions.budget(),
        conditions.maxBotAttempts());
  }

  /** How the headline's policy does under each luck, and which policy is then recommended. */
  private Optional<Table> sensitivity() {
    int chosen = replay.results().indexOf(verdict().choice());
    List<DataRecord> rows = new ArrayList<>();
    byLuck.forEach(
        (luck, other) -> {
          SpendRanking ranking = Verdict.of(other).ranking();
          ReplayResult result = other.results().get(chosen);
          DataRecord row =
              new DataRecord()
                  .with("If the bots succeed", luck.toString())
                  .with("Policy", result.spec())
                  .with(
                      "Goal",
                      ranking.goals().areMetBy(ranking.goals().runs(result)) ? "met" : "missed");
          rows.add(
              figures(row, result.overall())
                  .with("Recommended", ranking.recommended().orElse("none")));
        });
    return rows.isEmpty() ? Optional.empty() : Optional.of(DataRecord.table(rows));
  }

  /** What the page says of the log and the conditions. */
  private DataRecord setting() {
    Conditions conditions = replay.conditions();
    DataRecord page = preamble.page("Replay of ");
    page.with("staff", conditions.staffing().description());
    page.with("runs", Numerals.count(replay.lineup().runs(), "run"));
    page.with("seed", replay.lineup().seed());
    page.with(
        "botTime",
        conditions.bots().attempt().isZero() ? "" : Numerals.seconds(conditions.bots().attempt()));
    page.with("patience", conditions.patience().map(Numerals::seconds));
    page.with("maxWait", conditions.maxWait().map(Numerals::seconds));
    page.with("budget", conditions.budget().map(ReplayReport::describe));
    return page;
  }

  private static String describe(Budget budget) {
    String period = Numerals.count(Durations.toSeconds(budget.getPeriod()) / 3600.0, "hour");
    return Numerals.number(budget.getLimit())
        + (budget.hasPeriod() ? " every " + period : " in all");
  }

  private Table byType(ReplayResult result) {
    return breakdown("Type", result.byType(), "");
  }

  private Table breakdown(String heading, List<CallStats> groups, String suffix) {
    List<DataRecord> rows = new ArrayList<>();
    for (CallStats group : groups) {
      double calls = group.mean(ReplayMetric.TASKS);
      if (calls > 0) {
        rows.add(
            row(heading, group.name() + suffix, group).with("Calls", Numerals.fixed(calls, 0)));
      }
    }
    return DataRecord.table(rows);
  }

  private DataRecord row(String heading, String name, CallStats stats) {
    return figures(new DataRecord().with(heading, name), stats);
  }

  private DataRecord figures(DataRecord start, CallStats stats) {
    // A service level says nothing of those who are late, so the far tail goes beside it.
    boolean ownTimes =
        replay.conditions().typeGoals().values().stream()
            .anyMatch(goal -> goal.share().isPresent());
    boolean byLevel = ownTimes || replay.conditions().serviceLevel().isPresent();
    String time = Numerals.seconds(stats.threshold());
    DataRecord row =
        start
            .with("Spend", Numerals.fixed(stats.mean(ReplayMetric.SPEND), 2))
            .with("Mean wait", Numerals.seconds(stats.mean(ReplayMetric.MEAN_WAIT_SECONDS)))
            .with(
                byLevel ? "99th pct." : "95th pct.",
                Numerals.seconds(
                    stats.mean(
                        byLevel ? ReplayMetric.P99_WAIT_SECONDS : ReplayMetric.P95_WAIT_SECONDS)))
            .with(
                ownTimes ? "In time" : "Within " + time,
                Numerals.percent(
                        stats.mean(
                            byLevel
                                ? ReplayMetric.SERVICE_LEVEL
                                : ReplayMetric.ANSWERED_WITHIN_THRESHOLD))
                    + (ownTimes ? " in " + time : ""))
            .with("To a bot", Numerals.percent(stats.mean(ReplayMetric.SENT_TO_BOT_SHARE)));
    return replay.conditions().patience().isPresent()
        ? row.with("Hung up", Numerals.percent(stats.mean(ReplayMetric.HUNG_UP_SHARE)))
        : row;
  }

  /** What the bots file says of a log's types. */
  static Table assumptions(Workload workload) {
    Table table =
        new Table("Type", "Bot", "Assumed success", "Assumed cost", "Mean handle time in the log");
    for (Instance.Type type : workload.types()) {
      for (Instance.Bot bot : type.bots()) {
        table.add(
            type.name(),
            bot.name(),
            Numerals.percent(bot.successRate()),
            Numerals.number(bot.cost())
                + (bot.costPerResolution() > 0
                    ? " + " + Numerals.number(bot.costPerResolution()) + " a resolution"
                    : ""),
            Numerals.seconds(1 / type.serviceRate()));
      }
    }
    return table;
  }
}
