package dev.tandem.sim.report;

import dev.tandem.files.Numerals;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.PairedDifference;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.setup.Target;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/**
 * One goal, and the calls that it is judged by.
 *
 * @param limit the longest mean wait, or the least share in time, that is near enough
 * @param words completes "a policy that ..."
 */
record ReplayGoal(Calls calls, Target target, ReplayMetric metric, double limit, String words) {
  /** A policy that steers for the target lands on either side of it. */
  private static final double TOLERANCE = 1.1;

  /**
   * Some of a log's calls.
   *
   * @param suffix what the files add to the name of a metric over them
   */
  record Calls(String name, String suffix, Optional<String> type) {
    static final Calls ALL = new Calls("all calls", "", Optional.empty());
    static final Calls OTHER_TYPES = new Calls("the other types", "_others", Optional.empty());

    static Calls of(String type) {
      return new Calls(type, ":" + type, Optional.of(type));
    }
  }

  static ReplayGoal of(Calls calls, Target target) {
    String time = Numerals.seconds(target.time());
    if (target.share().isEmpty()) {
      return new ReplayGoal(
          calls,
          target,
          ReplayMetric.MEAN_WAIT_SECONDS,
          TOLERANCE * target.time().toMillis() / 1e3,
          "keeps the mean wait to " + time + ", give or take a tenth");
    }
    double least = Math.max(0, 1 - TOLERANCE * target.limit());
    return new ReplayGoal(
        calls,
        target,
        ReplayMetric.SERVICE_LEVEL,
        least,
        "answers %s of calls within %s (%s is near enough)"
            .formatted(
                Numerals.percent(target.share().getAsDouble()), time, Numerals.percent(least)));
  }

  /** For calls that were given no goal. */
  static ReplayGoal usual(Calls calls, Duration threshold) {
    return new ReplayGoal(
        calls,
        new Target(threshold, Target.USUAL.share()),
        ReplayMetric.ANSWERED_WITHIN_THRESHOLD,
        Target.USUAL.share().orElseThrow(),
        "answers at least 80% of queued calls within " + Numerals.seconds(threshold));
  }

  /** The name of its figure in {@link PolicyRuns}. */
  String figure() {
    return DataRecord.nameOf(metric) + calls.suffix();
  }

  Comparison.Column column() {
    String whose = calls.equals(Calls.ALL) ? "" : ", " + calls.name();
    return isWait()
        ? new Comparison.Column(figure(), "Mean wait in seconds" + whose, 1)
        : new Comparison.Column(figure(), "Share in time" + whose, 3);
  }

  /** The policy's mean wait, or its share that is late, averaged over the runs. */
  double result(PolicyRuns policy) {
    return result(policy.get(figure()).mean());
  }

  /** One run's result over the target's: 1 is exactly on target, and less is better. */
  double strain(PolicyRuns policy, int run) {
    return result(policy.get(figure()).inRun(run)) / target.limit();
  }

  boolean isMetBy(PolicyRuns policy) {
    return shortfall(policy) <= 0;
  }

  /** How far the policy's mean is on the wrong side of the limit, as a share of the target. */
  double shortfall(PolicyRuns policy) {
    return shortfall(policy.get(figure()).mean());
  }

  /** The same for one run. */
  double shortfall(PolicyRuns policy, int run) {
    return shortfall(policy.get(figure()).inRun(run));
  }

  /** The same, with its interval. */
  PairedDifference shortfallInterval(PolicyRuns policy) {
    return PairedDifference.of(
        Arrays.stream(policy.get(figure()).runs()).map(this::shortfall).toArray());
  }

  private double shortfall(double figure) {
    return (result(figure) - result(limit)) / target.limit();
  }

  /** There is no figure when no call queued, and then nobody waited. */
  private double result(double figure) {
    if (Double.isNaN(figure)) {
      return 0;
    }
    return isWait() ? figure : 1 - figure;
  }

  private boolean isWait() {
    return metric == ReplayMetric.MEAN_WAIT_SECONDS;
  }
}
