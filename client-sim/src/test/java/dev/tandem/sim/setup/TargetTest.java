package dev.tandem.sim.setup;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.OptionalDouble;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetTest {
  @ParameterizedTest
  @CsvSource({"0.1, 90%", "0.214, 79%", "0.204, 79.6%", "0.2001, just under 80.0%", "0.198, 80.2%"})
  void aShareIsNeverRoundedOntoALevelThatItMisses(double late, String shown) {
    assertThat(Target.USUAL.describe(late)).isEqualTo(shown);
  }

  @ParameterizedTest
  @CsvSource({
    "60, 65.2, 65 s",
    "60, 60.4, 60.4 s",
    "60, 60.01, just over 60.0 s",
    "14400, 14500, 4.03 h",
    "14400, 9000, 2.5 h"
  })
  void aWaitIsNeverRoundedOntoATargetThatItMisses(int target, double wait, String shown) {
    assertThat(new Target(Duration.ofSeconds(target), OptionalDouble.empty()).describe(wait))
        .isEqualTo(shown);
  }
}
