package dev.tandem.sim.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class AxisTest {
  @Test
  void aLogarithmicScaleCoversItsValuesWithEqualRatiosEquallyFarApart() {
    assertThat(Axis.logarithmic(73, 450).ticks()).containsExactly(50.0, 100.0, 200.0, 500.0);
    assertThat(Axis.logarithmic(10, 10).ticks()).containsExactly(10.0, 20.0);
    assertThat(Axis.logarithmic(0.3, 9000).ticks()).hasSize(6);
    assertThat(Axis.logarithmic(0.3, 9000).fraction(1)).isCloseTo(0.2, within(1e-12));
  }
}
