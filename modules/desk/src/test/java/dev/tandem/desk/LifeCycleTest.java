package dev.tandem.desk;

import static dev.tandem.contract.ProtoTimes.toProto;
import static dev.tandem.desk.TestDesk.TO_BOT;
import static dev.tandem.desk.TestDesk.TO_HUMAN;
import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.CONFLICT;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;
import static dev.tandem.desk.model.Event.Result.LATE;
import static dev.tandem.desk.model.Event.Result.UNKNOWN_TASK;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.desk.model.DecideResult.Assignment;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.Stage;
import dev.tandem.v1.Retention;
import java.util.List;
import org.junit.jupiter.api.Test;

class LifeCycleTest {
  @Test
  void aConversationIsResolvedOrHandedOffButNeverBoth() {
    TestDesk it = new TestDesk(TO_BOT);
    it.route("resolved");
    it.route("handed off");

    assertThat(it.botSays("resolved", true)).isEqualTo(APPLIED);
    assertThat(it.botSays("resolved", true)).isEqualTo(DUPLICATE);
    assertThat(it.botSays("resolved", false)).isEqualTo(CONFLICT);
    assertThat(it.botSays("handed off", false)).isEqualTo(APPLIED);
    assertThat(it.botSays("handed off", true)).isEqualTo(CONFLICT);
    assertThat(it.bot().exposure()).isEqualTo(2);
    assertThat(it.bot().successes()).isEqualTo(1);
    assertThat(it.billing().waiting()).isEqualTo(1);
  }

  @Test
  void aCancelledTaskTeachesNothing() {
    TestDesk it = new TestDesk(TO_BOT);
    it.route("1");

    assertThat(it.cancel("1")).isEqualTo(APPLIED);
    assertThat(it.cancel("1")).isEqualTo(DUPLICATE);
    assertThat(it.botSays("1", true)).isEqualTo(CONFLICT);
    assertThat(it.bot().exposure()).isZero();
    assertThat(it.bot().inFlight()).isZero();
  }

  @Test
  void noAgentIsSentToOrKeptOnACustomerWhoLeft() {
    TestDesk it = new TestDesk(TO_HUMAN);
    List.of("held", "gone", "here").forEach(it::route);
    Assignment held = it.ask("a");
    it.cancel("held");
    it.cancel("gone");

    assertThat(it.ask("a").taskId()).isEqualTo("here");
    assertThat(it.report(held, true, ofSeconds(5))).isEqualTo(CONFLICT);
    assertThat(it.billing().serviceAttempts()).isZero();
  }

  @Test
  void onlyHandsOnTimeIsLearnedAsServiceAndOnlyQueueTimeAsWait() {
    TestDesk it = new TestDesk(TO_BOT, settings -> settings.setSlot(toProto(ofSeconds(10))));
    it.route("1");
    it.pass(ofMinutes(5));
    it.botSays("1", false);
    it.pass(ofMinutes(7));
    Assignment work = it.ask("a");
    it.pass(ofSeconds(30));
    it.report(work, true, null);

    assertThat(it.billing().serviceAttempts()).isEqualTo(3);
    assertThat(it.billing().serviceCompletions()).isEqualTo(1);
    assertThat(it.view().totalWait()).isEqualTo(ofMinutes(7));
  }

  @Test
  void aSilentAgentsTimeIsNeverLearned() {
    TestDesk it = new TestDesk(TO_HUMAN);
    it.route("1");
    Assignment lapsed = it.ask("a");
    it.pass(ofHours(4));
    assertThat(it.stage("1")).isEqualTo(Stage.WAITING);
    assertThat(it.view().agentsOnDuty()).isZero();

    assertThat(it.report(lapsed, true, null)).isEqualTo(LATE);
    assertThat(it.stage("1")).isEqualTo(Stage.CLOSED_BY_AGENT);
    assertThat(it.billing().serviceAttempts()).isZero();
    assertThat(it.billing().serviceCompletions()).isZero();
  }

  @Test
  void aLateCompletionIsLearnedOnceAndFreesWhoeverTookOver() {
    TestDesk it = new TestDesk(TO_HUMAN);
    it.route("1");
    Assignment first = it.ask("a");
    it.tell(new Event.AgentLeft("a", ""));
    Assignment second = it.ask("b");

    assertThat(it.report(first, true, ofSeconds(9))).isEqualTo(LATE);
    assertThat(it.report(first, true, ofSeconds(9))).isEqualTo(DUPLICATE);
    assertThat(it.report(second, true, ofSeconds(2))).isEqualTo(CONFLICT);
    assertThat(it.ask("b")).isNull();
    assertThat(it.billing().serviceAttempts()).isEqualTo(9);
  }

  @Test
  void aSlowBotsTaskJoinsItsQueueAtTheDeadlineAndItsLateSuccessStillCounts() {
    TestDesk it = new TestDesk(TO_BOT);
    it.route("1");
    it.pass(ofMinutes(20));
    assertThat(it.view().waitInProgress()).isEqualTo(ofMinutes(5));

    assertThat(it.botSays("1", true)).isEqualTo(LATE);
    assertThat(it.botSays("1", true)).isEqualTo(DUPLICATE);
    assertThat(it.stage("1")).isEqualTo(Stage.CLOSED_BY_BOT);
    assertThat(it.bot().successes()).isEqualTo(1);
    assertThat(it.count(DeskCounter.BOT_TIMEOUTS)).isEqualTo(1);
  }

