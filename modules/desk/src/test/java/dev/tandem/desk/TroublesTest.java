package dev.tandem.desk;

import static com.google.protobuf.util.Durations.fromHours;
import static com.google.protobuf.util.Durations.fromSeconds;
import static dev.tandem.desk.TestDesk.TO_HUMAN;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.saved.Saved;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.TaskType;
import dev.tandem.v1.Trouble;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What is a trouble, and what only looks like one. The clock starts on a Monday at 09:00. */
class TroublesTest {
  private TestDesk it =
      new TestDesk(
          TO_HUMAN,
          desk ->
              desk.setTargetWait(fromSeconds(60))
                  .setAgentTimeout(fromHours(100))
                  .addTypes(TaskType.newBuilder().setName("email").setTargetWait(fromHours(4))));

  @Test
  void aLongQueueThatMovesIsLateButNotStuck() {
    for (int i = 0; i < 40; i++) {
      it.route("t" + i);
    }
    for (int i = 0; i < 20; i++) {
      it.pass(ofMinutes(4));
      assertThat(troubles()).doesNotContain("QUEUE_STUCK billing");
      it.report(it.ask("ann"), true, ofMinutes(1));
    }
    assertThat(troubles()).containsExactly("GOAL_MISSED");
  }

  @Test
  void onePersonOnLongTasksIsGivenTheTimeThatTheyTake() {
    it.route("first");
    it.report(it.ask("ann"), true, ofMinutes(12));
    it.route("second");

    it.pass(ofMinutes(60));
    assertThat(troubles()).isEmpty();
    it.pass(ofMinutes(1));
    assertThat(troubles()).containsExactly("QUEUE_STUCK billing");
  }

  @Test
  void aGoalOfHoursIsGivenHours() {
    it.ask("ann", "billing");
    it.route("e", "email");

    it.pass(ofHours(4));
    assertThat(troubles()).isEmpty();
    it.pass(ofMinutes(1));
    assertThat(troubles()).containsExactly("QUEUE_UNATTENDED email");

    it.tell(new Event.AgentAvailable(TestDesk.agent("bob")));
    assertThat(troubles()).isEmpty();
    it.pass(ofHours(4));
    assertThat(troubles()).containsExactly("QUEUE_STUCK email");
  }

  @Test
  void closedTimeAndQuietTimeDoNotCount() {
    it.update(desk -> desk.setCalendar(Calendar.newBuilder().addOpen("mon-fri 09:00-17:00")));
    it.route("morning");
    it.report(it.ask("ann"), true, ofMinutes(1));
    it.pass(ofHours(8).minusMinutes(5));
    it.route("evening");

    it.pass(ofHours(16).plusMinutes(10));
    assertThat(troubles()).isEmpty();
    it.pass(ofMinutes(1));
    assertThat(troubles()).containsExactly("QUEUE_STUCK billing");
    it.pass(ofHours(9));
    assertThat(troubles()).isEmpty();
  }

  @Test
  void aDeadQueueIsStuckThoughEveryCustomerSoonGivesUp() {
    it.ask("ann");
    for (int i = 0; i < 4; i++) {
      assertThat(troubles()).isEmpty();
      it.route("t" + i);
      it.pass(ofMinutes(2));
      it.tell(new Event.TaskCancelled("t" + i, "", true));
      it.pass(ofMinutes(1));
      it.restart();
    }
    assertThat(troubles()).containsExactly("QUEUE_STUCK billing");

    it.pass(ofMinutes(5));
    it.route("after a lull");
    assertThat(troubles()).isEmpty();
  }

  @Test
  void aTicketSystemThatReportsOnlyResolutionsKeepsItsQueueMoving() {
    for (int i = 0; i < 5; i++) {
      it.route("t" + i);
    }
    for (int i = 0; i < 4; i++) {
      it.pass(ofMinutes(4));
      it.says("t" + i, Event.Status.RESOLVED).send();
      assertThat(troubles()).isEmpty();
    }
  }

  @Test
  void aStoreThatKeptNoStallsGoesByTheOldestTask() throws IOException {
    it.ask("ann");
    it.route("t");
    Saved.Facts.Builder old = it.records().toBuilder();
    old.getTypesBuilderList().forEach(Saved.Type.Builder::clearStalledSince);
    ByteString.Output bytes = ByteString.newOutput();
    old.build().writeDelimitedTo(bytes);
    it.desk = Desk.restore(bytes.toByteString(), it, Long.MAX_VALUE);

    it.pass(ofMinutes(10));
    assertThat(troubles()).isEmpty();
    it.pass(ofMinutes(1));
    assertThat(troubles()).containsExactly("QUEUE_STUCK billing");
  }

  @Test
  void theLongerAMissLastsTheSmallerItMayBe() {
    assertThat(hoursUntilMissed(200)).isZero();
    assertThat(hoursUntilMissed(100)).isEqualTo(6);
    assertThat(hoursUntilMissed(80)).isEqualTo(42);
    assertThat(hoursUntilMissed(70)).isEqualTo(-1);
  }

  @Test
  void aFaultIsATroubleForTenMinutes() {
    it =
        new TestDesk(
            (desk, type) -> {
              throw new IllegalStateException("as the test intends");
            });
    it.route("t");
    it.cancel("t");
    it.restart();

    it.pass(ofMinutes(9));
    assertThat(troubles()).containsExactly("POLICY_FAULTS");
    it.pass(ofMinutes(1));
    assertThat(troubles()).isEmpty();
  }

  /** With ten tasks at the start of each hour, which all wait so long for a target of a minute. */
  private int hoursUntilMissed(int wait) {
    it = new TestDesk(TO_HUMAN, desk -> desk.setTargetWait(fromSeconds(60)));
    for (int hour = 0; hour < 100; hour++) {
      for (int i = 0; i < 10; i++) {
        it.route(hour + "-" + i);
      }
      it.passSeconds(wait);
      for (int i = 0; i < 10; i++) {
        it.report(it.ask("ann"), true, ofMinutes(1));
      }
      if (troubles().contains("GOAL_MISSED")) {
        return hour;
      }
      it.passSeconds(3600 - wait);
    }
    return -1;
  }

  private List<String> troubles() {
    List<Trouble> found = it.snapshot().getTroublesList();
    assertThat(it.desk.inspect().summary().troubles()).isEqualTo(found);
    return found.stream()
        .map(
            each -> (each.getKind() + " " + each.getSubject()).replace("TROUBLE_KIND_", "").strip())
        .toList();
  }
}
