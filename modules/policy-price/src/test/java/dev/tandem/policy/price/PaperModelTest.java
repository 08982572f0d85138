package dev.tandem.policy.price;

import static dev.tandem.contract.ProtoTimes.toProto;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.api.Bounds;
import dev.tandem.api.TypeView;
import dev.tandem.desk.Inspection;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.v1.Bot;
import dev.tandem.v1.PolicyChoice;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's instance, whose LP automates t1 and t5, 43% of t3, and neither t2 nor t4. */
@OnSeveralSeeds
class PaperModelTest {
  @Parameter long seed;

  static final Kind[] PAPER = {
    new Kind("t1", 0.32, 1 / 0.3, 0.82),
    new Kind("t2", 0.08, 1 / 0.85, 0.35),
    new Kind("t3", 0.25, 1 / 0.45, 0.68),
    new Kind("t4", 0.20, 1 / 0.75, 0.25),
    new Kind("t5", 0.15, 1 / 0.28, 0.9)
  };

  private Rig paper() {
    return new Rig(seed, desk -> desk.setHorizon(10_000), PAPER);
  }

  private Rig paper(String estimator) {
    return new Rig(seed, desk -> desk.setHorizon(10_000).setPolicy(shadowPrice(estimator)), PAPER);
  }

  private static PolicyChoice shadowPrice(String estimator) {
    return PolicyChoice.newBuilder()
        .setName("shadow-price")
        .putAllParameters(Map.of("estimator", estimator))
        .build();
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
  void decidesByAnotherEstimatorAndStillFindsThePlan(String estimator) {
    Stretch run = paper(estimator).slots(10_000);
    assertThat(run.reasons().equals(paper().slots(10_000).reasons()))
        .as("same as wilson")
        .isFalse();
    assertFollowsThePlan(run);
  }

  @Test
  void showsTheBoundsOfTheEstimatorThatItIsGiven() {
    assertThat(widthOfBounds("empirical")).isZero();
    // Hoeffding assumes the variance of a fair coin. At 0.9 the deviation is 0.3 rather than 0.5.
    assertThat(widthOfBounds("wilson") / widthOfBounds("hoeffding")).isCloseTo(0.6, within(0.15));
  }

  /** For t5, after the same attempts whatever the estimator. */
  private double widthOfBounds(String estimator) {
    Rig rig = new Rig(seed, desk -> desk.setPolicy(Rig.ALWAYS).setHorizon(10_000), PAPER);
    rig.slots(3000);
    rig.update(desk -> desk.setPolicy(shadowPrice(estimator)));
    TypeView type = rig.type("t5");
    Bounds bounds = rig.desk().inspect().successBounds(type, type.bots().get(0)).orElseThrow();
    return bounds.upper() - bounds.lower();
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
  void keepsWorkingPastItsHorizon() {
    Rig rig = new Rig(seed, desk -> desk.setHorizon(2000), PAPER);
    rig.slots(2000);
    Stretch after = rig.slots(20_000);
    assertThat(after.botShare()).isCloseTo(0.59, within(0.03));
    assertThat(after.backlog.getAverage()).isLessThan(15);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0x1p-5, 512})
  void decidesTheSameInAnyUnitOfMoney(double cost) {
    Rig rig = paper();
    rig.update(
        desk ->
            desk.clearBots()
                .addAllBots(List.of(Bot.newBuilder().setName("bot").setCost(cost).build())));
    assertThat(rig.slots(2000).served).isEqualTo(paper().slots(2000).served);
  }

  @Test
  void keepsWhatItLearnedWhenTheSlotChanges() {
    Rig rig = new Rig(seed, desk -> desk, PAPER);
    rig.slots(8000);
    rig.update(desk -> desk.setSlot(toProto(Duration.ofMillis(100))));
    Inspection desk = rig.desk().inspect();
    Bounds bounds = desk.serviceBounds(rig.type("t3")).orElseThrow();
    assertThat(bounds.lower()).isCloseTo(0.045, within(0.005));
  }

  @Test
  void takesOverADeskWithALongHistory() {
    Rig rig = new Rig(seed, desk -> desk.setPolicy(Rig.ALWAYS), PAPER);
    rig.slots(20_000);
    rig.update(desk -> desk.setPolicy(PolicyChoice.newBuilder().setName("shadow-price").build()));
    Stretch run = rig.slots(5000);
    assertThat(run.botShare("t1")).isGreaterThan(0.85);
    assertThat(run.botShare()).isLessThan(0.68);
    assertThat(run.backlog.getAverage()).isLessThan(15);
  }

  @Test
  void runsAsAShadowThatIsNeverObeyed() {
    Rig rig =
        new Rig(
            seed,
            desk ->
                desk.setPolicy(Rig.ALWAYS)
                    .setShadowPolicy(PolicyChoice.newBuilder().setName("shadow-price").build()),
            PAPER);
    assertThat(rig.slots(8000).botShare()).isEqualTo(1);
    Inspection desk = rig.desk().inspect();
    assertThat(desk.count(DeskCounter.SHADOW_ROUTINGS)).isEqualTo(8000);
    // The plan leaves 42% of the tasks to people. Here the queue is often empty, so it is a little
    // more.
    assertThat(desk.count(DeskCounter.SHADOW_ROUTINGS_DIFFERING) / 8000.0).isBetween(0.45, 0.63);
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
    assertThat(success.upper() - success.lower()).isBetween(0.02, 0.04);
    Bounds service = desk.serviceBounds(type).orElseThrow();
    assertThat(type.serviceRate()).isStrictlyBetween(service.lower(), service.upper());
    assertThat(service.upper() / service.lower()).isBetween(1.05, 1.2);
  }

  @Test
  void servesASlowRareTypeThoughTheQueueNeverEmptiesAndTheClockStands() {
    Rig rig =
        new Rig(
            seed,
            desk -> desk.setHorizon(10_000),
            new Kind("quick", 0.99, 1.5, 0.8),
            new Kind("slow", 0.01, 10, 0.0));
    rig.clockStands = true;
    assertThat(rig.slots(10_000).waits.getMax()).isLessThan(1000);
  }
}
