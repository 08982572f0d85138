package dev.tandem.desk;

import static dev.tandem.desk.TestDesk.TO_BOT;
import static dev.tandem.desk.TestDesk.TO_HUMAN;
import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.CONFLICT;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;
import static dev.tandem.desk.model.Event.Result.LATE;
import static dev.tandem.desk.model.Event.Status.CANCELLED;
import static dev.tandem.desk.model.Event.Status.IN_SERVICE;
import static dev.tandem.desk.model.Event.Status.ON_HOLD;
import static dev.tandem.desk.model.Event.Status.RESOLVED;
import static dev.tandem.desk.model.Event.Status.WAITING;
import static dev.tandem.desk.model.Event.Status.WITH_BOT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.desk.model.DecideResult.Assignment;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.Stage;
import dev.tandem.v1.TaskType;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A desk beside a ticket system that says where its tickets are. */
class TicketSystemTest {

  private final TestDesk people = new TestDesk(TO_HUMAN);
  private final TestDesk bots =
      new TestDesk(
          TO_BOT, desk -> desk.addTypes(TaskType.newBuilder().setName("legal").setHumanOnly(true)));

  @Test
  void aTransferKeepsItsAgeFreesItsAgentAndCountsOnce() {
    people.route("moved");
    people.passSeconds(10);
    Assignment first = people.ask("a", "billing");
    people.passSeconds(20);
    people.route("younger", "legal");

    assertThat(people.says("moved", WAITING).type("legal").send()).isEqualTo(APPLIED);

    assertThat(people.ask("a", "billing")).isNull();
    assertThat(people.report(first, true, null)).isEqualTo(CONFLICT);
    assertThat(people.type("legal").oldestWait()).hasSeconds(30);
    people.passSeconds(5);
    Assignment second = people.ask("b", "legal");
    assertThat(second.taskId()).isEqualTo("moved");
    people.passSeconds(40);
    people.report(second, true, null);
    assertThat(people.view().tasks()).isEqualTo(2);
    assertThat(people.view().reachedAgent()).isEqualTo(1);
    assertThat(people.view().totalWait()).hasSeconds(15);
    assertThat(people.billing().serviceAttempts()).isZero();
    assertThat(people.type("legal").serviceAttempts()).isEqualTo(60);
  }

  @Test
  void aTransferToAHumanOnlyTypeTakesItFromTheBot() {
    bots.route("t");

    bots.says("t", WITH_BOT).type("legal").send();

    assertThat(bots.type("legal").waiting()).isEqualTo(1);
    assertThat(bots.route("t").bot()).isNull();
    assertThat(bots.botSays("t", true)).isEqualTo(CONFLICT);
    assertThat(bots.bot().exposure()).isZero();
  }

  @Test
  void twoDaysOnHoldAreNeitherWaitNorWork() {
    people.route("t");
    people.passSeconds(10);
    people.ask("a");
    people.passSeconds(100);

    people.says("t", ON_HOLD).send();
    people.pass(Duration.ofDays(2));

    assertThat(people.ask("a")).isNull();
    assertThat(people.billing().onHold()).isEqualTo(1);
    people.says("t", WAITING).send();
    assertThat(people.billing().oldestWait()).hasSeconds(110);
    people.passSeconds(5);
    Assignment again = people.ask("a");
    people.passSeconds(50);
    people.report(again, true, null);
    assertThat(people.snapshot().getMeanWait().getSeconds()).isEqualTo(15);
    assertThat(people.billing().serviceAttempts()).isEqualTo(150);
    assertThat(people.count(DeskCounter.ASSIGNMENT_TIMEOUTS)).isZero();
  }

  @Test
  void aTaskTakenByHandEndsItsWaitAndIsGivenToNobodyElse() {
    people.route("t");
    Instant taken = people.now.plusSeconds(30);
    people.passSeconds(100);

    people.says("t", IN_SERVICE).by("a").asOf(taken).send();

    assertThat(people.view().agentsOnDuty()).isEqualTo(1);
    assertThat(people.ask("b")).isNull();
    assertThat(people.ask("a").taskId()).isEqualTo("t");
    assertThat(people.snapshot().getMeanWait().getSeconds()).isEqualTo(30);
  }

