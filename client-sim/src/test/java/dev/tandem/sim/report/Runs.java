package dev.tandem.sim.report;

import dev.tandem.sim.output.Average;
import java.util.Arrays;
import java.util.Map;

/** Results made up for a test, with one figure for each run. */
final class Runs {
  private Runs() {}

  static PolicyRuns regrets(String policy, double... regrets) {
    Average zeros = average(new double[regrets.length]);
    return new PolicyRuns(policy, Map.of("regret", average(regrets), "mean_backlog", zeros), zeros);
  }

  /** It spends the same in every run. */
  static PolicyRuns waits(String policy, double spend, double... waits) {
    double[] spends = new double[waits.length];
    Arrays.fill(spends, spend);
    return new PolicyRuns(
        policy,
        Map.of("spend", average(spends), "mean_wait_seconds", average(waits)),
        average(new double[waits.length]));
  }

  /** With a single fault, in its first run. */
  static PolicyRuns faulty(PolicyRuns runs) {
    double[] faults = new double[runs.count()];
    faults[0] = 1;
    return new PolicyRuns(runs.policy(), runs.figures(), average(faults));
  }

  private static Average average(double[] runs) {
    Average average = new Average();
    Arrays.stream(runs).forEach(average::add);
    return average;
  }
}
