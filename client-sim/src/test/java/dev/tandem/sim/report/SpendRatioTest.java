package dev.tandem.sim.report;

import static dev.tandem.sim.report.Runs.faulty;
import static dev.tandem.sim.report.Runs.waits;
import static dev.tandem.sim.report.Runs.withLevels;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SpendRatioTest {
  private static final List<PolicyRuns> SWEEP =
      List.of(
          waits("c", 300, 20, 20, 20), waits("a", 0, 200, 200, 200), waits("b", 100, 60, 60, 60));

  @Test
  void eachRunIsInterpolatedAndTheRatiosAreAveragedAsLogarithms() {
    // The sweep needs 200, 100 and 50. So the logarithms are -ln 2, 0 and ln 2, and t is 4.303.
    assertThat(against(SWEEP, waits("p", 100, 40, 60, 130)).ratio().describe(2))
        .isEqualTo("1.00 (0.18 to 5.59)");
    assertThat(against(SWEEP, waits("p", 150, 20, 20, 20)).ratio().describe(2))
        .isEqualTo("0.50 (0.50 to 0.50)");
  }

  @Test
  void aSweepThatCrossesTwiceGetsItsCheaperCrossingAndOneRunHasNoInterval() {
    List<PolicyRuns> sweep =
        List.of(waits("a", 100, 80), waits("b", 200, 40), waits("c", 300, 61), waits("d", 400, 59));

    assertThat(against(sweep, waits("p", 120, 60)).ratio().describe(2)).isEqualTo("0.80");
  }

  @Test
  void nothingIsExtrapolated() {
    SpendRatio ratio = against(SWEEP, waits("p", 100, 19, 60, 201));

    assertThat(ratio.reason()).contains("its result is outside the sweep in 2 of 3 runs");
    assertThat(ratio.data().toJson()).contains("\"spend_ratio\": null");
  }

  @Test
  void faultsAndNoSpendGiveNoRatio() {
    PolicyRuns policy = waits("p", 100, 60, 60, 60);

    assertThat(against(SWEEP, faulty(policy)).reason()).contains("it had faults");
    assertThat(against(List.of(faulty(policy)), policy).reason()).contains("the sweep had faults");
    assertThat(against(SWEEP, waits("p", 0, 200, 200, 200)).reason())
        .contains("it or the sweep spent nothing");
  }

  @Test
  void withSeveralGoalsTheOneMetLeastWellIsTheResult() {
    // The points are at 2 by their chat and 1 by their wait, and the policy at 1.5 by its chat.
    List<PolicyRuns> sweep =
        List.of(
            withLevels(waits("a", 100, 90), "chat", 0.6),
            withLevels(waits("b", 300, 60), "chat", 0.9));
    PolicyRuns policy = withLevels(waits("p", 150, 6), "chat", 0.7);

    assertThat(SpendRatio.of(policy, "s", sweep, Runs.TWO_GOALS).ratio().describe(2))
        .isEqualTo("0.75");
  }

  private static SpendRatio against(List<PolicyRuns> sweep, PolicyRuns policy) {
    return SpendRatio.of(policy, "s", sweep, Runs.A_MINUTE);
  }
}
