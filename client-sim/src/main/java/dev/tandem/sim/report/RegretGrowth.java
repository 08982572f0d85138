package dev.tandem.sim.report;

import com.google.common.math.LinearTransformation;
import com.google.common.math.PairedStatsAccumulator;
import dev.tandem.files.Numerals;
import dev.tandem.sim.output.Average;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.PairedDifference;
import dev.tandem.sim.slots.SlotMetric;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How one policy's regret grows with the horizon T: the least-squares line through log mean regret
 * against log T, whose slope is the exponent.
 *
 * @param horizons in rising order
 * @param results one for each horizon
 */
record RegretGrowth(List<Integer> horizons, List<PolicyRuns> results) {
  String policy() {
    return results.get(0).policy();
  }

  Average regret(int index) {
    return results.get(index).get(SlotMetric.REGRET);
  }

  /**
   * Run i has the same seed at every horizon, so the points' errors go together, and the scatter
   * about the line is no measure of them. The interval comes from the runs, which are independent:
   * each gives a slope through its own regrets, with the logarithm taken to first order about the
   * mean. Those slopes average to the fitted one, even if a run's regret is below zero.
   */
  Optional<PairedDifference> exponent() {
    if (obstacle().isPresent()) {
      return Optional.empty();
    }
    return Optional.of(
        PairedDifference.of(
            IntStream.range(0, results.get(0).count())
                .mapToDouble(
                    run ->
                        fit(i -> logMean(i) + regret(i).inRun(run) / regret(i).mean() - 1).slope())
                .toArray()));
  }

  /** The regret on the fitted line. Only for a policy that has an exponent. */
  double fitted(int horizon) {
    return Math.exp(fit(this::logMean).transform(Math.log(horizon)));
  }

  String sentence() {
    return exponent()
        .map(
            exponent ->
                "The regret of %s goes as the horizon to the power %s."
                    .formatted(policy(), exponent.describe(2)))
        .orElseGet(
            () ->
                "No exponent can be fitted for %s: %s."
                    .formatted(policy(), obstacle().orElseThrow()));
  }

  DataRecord data() {
    return exponent()
        .orElse(PairedDifference.of(Double.NaN))
        .addTo(new DataRecord().with("policy", policy()), "exponent");
  }

  private Optional<String> obstacle() {
    if (horizons.size() < 2) {
      return Optional.of("that takes at least two horizons");
    }
    if (results.stream().anyMatch(PolicyRuns::hadFaults)) {
      return Optional.of("it had faults");
    }
    for (int i = 0; i < horizons.size(); i++) {
      String at = "at " + Numerals.count(horizons.get(i), "slot");
      if (regret(i).mean() <= 0) {
        return Optional.of("its regret " + at + " is not above zero");
      }
      double[] runs = regret(i).runs();
      if (runs.length > 1 && !PairedDifference.of(runs).isPositive()) {
        return Optional.of("these runs do not tell its regret " + at + " from zero");
      }
    }
    return Optional.empty();
  }

  private double logMean(int index) {
    return Math.log(regret(index).mean());
  }

  private LinearTransformation fit(IntToDoubleFunction logRegret) {
    PairedStatsAccumulator points = new PairedStatsAccumulator();
    for (int i = 0; i < horizons.size(); i++) {
      points.add(Math.log(horizons.get(i)), logRegret.applyAsDouble(i));
    }
    return points.leastSquaresFit();
  }
}
