package dev.tandem.desk;

import static dev.tandem.contract.ProtoTimes.toProto;
import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;
import static dev.tandem.desk.model.Event.Status.ABANDONED;
import static dev.tandem.desk.model.Event.Status.IN_SERVICE;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.tandem.desk.model.DecideResult.Assignment;
import dev.tandem.desk.model.Event;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.ServiceLevel;
import dev.tandem.v1.ServiceLevelState;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TaskType;
import dev.tandem.v1.TypeState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Chat and email have goals of their own, and billing has the desk's. */
class GoalsTest {
  private final TestDesk it =
      new TestDesk(
          TestDesk.TO_HUMAN,
          desk ->
              desk.setServiceLevel(within(20))
                  .addTypes(TaskType.newBuilder().setName("chat").setServiceLevel(within(60)))
                  .addTypes(
                      TaskType.newBuilder().setName("email").setTargetWait(toProto(ofHours(2))))
                  .addTypes(TaskType.newBuilder().setName("billing")));

  @Test
  void eachWaitIsJudgedByItsOwnGoalAlone() {
    serve("c1", "chat", 40);
    serve("c2", "chat", 80);
    serve("e", "email", 3000);
    serve("b", "billing", 40);
    it.restart();

    assertThat(type(0).getServiceLevel()).isEqualTo(level(2, 1, 0));
    assertThat(type(0).getMeanWait().getSeconds()).isEqualTo(60);
    assertThat(type(1).hasServiceLevel()).isFalse();
    assertThat(type(1).getMeanWait().getSeconds()).isEqualTo(3000);
    assertThat(type(2).getServiceLevel()).isEqualTo(level(1, 0, 0));
    assertThat(it.snapshot().getServiceLevel()).isEqualTo(level(1, 0, 0));
    assertThat(it.snapshot().getMeanWait().getSeconds()).isEqualTo(790);
    assertThat(it.type("chat").serviceLevel().orElseThrow().inTime()).isOne();
    assertThat(it.type("email").targetWait()).contains(ofHours(2));
    assertThat(it.billing().serviceLevel()).isEmpty();
  }