  @Test
  void whatTheTicketSystemGaveStaysWithAnAgentWhoGoesHome() {
    people.says("t", IN_SERVICE).by("a").send();
    people.passSeconds(60);
    people.tell(new Event.AgentLeft("a", ""));
    people.pass(Duration.ofHours(2));
    people.tell(new Event.AgentAvailable(TestDesk.agent("a")));
    people.passSeconds(40);

    assertThat(people.ask("b")).isNull();
    people.says("t", RESOLVED).by("a").send();
    assertThat(people.billing().serviceAttempts()).isEqualTo(100);
    assertThat(people.view().reachedAgent()).as("its wait was never seen").isZero();
  }

  @Test
  void aTicketWhoseLastUpdateIsLostStopsTakingUpItsAgent() {
    people.says("lost", IN_SERVICE).by("a").send();
    people.pass(Duration.ofDays(3));

    assertThat(people.view().agentsOnDuty()).isZero();
    assertThat(people.stage("lost")).isEqualTo(Stage.IN_SERVICE);
    assertThat(people.ask("a")).isNull();
    people.says("lost", RESOLVED).by("a").send();
    assertThat(people.billing().serviceAttempts()).isEqualTo(4 * 3600);
  }

  @Test
  void aCancellationThatOvertakesTheCreationSendsNobody() {
    Instant created = bots.now.minus(Duration.ofDays(30));
    bots.says("t", CANCELLED).type(null).asOf(created.plusSeconds(1)).send();

    assertThat(bots.says("t", WAITING).asOf(created).send()).as("its type is news").isEqualTo(LATE);
    assertThat(bots.route("t").bot()).isNull();
    assertThat(bots.ask("a")).isNull();
    assertThat(bots.snapshot().getSpend()).isZero();
    assertThat(bots.stage("t")).isEqualTo(Stage.CANCELLED);
  }

  @Test
  void wordOfATicketThatIsPastItsRetentionIsNobodysWork() {
    people.route("t");
    people.says("t", RESOLVED).by("a").work(60).send();
    people.passAndBelieve(Duration.ofDays(8));
    var before = people.snapshot().toBuilder().clearTime().build();

    people.says("t", RESOLVED).by("a").work(60).send();
    people.restart();
    people.passSeconds(1);
    people.says("t", RESOLVED).by("b").work(60).send();

    assertThat(people.snapshot().toBuilder().clearTime().build()).isEqualTo(before);
    assertThat(people.says("t", WAITING).asOf(people.now.minusSeconds(5)).send())
        .isEqualTo(DUPLICATE);
    people.passSeconds(1);
    people.says("t", WAITING).send();
    assertThat(people.ask("a").taskId()).as("it can still come back").isEqualTo("t");
    assertThat(people.count(DeskCounter.CLOSED_BY_AGENT)).isOne();
  }

  @Test
  void aTicketWithTheBotIsStillDecided() {
    bots.says("t", WITH_BOT).type(null).send();
    people.says("t", WITH_BOT).priority(3).send();
    bots.pass(Duration.ofHours(1));

    assertThat(bots.ask("a")).isNull();
    assertThat(bots.route("t").bot()).isNotNull();
    assertThat(bots.view().types())
        .map(type -> type.name().toString())
        .containsExactly("legal", "billing");
    people.route("older");
    people.route("t");
    assertThat(people.ask("a").taskId()).isEqualTo("t");
  }

