package dev.tandem.sim.slots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.files.UserError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HorizonsTest {
  @Test
  void aListIsSortedAndARangeDoublesUnlessItHasAStep() {
    assertThat(Horizons.parse("400| 100|400")).containsExactly(100, 400);
    assertThat(Horizons.parse("100..800")).containsExactly(100, 200, 400, 800);
    assertThat(Horizons.parse("100..500")).containsExactly(100, 200, 400, 500);
    assertThat(Horizons.parse("100..300:100")).containsExactly(100, 200, 300);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "0..8", "9..3", "1,000", "5|", "1..2:0.5", "1..99999999999"})
  void refusesWhatIsNotWholeNumbersOfSlots(String text) {
    assertThatThrownBy(() -> Horizons.parse(text)).isInstanceOf(UserError.class);
  }
}
