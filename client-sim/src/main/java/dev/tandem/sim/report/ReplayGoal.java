package dev.tandem.sim.report;

import dev.tandem.sim.output.Numerals;
import dev.tandem.sim.output.PairedDifference;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.trial.Target;
import java.time.Duration;
import java.util.Arrays;

/**
 * What a replay judges a policy by: the target wait or the service level, or with neither the usual
 * 80% answered promptly.
 *
 * @param limit the longest mean wait, or the least share in time, that is near enough
 * @param words completes "a policy that ..."
 */
record ReplayGoal(ReplayMetric metric, double limit, String words) {
  /** A policy that steers for the target lands on either side of it. */
  private static final double TOLERANCE = 1.1;

  static ReplayGoal of(Conditions conditions) {
    String within = Numerals.seconds(conditions.threshold());
    if (conditions.serviceLevel().isPresent()) {
      double share = conditions.serviceLevel().get().getShare();
      double least = Math.max(0, 1 - TOLERANCE * (1 - share));
      return new ReplayGoal(
          ReplayMetric.SERVICE_LEVEL,
          least,
          "answers %s of calls within %s (%s is near enough)"
              .formatted(Numerals.percent(share), within, Numerals.percent(least)));
    }
    return conditions
        .targetWait()
        .map(ReplayGoal::meanWait)
        .orElse(
            new ReplayGoal(
                ReplayMetric.ANSWERED_WITHIN_THRESHOLD,
                Target.USUAL.share().orElseThrow(),
                "answers at least 80% of queued calls within " + within));
  }

  static ReplayGoal meanWait(Duration target) {
    return new ReplayGoal(
        ReplayMetric.MEAN_WAIT_SECONDS,
        TOLERANCE * target.toMillis() / 1e3,
        "keeps the mean wait to " + Numerals.seconds(target) + ", give or take a tenth");
  }

  Comparison.Column column() {
    return isWait()
        ? new Comparison.Column(metric, "Mean wait in seconds", 1)
        : new Comparison.Column(metric, "Share in time", 3);
  }

  boolean isMetBy(PolicyRuns policy) {
    return shortfall(policy) <= 0;
  }

  /** How far the policy's mean is on the wrong side of the limit. */
  double shortfall(PolicyRuns policy) {
    return shortfall(policy.get(metric).mean());
  }

  /** The same for each run. */
  double[] shortfalls(PolicyRuns policy) {
    return Arrays.stream(policy.get(metric).runs()).map(this::shortfall).toArray();
  }

  boolean isClearlyMetBy(PolicyRuns policy) {
    return PairedDifference.of(shortfalls(policy)).upper() <= 0;
  }

  boolean isClearlyMissedBy(PolicyRuns policy) {
    return PairedDifference.of(shortfalls(policy)).isPositive();
  }

  /** There is no figure when no call queued, and then nobody waited. */
  private double shortfall(double figure) {
    return isWait()
        ? (Double.isNaN(figure) ? 0 : figure) - limit
        : limit - (Double.isNaN(figure) ? 1 : figure);
  }

  private boolean isWait() {
    return metric == ReplayMetric.MEAN_WAIT_SECONDS;
  }
}
