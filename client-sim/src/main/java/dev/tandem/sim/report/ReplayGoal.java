package dev.tandem.sim.report;

import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.PairedDifference;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.setup.Target;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/** One goal, and the calls that it is judged by. */
record ReplayGoal(Calls calls, Target target, ReplayMetric metric) {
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
    return new ReplayGoal(
        calls,
        target,
        target.share().isEmpty() ? ReplayMetric.MEAN_WAIT_SECONDS : ReplayMetric.SERVICE_LEVEL);
  }

  /** For calls that were given no goal. */
  static ReplayGoal usual(Calls calls, Duration threshold) {
    return new ReplayGoal(
        calls, new Target(threshold, Target.USUAL.share()), ReplayMetric.ANSWERED_WITHIN_THRESHOLD);
  }

  /** Completes "a policy that ...". */
  String words() {
    return target.aim().replaceFirst(" ", "s ");
  }

  /** What its figure is called on a page. */
  String label() {
    return target.measure() + (calls.equals(Calls.ALL) ? "" : ": " + calls.name());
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

  /** The same for a log's own waits, where no figure means that it is not known. */
  double recorded(PolicyRuns log) {
    return Double.isNaN(log.get(figure()).mean()) ? Double.NaN : result(log);
  }

  /** One run's result over the target's: 1 is exactly on target, and less is better. */
  double strain(PolicyRuns policy, int run) {
    return result(policy.get(figure()).inRun(run)) / target.limit();
  }

  boolean isMetBy(PolicyRuns policy) {
    return shortfall(policy) <= 0;
  }

  /** How far the policy's mean is on the wrong side of the target, as a share of it. */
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
    double excess = result(figure) / target.limit() - 1;
    return target.isMetBy(result(figure)) ? Math.min(0, excess) : excess;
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