  @Test
  void aNewTimeRestartsOnlyTheCountsThatWentByTheOldOne() {
    serve("c", "chat", 10);
    serve("b", "billing", 10);

    it.update(desk -> desk.setServiceLevel(within(30)));
    assertThat(type(0).getServiceLevel()).isEqualTo(level(1, 1, 0));
    assertThat(type(2).getServiceLevel()).isEqualTo(level(0, 0, 0));

    it.update(desk -> desk.setTypes(0, desk.getTypes(0).toBuilder().setServiceLevel(within(5))));
    assertThat(type(0).getServiceLevel()).isEqualTo(level(0, 0, 0));
    assertThat(type(0).getMeanWait().getSeconds()).isEqualTo(10);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneWhoGivesUpLateIsLateAndEveryonesTimeCounts(boolean byUpdate) {
    serve("served", "billing", 10);
    for (int seconds : new int[] {5, 105}) {
      it.route("t" + seconds);
      it.passSeconds(seconds);
      Event event =
          byUpdate
              ? it.says("t" + seconds, ABANDONED).event()
              : new Event.TaskCancelled("t" + seconds, "", true);
      assertThat(it.tell(event)).isSameAs(APPLIED);
      assertThat(it.tell(event)).isSameAs(DUPLICATE);
    }
    it.route("spam");
    it.passSeconds(1000);
    it.cancel("spam");
    it.restart();

    SnapshotResponse desk = it.snapshot();
    assertThat(desk.getServiceLevel()).isEqualTo(level(1, 1, 1));
    assertThat(type(2).getServiceLevel()).isEqualTo(level(1, 1, 1));
    assertThat(desk.getMeanWait().getSeconds()).isEqualTo(40);
    assertThat(desk.getRecentWait().getSeconds()).isEqualTo(40);
    assertThat(desk.getTotals().getAbandoned()).isEqualTo(2);
    assertThat(desk.getTotals().getAbandonedSeconds()).isEqualTo(110);
    assertThat(desk.getTotals().getCancelled()).isEqualTo(3);
    assertThat(desk.getTotals().getWaitSeconds()).isEqualTo(10);
  }

  @Test
  void oneWhoGivesUpWhileTheOfferRingsWasNeverAnswered() {
    it.route("t");
    it.passSeconds(15);
    it.ask("ann");
    it.passSeconds(10);

    it.tell(new Event.TaskCancelled("t", "", true));

    assertThat(it.snapshot().getServiceLevel()).isEqualTo(level(0, 0, 1));
    assertThat(it.snapshot().getMeanWait().getSeconds()).isEqualTo(25);
  }

  @Test
  void oneWhoLeavesAnAgentOrABotHadNotGivenUpWaiting() {
    it.says("served", Event.Status.WAITING).type("billing").send();
    it.passSeconds(5);
    it.says("served", IN_SERVICE).by("ann").send();
    it.says("bot's", Event.Status.WITH_BOT).type("billing").send();
    it.passSeconds(50);

    it.says("served", ABANDONED).send();
    it.says("bot's", ABANDONED).send();

    assertThat(it.snapshot().getTotals().getCancelled()).isEqualTo(2);
    assertThat(it.snapshot().getTotals().getAbandoned()).isZero();
    assertThat(it.snapshot().getServiceLevel()).isEqualTo(level(1, 1, 0));
  }

  @Test
  void aWaitFollowsItsTaskToAnotherType() {
    it.route("t");
    it.passSeconds(40);
    it.ask("ann");

    it.says("t", IN_SERVICE).type("chat").by("ann").send();

    assertThat(type(0).getServiceLevel()).isEqualTo(level(1, 1, 0));
    assertThat(type(2).hasMeanWait()).isFalse();
    assertThat(it.snapshot().getServiceLevel()).isEqualTo(level(0, 0, 0));
    assertThat(it.snapshot().getMeanWait().getSeconds()).isEqualTo(40);
  }

  @Test
  void theDesksLevelKeepsNoTaskOfATypeThatHasLeftIt() {
    serve("b", "billing", 3000);
    serve("s", "sales", 10);

    it.update(desk -> desk.setTypes(2, desk.getTypes(1).toBuilder().setName("billing")));
    assertThat(goal("").getRecentTasks()).isZero();
    serve("later", "sales", 10);

    assertThat(it.snapshot().getServiceLevel()).isEqualTo(level(1, 1, 0));
    assertThat(type(3).getServiceLevel()).isEqualTo(level(1, 1, 0));
    assertThat(goal("").getRecentLevel()).isOne();
  }

  @Test
  void aTypeThatIsTakenOutLosesItsGoalAndItsCounts() {
    serve("c", "chat", 40);
    it.update(desk -> desk.removeTypes(0));

    serve("again", "chat", 40);

    assertThat(type(2).getName()).isEqualTo("chat");
    assertThat(type(2).getServiceLevel()).isEqualTo(level(1, 0, 0));
    assertThat(goal("").getRecentTasks()).isOne();
  }

  @Test
  void aGoalIsJudgedByThisHourAndTheLastSinceItWasChanged() {
    serve("old", "chat", 100);
    it.pass(ofHours(1));
    serve("c", "chat", 10);
    it.restart();
    assertThat(goal("chat").getRecentLevel()).isEqualTo(0.5);
    assertThat(goal("chat").getMissed()).isTrue();

    it.pass(ofHours(1));
    assertThat(goal("chat").getRecentLevel()).isOne();
    assertThat(goal("chat").getMissed()).isFalse();

    serve("b", "billing", 10);
    it.update(desk -> desk.setTypes(0, desk.getTypes(0).toBuilder().setServiceLevel(within(5))));
    assertThat(goal("chat").hasRecentLevel()).isFalse();
    serve("new", "chat", 10);
    assertThat(goal("chat").getRecentTasks()).isOne();
    assertThat(goal("chat").getMissed()).isTrue();
    assertThat(goal("").getRecentTasks()).as("the other goals go on").isOne();
  }

  @Test
  void tasksThatNobodyServesCountAgainstTheirOwnGoalAlone() {
    it.route("c", "chat");
    it.route("e", "email");
    it.pass(ofHours(1));
    it.update(desk -> desk.setCalendar(Calendar.newBuilder().addOpen("mon-fri 08:00-18:00")));
    it.restart();
    assertThat(it.snapshot().getGoalsList())
        .map(GoalState::getMissed, GoalState::getStuck)
        .containsExactly(tuple(false, false), tuple(true, true), tuple(false, false));

    it.pass(ofHours(2));
    assertThat(goal("email").getRecentWait().getSeconds()).isEqualTo(3 * 3600);
    assertThat(goal("email").getMissed()).isTrue();
    assertThat(goal("").getRecentTasks()).isZero();

    it.pass(ofHours(8));
    assertThat(goal("chat").getStuck()).as("nobody is expected out of hours").isFalse();
  }

  private GoalState goal(String type) {
    return it.snapshot().getGoalsList().stream()
        .filter(goal -> goal.getType().equals(type))
        .findFirst()
        .orElseThrow();
  }

  private void serve(String id, String type, int seconds) {
    it.route(id, type);
    it.passSeconds(seconds);
    Assignment work = it.ask("ann");
    it.report(work, true, ofSeconds(1));
  }

  private TypeState type(int index) {
    return it.snapshot().getTypes(index);
  }

  private static ServiceLevel within(int seconds) {
    return ServiceLevel.newBuilder().setShare(0.8).setWithin(toProto(ofSeconds(seconds))).build();
  }

  private static ServiceLevelState level(int reached, int inTime, int abandonedLate) {
    return ServiceLevelState.newBuilder()
        .setReachedAgent(reached)
        .setInTime(inTime)
        .setAbandonedLate(abandonedLate)
        .build();
  }
}