  @Test
  void leavingTheBotIsJudgedByWhereTheTicketGoes() {
    List.of("queued", "taken", "solved", "solved by hand", "held").forEach(bots::route);
    bots.says("held", ON_HOLD).send();
    bots.passSeconds(1);

    bots.says("queued", WAITING).send();
    bots.says("taken", IN_SERVICE).by("a").send();
    bots.says("solved", RESOLVED).send();
    bots.says("solved by hand", RESOLVED).by("a").send();
    bots.pass(Duration.ofDays(1));
    bots.says("held", RESOLVED).send();

    assertThat(bots.bot().exposure()).isEqualTo(5);
    assertThat(bots.bot().successes()).isEqualTo(2);
    assertThat(bots.count(DeskCounter.CLOSED_BY_BOT)).isEqualTo(2);
    assertThat(bots.count(DeskCounter.BOT_TIMEOUTS)).isZero();
  }

  @Test
  void theBotsSuccessStandsIfTheCustomerOnlySaidThanks() {
    bots.route("t");
    bots.botSays("t", true);

    reopenAndClose(0);
    assertThat(bots.bot().successes()).isEqualTo(1);
    assertThat(bots.stage("t")).isEqualTo(Stage.CLOSED_BY_BOT);
    assertThat(bots.billing().serviceCompletions()).isZero();

    reopenAndClose(90);
    reopenAndClose(0);
    assertThat(bots.bot().successes()).as("a person had to resolve it after all").isZero();
    assertThat(bots.billing().serviceCompletions()).isEqualTo(1);
    assertThat(bots.count(DeskCounter.REOPENED)).isEqualTo(3);
  }

  @Test
  void aPersonsTimeIsSharedAmongTheirTickets() {
    people.says("long", IN_SERVICE).by("a").send();
    people.passSeconds(100);
    people.says("short", IN_SERVICE).type("legal").by("a").send();
    people.passSeconds(60);
    people.says("short", RESOLVED).type("legal").send();
    people.passSeconds(10);
    people.says("long", RESOLVED).send();

    assertThat(people.billing().serviceAttempts()).isEqualTo(100 + 30 + 10);
    assertThat(people.type("legal").serviceAttempts()).isEqualTo(30);
  }

  @Test
  void statedWorkReplacesTheClockAndIsCountedOnce() {
    people.says("t", IN_SERVICE).by("a").send();
    people.passSeconds(500);
    people.says("t", ON_HOLD).send();
    people.passSeconds(1);
    Update resolved = people.says("t", RESOLVED).work(70);

    assertThat(List.of(resolved.send(), resolved.send())).containsExactly(APPLIED, DUPLICATE);
    assertThat(people.billing().serviceAttempts()).isEqualTo(70);
    assertThat(people.billing().serviceCompletions()).isEqualTo(1);
  }

  @Test
  void anEchoOfTheQueueDoesNotUndoAnAssignment() {
    people.route("t");
    Update echo = people.says("t", WAITING);
    people.passSeconds(1);
    Assignment given = people.ask("a");

    assertThat(echo.send()).isEqualTo(DUPLICATE);
    assertThat(people.says("t", IN_SERVICE).by("a").send()).isEqualTo(APPLIED);
    assertThat(people.report(given, true, null)).isEqualTo(APPLIED);
  }

  @Test
  void updatesOfOneSecondAreTakenAsTheyComeButOnlyOnce() {
    Update taken = people.says("t", IN_SERVICE).by("a");
    taken.send();
    people.says("t", WAITING).send();

    assertThat(taken.send()).isEqualTo(DUPLICATE);
    assertThat(people.stage("t")).isEqualTo(Stage.WAITING);
    people.says("t", CANCELLED).send();
    assertThat(people.says("t", ON_HOLD).send()).isEqualTo(DUPLICATE);
    assertThat(people.says("t", WAITING).asOf(null).send())
        .as("with no time, it is news")
        .isEqualTo(APPLIED);
  }

  @Test
  void aTimeFarAheadIsRefusedRatherThanFreezingTheTicket() {
    assertThatThrownBy(
            () -> people.says("t", WAITING).asOf(people.now.plus(Duration.ofDays(2))).send())
        .hasMessageStartingWith("events[0].task_updated.as_of");
    people.says("t", WAITING).asOf(people.now.plusSeconds(60)).send();

    assertThat(people.view().waitInProgress()).isZero();
  }