  @Test
  void aCompletionWithNoStartDrivesNothingNegative() {
    TestDesk it = new TestDesk(TO_HUMAN);
    it.route("1");
    Event picked = new Event.WorkOutcome("1", "", 0, true, ofSeconds(4));

    assertThat(it.tell(new Event.WorkOutcome("2", "", 0, true, null))).isEqualTo(UNKNOWN_TASK);
    assertThat(it.tell(new Event.WorkOutcome("1", "", 77, true, null))).isEqualTo(CONFLICT);
    assertThat(it.tell(picked)).isEqualTo(APPLIED);
    assertThat(it.tell(picked)).isEqualTo(DUPLICATE);
    assertThat(it.billing().waiting()).isZero();
    assertThat(it.billing().inService()).isZero();
    assertThat(it.billing().serviceAttempts()).isEqualTo(4);
  }

  @Test
  void reopeningWithdrawsTheBotsSuccessOnce() {
    TestDesk it = new TestDesk(TO_BOT);
    it.route("1");
    assertThat(it.reopen("1")).isEqualTo(CONFLICT);
    it.botSays("1", true);

    assertThat(it.reopen("1")).isEqualTo(APPLIED);
    assertThat(it.reopen("1")).isEqualTo(DUPLICATE);
    assertThat(it.botSays("1", true)).isEqualTo(DUPLICATE);
    it.report(it.ask("a"), true, null);
    it.reopen("1");

    assertThat(it.bot().exposure()).isEqualTo(1);
    assertThat(it.bot().successes()).isZero();
    assertThat(it.count(DeskCounter.CLOSED_BY_BOT)).isZero();
  }

  @Test
  void anEventIdTellsAStaleRetryFromASecondReopening() {
    TestDesk it = new TestDesk(TO_BOT);
    it.route("1");
    it.botSays("1", true);
    it.tell(new Event.TaskReopened("1", "delivery-1"));
    it.report(it.ask("a"), true, null);

    assertThat(it.tell(new Event.TaskReopened("1", "delivery-1"))).isEqualTo(DUPLICATE);
    assertThat(it.tell(new Event.TaskReopened("1", "delivery-2"))).isEqualTo(APPLIED);
  }

  @Test
  void aRetriedLeavingDoesNotTakeAwayTheAgentsNextTask() {
    TestDesk it = new TestDesk(TO_HUMAN);
    it.ask("a");
    it.tell(new Event.AgentLeft("a", "delivery-1"));
    it.route("1");
    it.ask("a");
    it.restart();

    assertThat(it.tell(new Event.AgentLeft("a", "delivery-1"))).isEqualTo(DUPLICATE);
    assertThat(it.ask("b")).isNull();
  }

  @Test
  void anAgentWhoHadGoneSilentCanStillLeave() {
    TestDesk it = new TestDesk(TO_HUMAN);
    it.ask("a");
    it.pass(ofHours(1));

    assertThat(it.tell(new Event.AgentLeft("a", ""))).isEqualTo(APPLIED);
    assertThat(it.desk.hasLeft("a")).isTrue();
  }

  @Test
  void aCancellationIsNoSignOfLifeFromTheAgent() {
    TestDesk it = new TestDesk(TO_HUMAN);
    it.route("1");
    it.ask("silent");
    it.pass(ofHours(1));
    it.cancel("1");

    assertThat(it.view().agentsOnDuty()).isZero();
  }

  @Test
  void shorteningATimeoutDoesNotTurnBotTimeIntoWait() {
    TestDesk it = new TestDesk(TO_BOT);
    it.route("1");
    it.pass(ofMinutes(10));
    it.update(settings -> settings.setBotTimeout(toProto(ofMinutes(1))));

    assertThat(it.ask("a").taskId()).isEqualTo("1");
    assertThat(it.view().totalWait()).isZero();
  }

  @Test
  void aVeryOldReportOnAMuchPreemptedTaskIsStillADuplicate() {
    TestDesk it = new TestDesk(TO_HUMAN);
    it.route("1");
    Assignment first = it.ask("a");
    for (int slot = 0; slot < 50; slot++) {
      it.report(it.ask("a"), false, ofSeconds(1));
    }

    assertThat(it.report(first, false, ofSeconds(1))).isEqualTo(DUPLICATE);
    assertThat(it.billing().serviceAttempts()).isEqualTo(50);
  }

  @Test
  void closedTasksAreForgottenByCountAndByAgeButOpenOnesNever() {
    TestDesk it =
        new TestDesk(
            TO_HUMAN, settings -> settings.setRetention(Retention.newBuilder().setClosedTasks(2)));
    List.of("open", "1", "2", "3").forEach(it::route);
    List.of("3", "2", "1").forEach(it::cancel);

    assertThat(it.cancel("3")).isEqualTo(UNKNOWN_TASK);
    assertThat(it.cancel("2")).isEqualTo(DUPLICATE);
    it.passAndBelieve(ofDays(8));
    assertThat(it.cancel("2")).isEqualTo(UNKNOWN_TASK);
    assertThat(it.stage("open")).isEqualTo(Stage.WAITING);
  }
}
