package dev.tandem.policy.price;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.api.Bounds;
import dev.tandem.api.Name;
import dev.tandem.api.TypeView;
import dev.tandem.desk.DeskSettings;
import dev.tandem.desk.Inspection;
import dev.tandem.desk.Tally;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's instance, whose LP automates t1 and t5, 43% of t3, and neither t2 nor t4. */
class PaperModelTest {
  private static final Kind[] PAPER = {
    new Kind("t1", 0.32, 1 / 0.3, 0.82),
    new Kind("t2", 0.08, 1 / 0.85, 0.35),
    new Kind("t3", 0.25, 1 / 0.45, 0.68),
    new Kind("t4", 0.20, 1 / 0.75, 0.25),
    new Kind("t5", 0.15, 1 / 0.28, 0.9)
  };

  private static Rig paper() {
    return new Rig(1, desk -> desk.horizon(10_000), PAPER);
  }

  private static void assertFollowsThePlan(Stretch run) {
    assertThat(run.botShare("t1")).isGreaterThan(0.95);
    assertThat(run.botShare("t5")).isGreaterThan(0.95);
    assertThat(run.botShare("t3")).isBetween(0.25, 0.6);
    assertThat(run.botShare("t2")).isLessThan(0.05);
    assertThat(run.botShare("t4")).isLessThan(0.05);
    assertThat(run.backlog.getAverage()).isBetween(5.0, 32.0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void findsThePlanWithAShortQueueWhetherOrNotTheClockMoves(boolean clockStands) {
    Rig rig = paper();
    rig.clockStands = clockStands;
    assertFollowsThePlan(rig.slots(10_000));
  }

  @ParameterizedTest
  @ValueSource(strings = {"kl", "hoeffding"})
  void takesOtherEstimators(String estimator) {
    Rig rig = paper();
    rig.update(
        desk ->
            desk.policy(
                new DeskSettings.PolicyChoice("shadow-price", Map.of("estimator", estimator))));
    assertThat(rig.slots(3000).botShare()).isCloseTo(0.577, within(0.04));
  }

  @Test
  void copesWithHundredsOfAttemptsInFlight() {
    Rig rig = paper();
    rig.botDelay = 500;
    rig.slots(3000);
    assertThat(rig.type("t1").withBot()).isGreaterThan(100);
    assertFollowsThePlan(rig.slots(7000));
  }

  @Test
  void staysStableForAMillionTasks() {
    Rig rig = new Rig(1, desk -> desk.horizon(1_000_000), PAPER);
    double spend = 0;
    for (int stretch = 0; stretch < 50; stretch++) {
      Stretch run = rig.slots(20_000);
      assertThat(run.backlog.getAverage()).isLessThan(80);
      spend += run.spend;
    }
    assertThat(spend / 1_000_000).isCloseTo(0.57714718, within(0.003));
  }

  @Test
  void keepsWorkingPastItsHorizon() {
    Rig rig = new Rig(1, desk -> desk.horizon(2000), PAPER);
    rig.slots(2000);
    Stretch after = rig.slots(10_000);
    assertThat(after.botShare()).isCloseTo(0.59, within(0.03));
    assertThat(after.backlog.getAverage()).isLessThan(15);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0x1p-5, 512})
  void decidesTheSameInAnyUnitOfMoney(double cost) {
    Rig rig = paper();
    rig.update(desk -> desk.bots(List.of(new DeskSettings.Bot(Name.of("bot"), cost))));
    assertThat(rig.slots(2000).served).isEqualTo(paper().slots(2000).served);
  }

  @Test
  void keepsWhatItLearnedWhenTheSlotChanges() {
    Rig rig = new Rig(1, desk -> desk, PAPER);
    rig.slots(8000);
    rig.update(desk -> desk.slot(Duration.ofMillis(100)));
    Inspection desk = rig.desk().inspect();
    Bounds bounds = desk.serviceBounds(rig.type("t3")).orElseThrow();
    assertThat(bounds.lower()).isCloseTo(0.045, within(0.005));
  }

  @Test
  void takesOverADeskWithALongHistory() {
    Rig rig = new Rig(1, desk -> desk.policy(Rig.ALWAYS), PAPER);
    rig.slots(20_000);
    rig.update(desk -> desk.policy(new DeskSettings.PolicyChoice("shadow-price", Map.of())));
    Stretch run = rig.slots(5000);
    assertThat(run.botShare("t1")).isGreaterThan(0.85);
    assertThat(run.botShare()).isLessThan(0.68);
    assertThat(run.backlog.getAverage()).isLessThan(15);
  }

  @Test
  void runsAsAShadowThatIsNeverObeyed() {
    Rig rig =
        new Rig(
            1,
            desk ->
                desk.policy(Rig.ALWAYS)
                    .shadowPolicy(new DeskSettings.PolicyChoice("shadow-price", Map.of())),
            PAPER);
    assertThat(rig.slots(8000).botShare()).isEqualTo(1);
    assertThat(rig.desk().inspect().tally(Tally.SHADOW_ROUTINGS_DIFFERING)).isBetween(2000L, 7900L);
  }

  @Test
  void showsBoundsAroundWhatItHasSeen() {
    Rig rig = paper();
    rig.slots(2000);
    Inspection desk = rig.desk().inspect();
    TypeView type = rig.type("t1");
    Bounds success = desk.successBounds(type, type.bots().get(0)).orElseThrow();
    assertThat(type.bots().get(0).successRate())
        .isStrictlyBetween(success.lower(), success.upper());
    Bounds service = desk.serviceBounds(type).orElseThrow();
    assertThat(type.serviceRate()).isStrictlyBetween(service.lower(), service.upper());
  }

  @Test
  void servesASlowRareTypeThoughTheQueueNeverEmptiesAndTheClockStands() {
    Rig rig =
        new Rig(
            1,
            desk -> desk.horizon(10_000),
            new Kind("quick", 0.99, 1.5, 0.8),
            new Kind("slow", 0.01, 10, 0.0));
    rig.clockStands = true;
    assertThat(rig.slots(10_000).waits.getMax()).isLessThan(1000);
  }
}
