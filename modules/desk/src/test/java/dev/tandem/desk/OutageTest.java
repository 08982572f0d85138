package dev.tandem.desk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Name;
import dev.tandem.api.Route;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Event;
import dev.tandem.v1.Bot;
import dev.tandem.v1.BotHealth;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A main bot that misbehaves, a healthy backup, and a task every 90 seconds. */
class OutageTest {

  private static final int PER_HOUR = 40;

  private record Due(Instant at, Event outcome) {}

  private final TestDesk it =
      new TestDesk(
          (desk, type) -> Route.toBot(type.firstBot(), TestDesk.WHY),
          desk ->
              desk.addBots(Bot.newBuilder().setName("main"))
                  .addBots(Bot.newBuilder().setName("backup")));
  private final List<Due> due = new ArrayList<>();
  private int tasks;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anHourIntoAnOutageTheBotGetsAtMostATenthAndItComesBackByItself(boolean silent) {
    Consumer<String> broken = silent ? task -> {} : this::err;
    hour(task -> answer(task, 20));
    hour(broken);

    assertThat(it.snapshot().getBotsList()).map(BotHealth::getDown).containsExactly(true, false);
    it.restart();
    assertThat(hour(broken)).isBetween(1, PER_HOUR / 10);
    assertThat(it.bot().exposure()).isEqualTo(PER_HOUR);

    hour(task -> answer(task, 20));
    assertThat(hour(task -> answer(task, 20))).isEqualTo(PER_HOUR);
    assertThat(it.snapshot().getBots(0).getDown()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {14, 20, 29})
  void aBotThatIsOnlySlowIsNeverTakenOut(int minutes) {
    assertThat(hour(task -> answer(task, 60 * minutes)) + hour(task -> answer(task, 60 * minutes)))
        .isEqualTo(2 * PER_HOUR);
  }

  @Test
  void aBotKnownToBeVerySlowIsNotTakenForSilentNextMorning() {
    for (int hours = 0; hours < 3; hours++) {
      hour(task -> answer(task, 3000));
    }
    it.pass(Duration.ofMinutes(50));
    deliver();
    it.pass(Duration.ofHours(12));

    assertThat(hour(task -> answer(task, 3000))).isEqualTo(PER_HOUR);
  }

  @Test
  void aFewQuickErrorsAmongSlowAnswersAreNoOutage() {
    for (int i = 0; i < 100; i++) {
      assertThat(it.route("t" + i).bot()).isEqualTo(Name.of("main"));
      if (i % 5 == 4) {
        err("t" + i);
      }
    }
  }

  @Test
  void aPolicyThatKnowsNothingOfOutagesCannotUseABotThatIsDown() {
    hour(this::err);
    it.desk.setPolicy(TestDesk.choice("bot"));

    assertThat(it.route("t").reason().toString()).contains("keeps erring");
    assertThat(it.count(DeskCounter.POLICY_FAULTS)).isZero();
  }

  /** Gives how many tasks the main bot got. */
  private int hour(Consumer<String> main) {
    int attempts = 0;
    for (int i = 0; i < PER_HOUR; i++) {
      it.passSeconds(3600 / PER_HOUR);
      deliver();
      String task = "t" + tasks++;
      if (it.route(task).bot().equals(Name.of("main"))) {
        attempts++;
        main.accept(task);
      } else {
        answer(task, 20);
      }
    }
    return attempts;
  }

  private void deliver() {
    due.stream().filter(one -> !one.at().isAfter(it.now)).forEach(one -> it.tell(one.outcome()));
    due.removeIf(one -> !one.at().isAfter(it.now));
  }

  private void answer(String task, int seconds) {
    due.add(
        new Due(it.now.plusSeconds(seconds), new Event.BotOutcome(task, "", tasks % 2 == 0, null)));
  }

  private void err(String task) {
    it.tell(new Event.BotOutcome(task, "", false, null, true));
  }
}
