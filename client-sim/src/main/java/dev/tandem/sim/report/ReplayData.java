package dev.tandem.sim.report;

import dev.tandem.sim.log.CallLog;
import dev.tandem.sim.log.LeftOut;
import dev.tandem.sim.output.Fields;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.replay.Indicator;
import dev.tandem.sim.replay.Performance;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.Tally;
import dev.tandem.v1.Plan;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A replay's JSON and CSV files. Scripts rely on the names here. */
record ReplayData(Replay replay, Plan plan) {
  void write(OutputFolder folder, List<String> warnings) {
    CallLog log = replay.workload().log();
    List<LeftOut.Group> leftOut = log.leftOut().groups();
    List<Performance> performances = replay.performances();
    folder.results(
        new Fields()
            .with("tasks", log.calls().size())
            .with("runs", replay.trials().runs())
            .with("seed", replay.trials().seed())
            .with(
                "benchmark",
                new Fields()
                    .with("agents", plan.getAgents())
                    .with("opt", plan.getFeasible() ? plan.getSpendPerTask() : Double.NaN)
                    .with(
                        "capacity_price",
                        plan.getFeasible() ? plan.getCapacityPrice() : Double.NaN))
            .withObjects("results", performances.stream().map(ReplayData::summary).toList())
            .withObjects(
                "left_out",
                leftOut.stream()
                    .map(group -> reason(group).with("rows", group.lines().length()))
                    .toList())
            .withTexts("warnings", warnings));
    folder.csv("summary", performances.stream().map(ReplayData::summary));
    folder.csv("by-type", performances.stream().flatMap(this::byType));
    folder.csv("by-hour", performances.stream().flatMap(ReplayData::byHour));
    folder.csv(
        "left-out",
        leftOut.stream()
            .flatMap(
                group ->
                    group.lines().stream().mapToObj(line -> reason(group).with("line", line))));
  }

  private static Fields summary(Performance performance) {
    Fields row = indicators(policy(performance), performance.overall());
    if (Double.isNaN(performance.overall().mean(Indicator.MEAN_WAIT_SECONDS))) {
      // No call reached an agent. Scripts that compare policies expect these two to be numbers.
      row.with(Indicator.MEAN_WAIT_SECONDS.key(), 0.0).with(Indicator.P95_WAIT_SECONDS.key(), 0.0);
    }
    return row.with("utilisation", performance.utilisation())
        .with("policy_faults", performance.policyFaults().mean());
  }

  private Stream<Fields> byType(Performance performance) {
    return IntStream.range(0, performance.byType().size())
        .mapToObj(
            k ->
                indicators(
                    policy(performance).with("type", replay.workload().types().get(k).name()),
                    performance.byType().get(k)));
  }

  private static Stream<Fields> byHour(Performance performance) {
    return IntStream.range(0, performance.byHour().size())
        .mapToObj(
            hour ->
                indicators(policy(performance).with("hour", hour), performance.byHour().get(hour)));
  }

  private static Fields indicators(Fields row, Tally tally) {
    row.with("tasks", Math.round(tally.mean(Indicator.TASKS)));
    Stream.of(Indicator.values())
        .filter(indicator -> indicator != Indicator.TASKS)
        .forEach(indicator -> row.with(indicator.key(), tally.get(indicator)));
    return row;
  }

  private static Fields policy(Performance performance) {
    return new Fields().with("policy", performance.spec());
  }

  private static Fields reason(LeftOut.Group group) {
    return new Fields().with("reason", group.reason());
  }
}
