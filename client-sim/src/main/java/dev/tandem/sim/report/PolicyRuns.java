package dev.tandem.sim.report;

import dev.tandem.sim.output.Average;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.PairedDifference;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.replay.ReplayResult;
import dev.tandem.sim.slots.ScenarioResult;
import dev.tandem.sim.slots.SlotMetric;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What one policy measured in each of its runs.
 *
 * @param figures by their names in {@code runs.csv}, which scripts rely on
 * @param faults how often the policy threw or answered illegally
 */
record PolicyRuns(String policy, Map<String, Average> figures, Average faults) {
  static PolicyRuns of(ScenarioResult result) {
    Map<String, Average> figures = new LinkedHashMap<>();
    for (SlotMetric metric : SlotMetric.values()) {
      figures.put(
          metric == SlotMetric.BACKLOG ? "final_backlog" : DataRecord.nameOf(metric),
          result.last(metric));
    }
    return new PolicyRuns(result.spec(), figures, result.policyFaults());
  }

  static PolicyRuns of(ReplayResult result) {
    Map<String, Average> figures = new LinkedHashMap<>();
    for (ReplayMetric metric : ReplayMetric.values()) {
      figures.put(DataRecord.nameOf(metric), result.overall().get(metric));
    }
    figures.put("utilisation", result.utilisation());
    return new PolicyRuns(result.spec(), figures, result.policyFaults());
  }

  Average get(Enum<?> metric) {
    return get(DataRecord.nameOf(metric));
  }

  Average get(String figure) {
    return Objects.requireNonNull(figures.get(figure));
  }

  int count() {
    return faults.runs().length;
  }

  /** If so, the desk decided in its place, and the figures are not the policy's own. */
  boolean hadFaults() {
    return faults.mean() > 0;
  }

  long totalFaults() {
    return Math.round(faults.mean() * count());
  }

  /** This policy's figure less another's, run by run. */
  PairedDifference less(PolicyRuns other, Enum<?> metric) {
    return less(other, DataRecord.nameOf(metric));
  }

  PairedDifference less(PolicyRuns other, String figure) {
    return PairedDifference.between(get(figure).runs(), other.get(figure).runs());
  }

  /** A row for each run, numbered from 1. */
  Stream<DataRecord> rows() {
    return IntStream.range(0, count())
        .mapToObj(
            run -> {
              DataRecord row = new DataRecord().with("policy", policy).with("run", run + 1);
              figures.forEach((name, figure) -> row.with(name, figure.inRun(run)));
              return row.with("policy_faults", faults.inRun(run));
            });
  }
}
