package dev.tandem.desk;

import static dev.tandem.contract.ProtoTimes.toProto;
import static dev.tandem.desk.TestDesk.TO_BOT;
import static dev.tandem.desk.TestDesk.TO_HUMAN;
import static dev.tandem.desk.TestDesk.task;
import static dev.tandem.desk.TestDesk.types;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.contract.Refusal;
import dev.tandem.desk.model.Capacity;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.Routing;
import dev.tandem.v1.Bot;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class SettingsTest {
  @Test
  void desksWithNoSeedAreIndependentAndAGivenSeedRepeats() {
    assertThat(draw("a", 0)).isNotEqualTo(draw("b", 0));
    assertThat(draw("a", 5)).isEqualTo(draw("b", 5)).isNotEqualTo(draw("a", 6));
  }

  private static long draw(String name, long seed) {
    TestDesk it = new TestDesk(TestDesk.TO_HUMAN, desk -> desk.setName(name).setSeed(seed));
    long draw = it.view().random().nextLong();
    it.restart();
    assertThat(it.view().random().nextLong()).isEqualTo(draw);
    return draw;
  }

  @Test
  void whatWasLearnedFollowsNamesThroughReorderingRemovalAndRespelling() {
    Bot small = Bot.newBuilder().setName("Small").setCost(1).build();
    Bot large = Bot.newBuilder().setName("large").setCost(5).build();
    TestDesk it =
        new TestDesk(
            TO_BOT,
            settings ->
                settings
                    .clearTypes()
                    .addAllTypes(types("Billing", "legal"))
                    .clearBots()
                    .addAllBots(List.of(small, large)));
    it.route("1");
    it.botSays("1", true);

    it.update(
        settings ->
            settings
                .clearTypes()
                .addAllTypes(types("legal"))
                .clearBots()
                .addAllBots(List.of(large)));
    it.restart();
    it.update(
        settings ->
            settings
                .clearTypes()
                .addAllTypes(types("legal", "BILLING"))
                .clearBots()
                .addAllBots(List.of(large, Bot.newBuilder().setName("small").setCost(2).build())));

    assertThat(it.view().types().get(1).name()).hasToString("Billing");
    assertThat(it.billing().bots().get(1).name()).hasToString("Small");
    assertThat(it.billing().bots().get(1).successes()).isEqualTo(1);
    assertThat(it.billing().bots().get(0).exposure()).isZero();
    assertThat(it.type("legal").bots().get(1).exposure()).isZero();
  }

  @Test
  void aRemovedTypeIsServedUntilItsTasksAreGone() {
    TestDesk it = new TestDesk(TO_HUMAN);
    it.route("1");
    it.update(settings -> settings.clearTypes().addAllTypes(types("legal")).setClosedTypes(true));
    it.restart();

    assertThatThrownBy(() -> it.route("2")).hasMessageStartingWith("task.type: 'billing' is not");
    assertThat(it.billing().waiting()).isEqualTo(1);
    it.report(it.ask("a"), true, null);
    assertThat(it.view().types()).hasSize(1);
  }

  @Test
  void changingTheSlotRescalesTheWork() {
    TestDesk it = new TestDesk(TO_HUMAN);
    it.route("1");
    it.report(it.ask("a"), true, ofSeconds(100));
    it.update(settings -> settings.setSlot(toProto(ofSeconds(50))));

    assertThat(it.billing().serviceRate()).isEqualTo(0.5);
  }

  @Test
  void aRefusedCallChangesNothingNotEvenTheClock() {
    TestDesk it =
        new TestDesk(
            TO_BOT,
            settings ->
                settings
                    .clearTypes()
                    .addAllTypes(types("billing"))
                    .setClosedTypes(true)
                    .setManualClock(true));
    it.route("1");
    it.desk.takeFacts(0);
    Instant later = Instant.parse("2030-01-01T00:00:00Z");
    List<Event> events =
        List.of(
            new Event.BotOutcome("1", "", true, null),
            new Event.TaskQueued(task("2", "legal"), null));

    assertThatThrownBy(() -> it.desk.observe(events, later))
        .hasMessageStartingWith("events[1].task_queued.task.type:");
    assertThatThrownBy(() -> it.desk.decide(task("2", "legal"), TestDesk.agent("a"), later))
        .isInstanceOf(Refusal.class);
    assertThatThrownBy(() -> it.update(settings -> settings.setPolicy(TestDesk.choice("nope"))))
        .hasMessage("desk.policy: unknown policy nope");
    assertThatThrownBy(() -> it.update(settings -> settings.setManualClock(false)))
        .hasMessageStartingWith("desk.manual_clock:");
    assertThat(it.desk.takeFacts(0)).isEmpty();
  }

  @Test
  void aManualClockMovesOnlyForwardsAndOnlyWhenTold() {
    TestDesk it = new TestDesk(TO_HUMAN, settings -> settings.setManualClock(true));
    it.desk.observe(List.of(), Instant.ofEpochSecond(100));
    it.desk.observe(List.of(), Instant.ofEpochSecond(50));
    it.pass(ofSeconds(999));
    it.restart();

    assertThat(it.view().now()).isEqualTo(Instant.ofEpochSecond(100));
  }

  @Test
  void retiredTypesCannotPileUpForEver() {
    TestDesk it = new TestDesk(TO_HUMAN, settings -> settings, new Capacity(1, 9, 9));
    List.of("a", "b", "c", "d", "a")
        .forEach(name -> it.update(settings -> settings.clearTypes().addAllTypes(types(name))));

    assertThatThrownBy(() -> it.update(settings -> settings.clearTypes().addAllTypes(types("e"))))
        .hasMessageContaining("4 types over its life");
  }

  @Test
  void aFullDeskRefusesMoreButStillAnswersRetriesAndDrains() {
    TestDesk it = new TestDesk(TO_HUMAN, settings -> settings, new Capacity(1, 2, 1));
    it.route("1");
    assertThatThrownBy(() -> it.route("x", "legal")).hasMessageContaining("limit of 1 types");
    Routing second = it.route("2");
    assertThatThrownBy(() -> it.route("3")).hasMessageContaining("limit of 2 open tasks");
    assertThat(it.route("2")).isEqualTo(second);

    it.report(it.ask("a"), true, null);
    assertThatThrownBy(() -> it.ask("b")).hasMessageContaining("limit of 1 agents");
    it.route("3");
    assertThatThrownBy(() -> it.reopen("1")).hasMessageContaining("open tasks");
  }
}
