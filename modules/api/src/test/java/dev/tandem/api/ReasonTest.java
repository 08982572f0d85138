package dev.tandem.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReasonTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "3, 3",
    "2.5, 2.5",
    "1.05, 1.05",
    "0.004567, 0.00457",
    "99.96, 100",
    "12345.6, 12346",
    "-0.25, -0.25",
    "0.9999, 1",
    "2.5e20, 2.5E+20",
    "1.234e-12, 1.23E-12",
    "NaN, NaN"
  })
  void showsThreeSignificantDigits(double figure, String shown) {
    assertThat(Reason.of("Costs {}.", figure)).hasToString("Costs " + shown + ".");
  }

  @Test
  void survivesAMismatchOfGapsAndFigures() {
    assertThat(Reason.of("{} of {}", 1)).hasToString("1 of {}");
    assertThat(Reason.of("{} only", 1, 2)).hasToString("1 only");
  }

  @Test
  void refusesAnEssay() {
    assertThatIllegalArgumentException().isThrownBy(() -> Reason.of("x".repeat(1001)));
  }
}
