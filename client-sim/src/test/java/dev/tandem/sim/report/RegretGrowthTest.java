package dev.tandem.sim.report;

import static dev.tandem.sim.report.Runs.faulty;
import static dev.tandem.sim.report.Runs.regrets;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.sim.output.PairedDifference;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class RegretGrowthTest {
  private static final List<Integer> HORIZONS = List.of(100, 400, 6400);

  @Test
  void luckThatScalesAWholeRunLeavesTheExponentExact() {
    RegretGrowth growth =
        new RegretGrowth(
            HORIZONS,
            List.of(
                regrets("p", 29, 30, 31), regrets("p", 58, 60, 62), regrets("p", 232, 240, 248)));

    assertThat(growth.sentence()).endsWith("to the power 0.50 (0.50 to 0.50).");
    assertThat(growth.fitted(10_000)).isCloseTo(300, within(1e-9));
  }

  @Test
  void theIntervalHoldsTheTrueExponentNineteenTimesInTwenty() {
    SplittableRandom random = new SplittableRandom(1);
    int held = 0;
    for (int sweep = 0; sweep < 1000; sweep++) {
      double[] shared = DoubleStream.generate(random::nextGaussian).limit(8).toArray();
      List<PolicyRuns> results = new ArrayList<>();
      for (int horizon : HORIZONS) {
        DoubleStream noise = DoubleStream.of(shared).map(luck -> luck + random.nextGaussian());
        results.add(regrets("p", noise.map(z -> Math.sqrt(horizon) * (1 + 0.2 * z)).toArray()));
      }
      PairedDifference exponent = new RegretGrowth(HORIZONS, results).exponent().orElseThrow();
      held += exponent.lower() < 0.5 && 0.5 < exponent.upper() ? 1 : 0;
    }

    assertThat(held).isBetween(930, 970);
  }

  @Test
  void saysWhyThereIsNoExponent() {
    PolicyRuns fine = regrets("p", 9, 10, 11);

    assertThat(new RegretGrowth(List.of(100), List.of(fine)).sentence()).contains("two horizons");
    assertThat(sentence(fine, regrets("p", -1, 0, 1))).contains("at 400 slots is not above zero");
    assertThat(sentence(fine, regrets("p", -5, 1, 7))).contains("at 400 slots from zero");
    assertThat(sentence(fine, faulty(fine)))
        .isEqualTo("No exponent can be fitted for p: it had faults.");
  }

  private static String sentence(PolicyRuns first, PolicyRuns second) {
    return new RegretGrowth(List.of(100, 400), List.of(first, second)).sentence();
  }
}
