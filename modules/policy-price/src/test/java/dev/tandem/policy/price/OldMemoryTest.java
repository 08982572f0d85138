package dev.tandem.policy.price;

import static com.google.protobuf.util.Durations.fromSeconds;
import static dev.tandem.policy.price.basis.Constant.GAIN;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.DEBT;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.LEVEL;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.SERVED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.api.Memory;
import dev.tandem.v1.Desk;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.TaskType;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** What earlier releases left in memory. */
class OldMemoryTest {

  /** Version 0.1's cells 0 to 13, for a target of 60 s and any integral. */
  private static final String FIRST_RELEASE =
      "900 200 700 0.004 0.005 0.02 60 750 41000 55 0.3 %s -120 700";

  @Test
  void theFirstReleasesToleranceIsCarriedOver() {
    Memory plain =
        after(FIRST_RELEASE.formatted(0), it -> it.setTargetWait(fromSeconds(60))).view().memory();
    Memory raised =
        after(FIRST_RELEASE.formatted(0.5), it -> it.setTargetWait(fromSeconds(60)))
            .view()
            .memory();

    assertThat(Math.exp(raised.get(LEVEL.inDesk) - plain.get(LEVEL.inDesk)))
        .isCloseTo(1.5 * 1.5, within(0.01));
    assertThat(raised.get(SERVED.inDesk)).isBetween(700.0, 702.0);
  }

  @Test
  void butNotToAnotherGoal() {
    Memory memory =
        after(FIRST_RELEASE.formatted(0.5), it -> it.setTargetWait(fromSeconds(90)))
            .view()
            .memory();

    assertThat(memory.get(LEVEL.inDesk)).isCloseTo(0, within(0.01));
  }

  @Test
  void theSecondReleasesDebtPushesAsHardAsItDid() {
    String cells = "900 200 0 0.004 0.005 0 0 0 0 0 0 0 0 0 60 0 20000 -0.3 0.5";
    Memory memory = after(cells, it -> it.setTargetWait(fromSeconds(60))).view().memory();

    // It is converted as the first agent comes on duty.
    double first = 60 + 1.8 * 60 + 1.5 * 200;
    double before = (60 + 2 * 60 + 2.5 * 200) * Math.exp(0.5) / Math.pow(0.7, 4.5);
    double push = Math.pow(1 + memory.get(DEBT.inDesk), GAIN.standard());
    assertThat(first * Math.exp(memory.get(LEVEL.inDesk)) / push)
        .isCloseTo(before, within(before / 100));
  }

  @Test
  void theScoresThatATypeKeptAreNotTakenForItsGoals() {
    String cells = "0 ".repeat(Memory.CELLS) + "0 0 0 0 56 0 0 0" + " 1e9".repeat(56);
    Rig rig =
        after(
            cells,
            it -> it.addTypes(TaskType.newBuilder().setName("t").setTargetWait(fromSeconds(60))));

    assertThat(rig.type("t").memory().get(LEVEL.inType)).isCloseTo(0, within(0.01));
    assertThat(rig.calls(8000, 6).waits.getAverage()).isBetween(51.0, 69.0);
  }

  private static Rig after(String cells, UnaryOperator<Desk.Builder> goal) {
    PolicyChoice.Builder policy = PolicyChoice.newBuilder().setName("shadow-price");
    Rig rig =
        new Rig(
            1,
            desk -> goal.apply(desk).setPolicy(policy.clone().putParameters(Rig.OLD_CELLS, cells)),
            new Kind("t", 1, 200, 0.6));
    rig.calls(1, 1);
    rig.update(desk -> desk.setPolicy(policy));
    rig.hire(5).calls(1, 1);
    return rig;
  }
}