  @Test
  void lateWordOfAnAssignmentDoesNotUndoItsDecline() {
    people.route("t");
    Assignment declined = people.ask("ann");
    Update echo = people.says("t", IN_SERVICE).by("ann");
    people.passSeconds(5);
    people.tell(new Event.WorkOutcome("t", "", declined.id(), false, null, true));

    assertThat(echo.send()).isEqualTo(DUPLICATE);
    Assignment taken = people.ask("bob");
    assertThat(echo.send()).isEqualTo(DUPLICATE);
    assertThat(people.report(taken, true, null)).isEqualTo(APPLIED);
  }

  @Test
  void editingAClosedTicketChangesNothingThatWasLearned() {
    bots.route("t");
    bots.botSays("t", true);
    reopenAndClose(0);
    people.says("t", IN_SERVICE).by("a").send();
    people.passSeconds(600);
    people.says("t", RESOLVED).by("a").send();

    for (TestDesk it : List.of(bots, people)) {
      it.passSeconds(1);
      it.says("t", RESOLVED).type("legal").by("a").send();
    }

    assertThat(bots.bot().successes()).isEqualTo(1);
    assertThat(people.billing().serviceRate()).isEqualTo(1 / 600.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {60, 3600})
  void theWaitBeginsWhenTheBotHandsOverWhateverItsTimeout(int seconds) {
    bots.route("t");
    Instant handedOver = bots.now.plusSeconds(seconds);
    bots.passSeconds(4000);

    bots.says("t", WAITING).asOf(handedOver).send();
    bots.says("t", IN_SERVICE).by("a").asOf(handedOver.plusSeconds(10)).send();

    assertThat(bots.view().totalWait()).hasSeconds(10);
  }

  @Test
  void oneLongChatWithTheBotIsOneTimeoutAndNoWait() {
    bots.route("t");
    for (int i = 0; i < 10; i++) {
      bots.passSeconds(1000);
      bots.says("t", WITH_BOT).send();
    }
    bots.says("t", IN_SERVICE).by("a").send();

    assertThat(bots.count(DeskCounter.BOT_TIMEOUTS)).isEqualTo(1);
    assertThat(bots.view().totalWait()).isZero();
  }

  @Test
  void aBotThatGivesUpOnAReturningCustomerQueuesThem() {
    bots.route("t");
    bots.botSays("t", true);
    bots.says("t", WITH_BOT).send();

    assertThat(bots.botSays("t", false)).isEqualTo(APPLIED);
    assertThat(bots.stage("t")).isEqualTo(Stage.WAITING);
    assertThat(bots.bot().exposure()).isEqualTo(1);
  }

  @Test
  void aCustomersCommentsDoNotPutAnAbsentAgentToWork() {
    people.says("t", IN_SERVICE).by("a").send();
    people.passSeconds(600);
    people.tell(new Event.AgentLeft("a", ""));
    for (int i = 0; i < 3; i++) {
      people.pass(Duration.ofHours(5));
      people.says("t", IN_SERVICE).by("a").send();
    }
    people.pass(Duration.ofHours(5));
    people.says("t", RESOLVED).by("a").send();

    assertThat(people.billing().serviceAttempts()).isEqualTo(600);
    assertThat(people.view().agentsOnDuty()).isZero();
  }

  @Test
  void aReplyThatPutsAWaitingTicketOnHoldEndsItsWait() {
    people.route("t");
    people.passSeconds(900);

    people.says("t", ON_HOLD).by("a").work(600).send();

    assertThat(people.snapshot().getMeanWait().getSeconds()).isEqualTo(300);
  }

  private void reopenAndClose(long work) {
    bots.passSeconds(1);
    bots.says("t", WAITING).send();
    bots.passSeconds(1);
    bots.says("t", IN_SERVICE).by("a").send();
    bots.passSeconds(5);
    bots.says("t", RESOLVED).by("a").work(work).send();
  }
}
