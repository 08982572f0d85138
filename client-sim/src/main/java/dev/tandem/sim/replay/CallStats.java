package dev.tandem.sim.replay;

import com.google.common.collect.Maps;
import com.google.common.primitives.ImmutableIntArray;
import dev.tandem.sim.output.Average;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;

/** The metrics of one group of calls under one policy, averaged over the runs. */
public final class CallStats {
  /** Calls by their indexes in the log, under the name of their type or their hour. */
  record Group(String name, ImmutableIntArray calls, Duration threshold) {}

  private final Group group;
  private final Map<ReplayMetric, Average> averages =
      Maps.toMap(EnumSet.allOf(ReplayMetric.class), metric -> new Average());

  CallStats(Group group) {
    this.group = group;
  }

  public String name() {
    return group.name();
  }

  /** The wait up to which these calls are in time. */
  public Duration threshold() {
    return group.threshold();
  }

  public Average get(ReplayMetric metric) {
    return Objects.requireNonNull(averages.get(metric));
  }

  public double mean(ReplayMetric metric) {
    return get(metric).mean();
  }

  void add(CallRecords records) {
    averages.forEach(
        (metric, average) -> average.add(records.measure(metric, group.calls(), threshold())));
  }
}
