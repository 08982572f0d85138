package dev.tandem.sim.report;

import dev.tandem.logs.log.LeftOut;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.replay.CallStats;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.replay.ReplayResult;
import dev.tandem.sim.setup.Luck;
import dev.tandem.v1.Plan;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A replay's JSON and CSV files. Scripts rely on the names here. */
record ReplayData(ReplayReport report) {
  void write(OutputFolder folder, List<String> warnings) {
    Replay replay = report.replay();
    Plan plan = report.plan();
    List<LeftOut.Group> leftOut = replay.workload().log().provenance().leftOut().groups();
    List<ReplayResult> results = replay.results();
    DataRecord benchmark =
        new DataRecord()
            .with("agents", plan.getAgents())
            .with("opt", plan.getFeasible() ? plan.getSpendPerTask() : Double.NaN)
            .with("capacity_price", plan.getFeasible() ? plan.getCapacityPrice() : Double.NaN);
    folder.results(
        report
            .proposal()
            .addTo(report.preamble().addTo(new DataRecord()), report.today())
            .with("runs", replay.lineup().runs())
            .with("seed", replay.lineup().seed())
            .with("benchmark", benchmark)
            .with("results", results(replay))
            .with(
                "recommended",
                report.preamble().model().advises()
                    ? ranking(replay).recommended()
                    : Optional.empty())
            .with("differences", ranking(replay).comparison().differences())
            .with("spend_ratios", SpendRatio.all(replay).stream().map(SpendRatio::data))
            .with("sensitivity", report.byLuck().entrySet().stream().map(ReplayData::sensitivity))
            .with(
                "left_out",
                leftOut.stream().map(group -> reason(group).with("rows", group.lines().length())))
            .with("warnings", warnings));
    folder.csv("summary", results.stream().map(ReplayData::summary));
    folder.csv("runs", ranking(replay).comparison().policies().stream().flatMap(PolicyRuns::rows));
    folder.csv("by-type", breakdown("type", ReplayResult::byType));
    folder.csv("by-hour", breakdown("hour", ReplayResult::byHour));
    folder.csv(
        "left-out",
        leftOut.stream()
            .flatMap(
                group ->
                    group.lines().stream()
                        .mapToObj(
                            line ->
                                reason(group)
                                    .with("line", line)
                                    .with("file", group.cause().file()))));
  }

  private static SpendRanking ranking(Replay replay) {
    return Verdict.of(replay).ranking();
  }

  private static DataRecord sensitivity(Map.Entry<Luck, Replay> other) {
    return new DataRecord()
        .with("success_factor", other.getKey().factor())
        .with("recommended", ranking(other.getValue()).recommended())
        .with("results", results(other.getValue()));
  }

  private static Stream<DataRecord> results(Replay replay) {
    ReplayGoals goals = ReplayGoals.of(replay);
    ReplayBots bots = new ReplayBots(replay);
    return replay.results().stream()
        .map(
            result -> {
              DataRecord json = bots.addTo(summary(result), result.bots());
              json.with("meets_goal", goals.areMetBy(goals.runs(result)));
              return goals.byType() ? json.with("goals", goals.data(goals.runs(result))) : json;
            });
  }

  private static DataRecord summary(ReplayResult result) {
    DataRecord row = metrics(policy(result), result.overall());
    // These do not exist if no call queued, or none was answered. Scripts expect numbers.
    Stream.of(
            ReplayMetric.MEAN_WAIT_SECONDS,
            ReplayMetric.P95_WAIT_SECONDS,
            ReplayMetric.P99_WAIT_SECONDS)
        .filter(metric -> Double.isNaN(result.overall().mean(metric)))
        .forEach(metric -> row.with(metric, 0.0));
    return row.with("utilisation", result.utilisation())
        .with("policy_faults", result.policyFaults().mean());
  }

  private Stream<DataRecord> breakdown(String key, Function<ReplayResult, List<CallStats>> groups) {
    return report.replay().results().stream()
        .flatMap(
            result ->
                groups.apply(result).stream()
                    .map(group -> metrics(policy(result).with(key, group.name()), group)));
  }

  private static DataRecord metrics(DataRecord row, CallStats stats) {
    row.with("tasks", Math.round(stats.mean(ReplayMetric.TASKS)));
    Stream.of(ReplayMetric.values())
        .filter(metric -> metric != ReplayMetric.TASKS)
        .forEach(metric -> row.with(metric, stats.get(metric)));
    return row;
  }

  private static DataRecord policy(ReplayResult result) {
    return new DataRecord().with("policy", result.spec());
  }

  private static DataRecord reason(LeftOut.Group group) {
    return new DataRecord().with("reason", group.cause().reason());
  }
}
