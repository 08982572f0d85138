package dev.tandem.desk;

import static dev.tandem.contract.ProtoTimes.toProto;
import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;
import static dev.tandem.desk.model.Event.Result.LATE;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.desk.model.Activity;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.Period;
import dev.tandem.desk.model.Stage;
import dev.tandem.v1.Budget;
import dev.tandem.v1.Renewal;
import dev.tandem.v1.SnapshotResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WrongClockTest {
  private final TestDesk it =
      new TestDesk(
          TestDesk.TO_BOT,
          desk -> desk.setBudget(Budget.newBuilder().setLimit(4).setRenews(Renewal.RENEWAL_DAILY)));

  @ParameterizedTest
  @ValueSource(ints = {8, 365 * 24})
  void afterOneCallUnderAWrongClockTheDeskGoesBackByItself(int hoursAhead) {
    it.route("closed");
    it.botSays("closed", true);
    it.route("open");
    it.pass(ofHours(hoursAhead));
    it.route("meanwhile");
    it.restart();
    it.pass(ofHours(-hoursAhead).plusMinutes(1));

    assertThat(it.botSays("closed", true)).as("still remembered").isEqualTo(DUPLICATE);
    assertThat(it.snapshot().hasClockAhead()).isFalse();
    assertThat(it.botSays("open", true)).isEqualTo(LATE);
    assertThat(it.snapshot().getBudget().getSpent()).isEqualTo(3);
    assertThat(history().toBot()).isEqualTo(3);
    assertThat(history().spend()).isEqualTo(3);
    assertTimeRuns("meanwhile");
  }

  @Test
  void aClockThatStayedWrongIsReportedUntilItIsReset() {
    it.pass(ofDays(365));
    it.route("queued");
    it.botSays("queued", false);
    it.pass(ofMinutes(50));
    it.says("updated", Event.Status.WAITING).send();
    it.pass(ofMinutes(20));
    it.route("late");
    it.pass(ofDays(-365));
    it.restart();
    SnapshotResponse stopped = it.snapshot();
    assertThat(stopped.getClockAhead()).isEqualTo(toProto(ofDays(365)));

    assertThat(it.desk.resetClock(null)).isEqualTo(ofDays(365));

    assertThat(it.snapshot().hasClockAhead()).isFalse();
    assertThat(it.snapshot().getTotals()).isEqualTo(stopped.getTotals());
    assertThat(it.snapshot().getBudget().getSpent()).isEqualTo(2);
    assertThat(it.ask("ann").taskId()).as("the queue keeps its order").isEqualTo("queued");
    it.passSeconds(1);
    assertThat(it.says("updated", Event.Status.CANCELLED).send()).isEqualTo(APPLIED);
    assertTimeRuns("late");
    assertThat(it.desk.resetClock(null)).isZero();
  }

  @Test
  void aClockThatIsBehindTheDesksWholePastMovesNothing() {
    Instant start = it.now;
    it.pass(ofHours(2));
    it.route("1");
    it.now = start.minus(ofDays(1));
    it.route("2");

    assertThat(it.view().now()).isEqualTo(start.plus(ofHours(2)));
    assertThat(it.snapshot().getClockAhead()).isEqualTo(toProto(ofHours(26)));
  }

  @Test
  void replicasThatDisagreeMoveTheDeskBackOnlyOnce() {
    for (int round = 0; round < 2; round++) {
      it.pass(ofHours(3));
      it.route("ahead" + round);
      it.pass(ofHours(-3));
      it.route("right" + round);

      assertThat(it.snapshot().hasClockAhead()).isEqualTo(round == 1);
    }
  }

  @Test
  void aLeapThatHasLastedAnHourIsBelieved() {
    it.route("1");
    it.botSays("1", true);
    it.pass(ofDays(8));
    assertThat(it.desk.inspect().task("1")).isNotNull();

    it.pass(ofHours(1));
    assertThat(it.desk.inspect().task("1")).isNull();
  }

  @Test
  void aManualClockGoesBackToTheTimeGiven() {
    TestDesk manual = new TestDesk(TestDesk.TO_BOT, desk -> desk.setManualClock(true));
    manual.desk.decide(TestDesk.task("1", "billing"), null, it.now.plus(ofDays(365)));
    assertThatThrownBy(() -> manual.desk.resetClock(null)).hasMessageContaining("time");

    assertThat(manual.desk.resetClock(it.now)).isEqualTo(ofDays(365));
    manual.desk.observe(List.of(), it.now.plus(ofMinutes(15)));
    assertThat(manual.stage("1")).isEqualTo(Stage.WAITING);
  }

  /** A time that was left in the future would be found in the desk's stored form. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void afterAnyTrafficAResetLeavesNothingInTheFutureAndACopyAgrees(int seed) {
    TestDesk copy = new TestDesk(TestDesk.TO_BOT);
    var unused = it.desk.takeFacts(0);
    copy.desk = Desk.restore(it.desk.checkpoint(), copy, Long.MAX_VALUE);
    Traffic traffic = new Traffic(new Random(seed), it, true, true);
    for (int step = 0; step < 600; step++) {
      it.pass(step == 300 ? ofDays(20 * 365) : Duration.ofSeconds(20));
      traffic.send(traffic.next(), it);
      it.desk.takeFacts(0).ifPresent(copy.desk::apply);
    }
    it.pass(ofDays(-20 * 365));
    var unusedLead = it.desk.resetClock(null);
    it.desk.takeFacts(0).ifPresent(copy.desk::apply);

    assertThat(copy.desk.checkpoint()).isEqualTo(it.desk.checkpoint());
    assertThat(copy.desk.inspectWithoutAdvancing().view().now()).isEqualTo(it.now);
    assertThat(it.records().toString()).containsPattern(": 17\\d{17}\n");
    assertThat(it.records().toString()).doesNotContainPattern(": 2[34]\\d{17}\n");
  }

  private void assertTimeRuns(String withBot) {
    it.pass(ofMinutes(14));
    assertThat(it.stage(withBot)).isEqualTo(Stage.WITH_BOT);
    it.pass(ofMinutes(1));
    assertThat(it.stage(withBot)).isEqualTo(Stage.WAITING);
    it.pass(ofDays(1));
    assertThat(it.snapshot().getBudget().getSpent()).isZero();
  }

  private Activity history() {
    return it.desk.inspect().pastWeek().periods().stream()
        .map(Period::activity)
        .reduce(Activity.NONE, Activity::plus);
  }
}
