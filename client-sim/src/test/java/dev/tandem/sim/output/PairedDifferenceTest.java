package dev.tandem.sim.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PairedDifferenceTest {
  @ParameterizedTest
  @CsvSource({"1,12.706", "2,4.303", "3,3.182", "4,2.776", "19,2.093", "100,1.984", "99999,1.960"})
  void theMarginIsTheTabledValueOfT(int degrees, double tabled) {
    // One difference of n among n - 1 zeros has a mean and a standard error of 1.
    double[] differences = new double[degrees + 1];
    differences[0] = differences.length;

    assertThat(PairedDifference.of(differences).upper() - 1).isCloseTo(tabled, within(5e-4));
  }

  @Test
  void studentsSleepDataGiveTheKnownInterval() {
    PairedDifference difference =
        PairedDifference.between(
            new double[] {0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0},
            new double[] {1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4});

    assertThat(difference.describe(4)).isEqualTo("-1.5800 (-2.4599 to -0.7001)");
    assertThat(difference.isNegative()).isTrue();
    assertThat(difference.isPositive()).isFalse();
  }

  @Test
  void onePairShowsNothing() {
    assertThat(PairedDifference.of(1000).isPositive()).isFalse();
    assertThat(PairedDifference.of(-1000).isNegative()).isFalse();
    assertThat(PairedDifference.of(1000).describe(1)).isEqualTo("1,000.0");
  }

  @Test
  void equalFiguresDoNotDiffer() {
    assertThat(PairedDifference.of(0, 0, 0).isPositive()).isFalse();
    assertThat(PairedDifference.of(0, 0, 0).isNegative()).isFalse();
  }
}
