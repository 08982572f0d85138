package dev.tandem.files;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumeralsTest {
  @ParameterizedTest
  @CsvSource({"0, 0%", "0.003, <1%", "0.374, 37%", "0.995, >99%", "1, 100%"})
  void aShareIsNeverRoundedToAllOrNone(double share, String shown) {
    assertThat(Numerals.roughPercent(share)).isEqualTo(shown);
  }

  @ParameterizedTest
  @CsvSource({"0, 0 s", "0.042, 42 ms", "2, 2 s", "90.4, 90 s", "150, 2.5 min", "259200, 3 d"})
  void aDurationTakesTheUnitThatSuitsIt(double seconds, String shown) {
    assertThat(Numerals.duration(seconds)).isEqualTo(shown);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"0 | 0.00", "0.00042 | 0.00042", "0.015 | 0.015", "1234.5 | 1,234.50"})
  void aFractionOfACentIsNotRoundedAway(double amount, String shown) {
    assertThat(Numerals.money(amount)).isEqualTo(shown);
  }
}
