package dev.tandem.policy.price;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.api.Memory;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class OldMemoryTest {

  /** Version 0.1's cells 0 to 13, for a target of 60 s and an integral of 0.5. */
  private static final double[] SAVED = {
    900, 200, 700, 0.004, 0.005, 0.02, 60, 750, 41_000, 55, 0.3, 0.5, -120, 700
  };

  private static final Pace PACE = new Pace(200, 5);

  private final double[] cells = Arrays.copyOf(SAVED, Memory.CELLS);

  private final Memory memory =
      new Memory() {
        @Override
        public double get(int cell) {
          return cells[cell];
        }

        @Override
        public void set(int cell, double value) {
          cells[cell] = value;
        }
      };

  @Test
  void theToleranceIsCarriedOver() {
    Goal goal = new Goal(memory, 60, 0);
    goal.routed(false, true, PACE);

    assertThat(goal.tolerance(PACE)).isCloseTo((60 + 4 * 40) * 1.5 * 1.5, within(1e-9));
  }

  @Test
  void butNotToAnotherGoal() {
    for (Goal goal : List.of(new Goal(memory, 60, 0.8), new Goal(memory, 60, 0))) {
      goal.routed(false, true, PACE);

      assertThat(goal.tolerance(PACE)).isEqualTo(goal.firstTolerance(PACE));
    }
  }
}
