package dev.tandem.desk;

import static dev.tandem.desk.TestDesk.TO_BOT;
import static dev.tandem.desk.model.AttemptState.ERRED;
import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;
import static dev.tandem.desk.model.Event.Result.LATE;
import static dev.tandem.desk.model.Event.Status.WAITING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.Stage;
import dev.tandem.v1.Bot;
import dev.tandem.v1.Budget;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A bot that costs 0.5 an attempt, and 2 more if it resolves the task. */
class BotBillingTest {

  private final TestDesk it =
      new TestDesk(
          TO_BOT,
          desk ->
              desk.addBots(Bot.newBuilder().setName("fin").setCost(0.5).setCostPerResolution(2))
                  .setBudget(Budget.newBuilder().setLimit(5)));

  @Test
  void aResolutionIsReservedThenChargedThenRefunded() {
    it.route("good");
    it.route("bad");
    assertThat(it.route("third").bot()).isNull();
    assertThat(spend()).isEqualTo(5);

    it.botSays("bad", false);
    it.update(desk -> desk.setBots(0, desk.getBots(0).toBuilder().setCostPerResolution(9)));
    it.tell(new Event.BotOutcome("good", "", true, 0.25));
    assertThat(spend()).isEqualTo(0.5 + 0.25 + 2);
    assertThat(it.bot().resolutionSpend()).isEqualTo(2);

    it.reopen("good");
    assertThat(spend()).isEqualTo(0.75);
    assertThat(it.bot().spend()).isEqualTo(0.75);
    assertThat(it.snapshot().getBudget().getSpent()).as("it may be only thanks").isEqualTo(2.75);
    it.tell(new Event.WorkOutcome("good", "", 0, true, Duration.ofSeconds(60)));
    assertThat(it.snapshot().getBudget().getSpent()).isEqualTo(0.75);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aPriceThatMayBeChargedAgainStaysReserved(boolean reopens) {
    it.update(
        desk ->
            desk.setBots(0, Bot.newBuilder().setName("fin").setCostPerResolution(1))
                .setBudget(Budget.newBuilder().setLimit(3)));
    List<String> withBot = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      String id = "t" + i;
      if (it.route(id).bot() != null) {
        withBot.add(id);
        if (reopens) {
          it.botSays(id, true);
          it.reopen(id);
        }
      }
      it.pass(Duration.ofMinutes(20));
      it.restart();
    }
    for (String id : withBot) {
      if (reopens) {
        it.tell(new Event.WorkOutcome(id, "", 0, true, Duration.ZERO));
      } else {
        it.says(id, Event.Status.WITH_BOT).send();
        it.botSays(id, true);
      }
    }

    assertThat(spend()).isEqualTo(3);
    assertThat(it.snapshot().getBudget().getSpent()).isEqualTo(3);
  }

  @Test
  void aTimeoutSpendsNoFeeAndALateSuccessPaysAfterAll() {
    it.route("t");
    it.pass(Duration.ofHours(1));
    assertThat(spend()).isEqualTo(0.5);

    it.botSays("t", true);
    assertThat(spend()).isEqualTo(2.5);
  }

  @Test
  void theRealCostOfAnAbandonedAttemptCountsOnceAndTeachesNothing() {
    it.route("t");
    it.cancel("t");
    Event outcome = new Event.BotOutcome("t", "", true, 3.0);

    assertThat(List.of(it.tell(outcome), it.tell(outcome))).containsExactly(LATE, DUPLICATE);
    assertThat(spend()).isEqualTo(3);
    assertThat(it.bot().exposure()).isZero();
    assertThat(it.stage("t")).isEqualTo(Stage.CANCELLED);
  }

  @Test
  void anErrorQueuesTheTaskAndTeachesNothingEvenIfTheHandOverIsHeardOfFirst() {
    it.route("plain");
    it.route("overtaken");
    it.says("overtaken", WAITING).send();

    assertThat(it.tell(new Event.BotOutcome("plain", "", null, ERRED, 0.0))).isEqualTo(APPLIED);
    assertThat(it.tell(new Event.BotOutcome("overtaken", "", null, ERRED, null))).isEqualTo(LATE);

    assertThat(it.billing().waiting()).isEqualTo(2);
    assertThat(it.bot().exposure()).isZero();
    assertThat(spend()).isEqualTo(0.5);
    assertThat(it.count(DeskCounter.BOT_ERRORS)).isEqualTo(2);
  }

  @Test
  void theFailurePenaltyIsATenthOfAResolutionUnlessItIsSet() {
    it.route("t");
    assertThat(it.bot().expectedCost(0.25)).isEqualTo(0.5 + 0.25 * 2 + 0.75 * 0.2);
    it.update(desk -> desk.setBots(0, desk.getBots(0).toBuilder().setFailurePenalty(0)));
    it.restart();
    assertThat(it.bot().expectedCost(0.25)).isEqualTo(1);
  }

  private double spend() {
    return it.snapshot().getSpend();
  }
}
