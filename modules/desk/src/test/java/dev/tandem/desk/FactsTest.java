package dev.tandem.desk;

import static dev.tandem.desk.TestDesk.TO_BOT;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.DamagedFactsException;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Routing;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.state.Attempt;
import dev.tandem.desk.state.Receipts;
import dev.tandem.desk.state.Service;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FactsTest {
  private final TestDesk it = new TestDesk(TO_BOT);

  @Test
  void typesWithOnlySuccessesOnlyFailuresOrNothingAllReload() {
    it.route("1", "always");
    it.botSays("1", true);
    it.route("2", "never");
    it.botSays("2", false);
    it.route("3", "unjudged");
    var before = it.desk.checkpoint();
    it.restart();

    assertThat(it.desk.checkpoint()).isEqualTo(before);
    assertThat(it.view().types())
        .map(type -> type.bots().get(0).successRate())
        .containsExactly(1.0, 0.0, 0.0);
  }

  @Test
  void aCheckpointOfManyMessagesKeepsEveryQueueInOrder() {
    int tasks = 5_000;
    for (int i = 0; i < tasks; i++) {
      it.route("t" + i);
    }
    for (int i = tasks - 1; i >= 0; i--) {
      it.botSays("t" + i, i % 2 == 1);
    }
    it.restart();

    for (int i = 0; i < tasks; i += 2) {
      assertThat(it.ask("a" + i).taskId()).isEqualTo("t" + i);
    }
  }

  @Test
  void catchingUpNeverRunsThePolicy() {
    TestDesk other =
        new TestDesk(
            (desk, type) -> {
              throw new AssertionError("asked again");
            });
    Routing decided = it.route("1");
    other.desk.apply(it.desk.takeFacts(0).orElseThrow());

    assertThat(other.route("1")).isEqualTo(decided);
    assertThat(other.faults).isEmpty();
  }

  @Test
  void readingAndIdleAskingWriteNothing() {
    it.ask("a");
    it.desk.takeFacts(0);
    it.pass(Duration.ofMillis(500));
    it.ask("a");
    it.desk.inspect();

    assertThat(it.desk.takeFacts(0)).isEmpty();
  }

  @Test
  void bytesThatAreNotACheckpointAreCalledDamaged() {
    it.route("1");
    var whole = it.desk.checkpoint();
    for (int length = 0; length < whole.size(); length++) {
      var cut = whole.substring(0, length);
      assertThatThrownBy(() -> Desk.restore(cut, it, Long.MAX_VALUE))
          .isInstanceOf(DamagedFactsException.class);
    }
  }

  @Test
  void storedConstantsKeepTheirPositions() {
    assertThat(names(Stage.values()))
        .startsWith(
            "WITH_BOT WAITING IN_SERVICE CLOSED_BY_BOT CLOSED_BY_AGENT CANCELLED ON_HOLD CLOSED");
    assertThat(names(AttemptState.values()))
        .startsWith(
            "NONE PENDING OVERDUE SUCCEEDED FAILED WITHDRAWN MOOT ERRED NOT_RUN UNEXPLAINED SILENT");
    assertThat(names(Attempt.Mark.values()))
        .startsWith("REPORTED TIMED_OUT RESERVED OVERTAKEN GUESSED DISLIKED DISMISSED");
    assertThat(names(Receipts.Rating.values())).startsWith("NONE SATISFIED DISSATISFIED");
    assertThat(names(Service.Hold.values())).startsWith("ASSIGNED PICKED DORMANT");
    assertThat(names(Service.End.values())).startsWith("COMPLETED RETURNED LAPSED MOOT");
    assertThat(names(DeskCounter.values()))
        .startsWith(
            "ROUTED_TO_BOT ROUTED_TO_HUMAN CLOSED_BY_BOT CLOSED_BY_AGENT CANCELLED REOPENED"
                + " BOT_TIMEOUTS ASSIGNMENT_TIMEOUTS POLICY_FAULTS ASSIGNMENTS REACHED_AGENT SHADOW_ROUTINGS"
                + " SHADOW_ROUTINGS_DIFFERING SHADOW_ASSIGNMENTS SHADOW_ASSIGNMENTS_DIFFERING SHADOW_FAULTS"
                + " BOT_ERRORS SERVICE_LEVEL_REACHED SERVICE_LEVEL_IN_TIME RATED DISSATISFIED");
  }

  private static String names(Enum<?>[] constants) {
    return Stream.of(constants).map(Enum::name).collect(joining(" "));
  }
}
