package dev.tandem.deploy.faults;

import static dev.tandem.deploy.faults.Violation.Rule.NOTHING_ACKNOWLEDGED_IS_LOST;
import static dev.tandem.deploy.faults.Violation.Rule.NOTHING_IS_COUNTED_TWICE;
import static dev.tandem.deploy.faults.Violation.Rule.NO_TASK_IS_WITH_TWO_AGENTS;
import static dev.tandem.deploy.faults.Violation.Rule.REPLICAS_AGREE;
import static dev.tandem.v1.EventResult.EVENT_RESULT_APPLIED;
import static dev.tandem.v1.EventResult.EVENT_RESULT_CONFLICT;
import static dev.tandem.v1.Route.ROUTE_BOT;
import static dev.tandem.v1.Route.ROUTE_HUMAN;
import static dev.tandem.v1.TaskStage.TASK_STAGE_CLOSED_BY_AGENT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_CLOSED_BY_BOT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_IN_SERVICE;
import static dev.tandem.v1.TaskStage.TASK_STAGE_WAITING;
import static dev.tandem.v1.TaskStage.TASK_STAGE_WITH_BOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.TextFormat;
import dev.tandem.v1.Decision;
import dev.tandem.v1.Route;
import dev.tandem.v1.Routing;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Task;
import dev.tandem.v1.TaskStage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Histories of one task, around a lag that lasts from second 100 to second 200. */
class CheckerTest {
  private static final Lag LAG = new Lag(Instant.ofEpochSecond(100), Instant.ofEpochSecond(200));
  private static final Claim QUEUED = new Claim.Routed(ROUTE_HUMAN);
  private static final Claim TO_ANN = new Claim.Assigned("ann", 1);
  private static final Claim TO_BOB = new Claim.Assigned("bob", 1);
  private static final Claim COMPLETED = new Claim.Completed();
  private static final Listing EMPTY =
      new Listing("server", SnapshotResponse.getDefaultInstance(), List.of());
  private static final Listing WAITING = listing(ROUTE_HUMAN, TASK_STAGE_WAITING, "");
  private static final Listing WITH_BOB = listing(ROUTE_HUMAN, TASK_STAGE_IN_SERVICE, "bob");
  private static final Listing DONE_BY_BOB =
      listing(ROUTE_HUMAN, TASK_STAGE_CLOSED_BY_AGENT, "bob");

  private static final String SERVED =
      "totals { reached_agent: 1 closed_by_agent: 1 } types { service_completions: 1 }";
  private static final String REOPENED =
      """
      tasks: 1 spend: 1 budget { spent: 1 }
      totals { routed_to_bot: 1 reopened: 1 reached_agent: 1 closed_by_agent: 1 }
      types { service_completions: 1 bots { exposure: 1 } }
      """;

  private final List<Answer> answers = new ArrayList<>();

  @Test
  void aSoundHistoryPassesWithItsRepeats() {
    told(QUEUED, 1, 2);
    told(TO_BOB, 3, 4);
    told(TO_BOB, 5, 6);
    told(COMPLETED, 7, 8);
    assertThat(broken(DONE_BY_BOB)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "98, 99, false",
    "99, 101, true",
    "150, 151, true",
    "199, 201, true",
    "201, 202, false"
  })
  void onlyACallUnderWayDuringTheLagMayBeDropped(int sent, int received, boolean excused) {
    told(QUEUED, sent, received);
    assertThat(broken(EMPTY))
        .isEqualTo(excused ? List.of() : List.of(NOTHING_ACKNOWLEDGED_IS_LOST));
    assertThat(check(LAG, EMPTY, EMPTY).dropped()).isEqualTo(excused ? 1 : 0);
    assertThat(check(Lag.NONE, EMPTY, EMPTY).violations()).isNotEmpty();
  }

  @Test
  void aChangedRoutingIsALoss() {
    told(new Claim.Routed(ROUTE_BOT), 1, 2);
    assertThat(broken(WAITING)).contains(NOTHING_ACKNOWLEDGED_IS_LOST);
  }

  @Test
  void aBotsOutcomeMustShow() {
    told(new Claim.Routed(ROUTE_BOT), 1, 2);
    told(new Claim.BotFinished(false), 3, 4);
    assertThat(broken(listing(ROUTE_BOT, TASK_STAGE_WITH_BOT, "")))
        .containsExactly(NOTHING_ACKNOWLEDGED_IS_LOST);
  }

  @Test
  void anAssignmentMustShow() {
    told(QUEUED, 1, 2);
    told(TO_ANN, 3, 4);
    assertThat(broken(WAITING)).containsExactly(NOTHING_ACKNOWLEDGED_IS_LOST);
    assertThat(broken(WITH_BOB)).containsExactly(NOTHING_ACKNOWLEDGED_IS_LOST);
  }

  @Test
  void aCompletionMustShowAndDoingTheTaskAgainHidesNothing() {
    told(QUEUED, 1, 2);
    told(TO_BOB, 3, 4);
    told(COMPLETED, 5, 6);
    assertThat(broken(WITH_BOB)).containsExactly(NOTHING_ACKNOWLEDGED_IS_LOST);
    told(TO_BOB, 7, 8);
    told(COMPLETED, 9, 10);
    assertThat(broken(DONE_BY_BOB)).containsExactly(NOTHING_ACKNOWLEDGED_IS_LOST);
  }

  @ParameterizedTest
  @CsvSource({"50, 250, false", "150, 160, false", "150, 250, true"})
  void onlyTheFailoverMayDisownWork(int given, int disowned, boolean excused) {
    told(QUEUED, 1, 2);
    Answer assigned = told(TO_BOB, given, given + 1);
    told(new Claim.Disowned(assigned, EVENT_RESULT_CONFLICT), disowned, disowned + 1);
    assertThat(broken(WITH_BOB))
        .isEqualTo(excused ? List.of() : List.of(NOTHING_ACKNOWLEDGED_IS_LOST));
  }

  @ParameterizedTest
  @CsvSource({"50, 250, false", "150, 160, false", "210, 220, false", "150, 250, true"})
  void onlyTheFailoverMayGiveATaskToASecondAgent(int first, int second, boolean excused) {
    told(QUEUED, 1, 2);
    told(TO_ANN, first, first + 1);
    told(TO_BOB, second, second + 1);
    assertThat(broken(WITH_BOB).contains(NO_TASK_IS_WITH_TWO_AGENTS)).isEqualTo(!excused);
  }

  @Test
  void nothingMayShowThatNoClientDid() {
    assertThat(broken(WAITING)).containsExactly(NOTHING_IS_COUNTED_TWICE);
    told(QUEUED, 1, 2);
    assertThat(broken(DONE_BY_BOB)).containsExactly(NOTHING_IS_COUNTED_TWICE);
  }

  @Test
  void countersMustFollowFromTheTasks() {
    told(QUEUED, 1, 2);
    assertThat(broken(counting(2))).containsExactly(NOTHING_IS_COUNTED_TWICE);
    assertThat(broken(counting(0))).containsExactly(NOTHING_ACKNOWLEDGED_IS_LOST);
  }

  @Test
  void aReplicaMayNotKeepWhatTheStoreDropped() {
    told(QUEUED, 150, 151);
    assertThat(check(LAG, EMPTY, WAITING).violations())
        .extracting(Violation::rule)
        .containsExactly(REPLICAS_AGREE);
  }

  @Test
  void aTicketMustEndWhereItsUpdatesSayAndAtTheirCost() {
    tell(Story.REOPENED, 1);
    assertThat(broken(ticket(TASK_STAGE_CLOSED_BY_AGENT, 1, REOPENED))).isEmpty();
    assertThat(broken(ticket(TASK_STAGE_CLOSED_BY_BOT, 1, REOPENED)))
        .containsExactly(NOTHING_ACKNOWLEDGED_IS_LOST);
    assertThat(broken(ticket(TASK_STAGE_CLOSED_BY_AGENT, 11, REOPENED)))
        .containsExactly(NOTHING_IS_COUNTED_TWICE);
  }

  @ParameterizedTest
  @CsvSource({
    "totals { reopened: 2 }, NOTHING_IS_COUNTED_TWICE",
    "spend: 11, NOTHING_IS_COUNTED_TWICE",
    "budget { spent: 11 }, NOTHING_IS_COUNTED_TWICE",
    "totals { bot_timeouts: 1 }, NOTHING_IS_COUNTED_TWICE",
    "totals { closed_by_bot: 1 }, NOTHING_IS_COUNTED_TWICE",
    "types { bots { successes: 1 } }, NOTHING_IS_COUNTED_TWICE",
    "types { bots { exposure: -1 } }, NOTHING_ACKNOWLEDGED_IS_LOST"
  })
  void aReopeningCountsOnceAndUndoesTheSuccess(String error, Violation.Rule rule) {
    tell(Story.REOPENED, 1);
    assertThat(broken(ticket(TASK_STAGE_CLOSED_BY_AGENT, 1, REOPENED, error)))
        .containsExactly(rule);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0,",
    "1, 1,",
    "1, 2, NOTHING_IS_COUNTED_TWICE",
    "2, 0, NOTHING_IS_COUNTED_TWICE",
    "0, 0, NOTHING_ACKNOWLEDGED_IS_LOST"
  })
  void aBotTimeoutCountsOnceAndMayBeLearnedFrom(int timeouts, int exposure, Violation.Rule rule) {
    tell(Story.TIMED_OUT, 1);
    String counters =
        "tasks: 1 spend: 1 totals { routed_to_bot: 1 bot_timeouts: %d } types { waiting: 1 bots { exposure: %d } }"
            .formatted(timeouts, exposure);
    assertThat(broken(ticket(TASK_STAGE_WAITING, 1, counters, "budget { spent: 11 }")))
        .isEqualTo(Stream.ofNullable(rule).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1,",
    "1, 0, NOTHING_ACKNOWLEDGED_IS_LOST",
    "1, 2, NOTHING_IS_COUNTED_TWICE",
    "2, 2,",
    "2, 3, NOTHING_IS_COUNTED_TWICE"
  })
  void eachTryToGetWorkMayTimeOutOnce(int tries, int timeouts, Violation.Rule rule) {
    tell(Story.ABANDONED, 1);
    told(new Claim.Offered(tries), 1, 2);
    String counters =
        "tasks: 1 totals { routed_to_human: 1 assignment_timeouts: %d }".formatted(timeouts);
    assertThat(broken(ticket(TASK_STAGE_CLOSED_BY_AGENT, 0, counters, SERVED)))
        .isEqualTo(Stream.ofNullable(rule).toList());
  }

  @ParameterizedTest
  @CsvSource({"1, false", "150, true", "250, false"})
  void onlyTheFailoverMayDropAReopening(int second, boolean excused) {
    tell(Story.REOPENED, second);
    String counters =
        "tasks: 1 spend: 11 budget { spent: 11 } totals { routed_to_bot: 1 closed_by_bot: 1 }"
            + " types { bots { exposure: 1 successes: 1 } }";
    assertThat(broken(ticket(TASK_STAGE_CLOSED_BY_BOT, 11, counters)).isEmpty()).isEqualTo(excused);
  }

  @Test
  void aDeskIsReadAgainOnlyIfItsTimeAloneHasMoved() {
    Listing first = at(1, WAITING);
    Listing withOtherTasks = new Listing("server", WAITING.snapshot(), WITH_BOB.tasks());
    Listing withOtherCounts = new Listing("server", WITH_BOB.snapshot(), WAITING.tasks());

    assertThat(at(2, WAITING).differsOnlyInTime(first)).isTrue();
    assertThat(at(1, WAITING).differsOnlyInTime(first)).isFalse();
    assertThat(at(2, withOtherTasks).differsOnlyInTime(first)).isFalse();
    assertThat(at(2, withOtherCounts).differsOnlyInTime(first)).isFalse();
  }

  @Test
  void theFailoverExcusesNeitherADoubleCountNorALaterUpdate() {
    tell(Story.REOPENED, 150);
    assertThat(broken(ticket(TASK_STAGE_CLOSED_BY_AGENT, 1, REOPENED, "totals { reopened: 2 }")))
        .containsExactly(NOTHING_IS_COUNTED_TWICE);

    Listing open =
        ticket(TASK_STAGE_WAITING, 1, "spend: 1 budget { spent: 1 } types { waiting: 1 }");
    assertThat(broken(open)).isEmpty();
    told(new Claim.Updated(Story.REOPENED, 4), 250, 251);
    assertThat(broken(open)).containsExactly(NOTHING_ACKNOWLEDGED_IS_LOST);
  }

  @Test
  void aTicketThatIsHandedBackPaysForBothAttempts() {
    tell(Story.HANDED_BACK, 1);
    String counters =
        """
        tasks: 1 spend: 12 budget { spent: 12 }
        totals { routed_to_bot: 1 reached_agent: 1 closed_by_bot: 1 }
        types { bots { exposure: 2 successes: 1 } }
        """;
    assertThat(broken(ticket(TASK_STAGE_CLOSED_BY_BOT, 12, counters))).isEmpty();
    assertThat(broken(ticket(TASK_STAGE_CLOSED_BY_BOT, 12, counters, "spend: 11")))
        .containsExactly(NOTHING_ACKNOWLEDGED_IS_LOST);
  }

  @Test
  void aRepeatThatIsTakenForNewsShowsALoss() {
    tell(Story.REOPENED, 1);
    told(new Claim.Disowned(answers.get(1), EVENT_RESULT_APPLIED), 3, 4);
    assertThat(broken(ticket(TASK_STAGE_CLOSED_BY_AGENT, 1, REOPENED)))
        .containsExactly(NOTHING_ACKNOWLEDGED_IS_LOST);
  }

  /** A ticket's routing and all its updates, acknowledged in one second. */
  private void tell(Story story, int second) {
    told(new Claim.Routed(story.startsWithBot() ? ROUTE_BOT : ROUTE_HUMAN), second, second + 1);
    for (int step = 0; step < story.steps.size(); step++) {
      if (story.steps.get(step) != Story.Step.SILENCE) {
        told(new Claim.Updated(story, step), second, second + 1);
      }
    }
  }

  /** A desk with one ticket, which went to the bot if it cost anything. The counters are merged. */
  private static Listing ticket(TaskStage stage, double cost, String... counters) {
    SnapshotResponse.Builder snapshot = SnapshotResponse.newBuilder();
    try {
      for (String text : counters) {
        snapshot.mergeFrom(TextFormat.parse(text, SnapshotResponse.class));
      }
    } catch (TextFormat.ParseException e) {
      throw new IllegalArgumentException(e);
    }
    Decision task = listing(cost > 0 ? ROUTE_BOT : ROUTE_HUMAN, stage, "").tasks().get(0);
    return new Listing("server", snapshot.build(), List.of(task.toBuilder().setCost(cost).build()));
  }

  private Answer told(Claim claim, int sent, int received) {
    Answer answer =
        new Answer(
            "desk",
            "task",
            claim,
            "a",
            Instant.ofEpochSecond(sent),
            Instant.ofEpochSecond(received));
    answers.add(answer);
    return answer;
  }

  private List<Violation.Rule> broken(Listing everywhere) {
    return check(LAG, everywhere, everywhere).violations().stream().map(Violation::rule).toList();
  }

  private Checker.Verdict check(Lag lag, Listing store, Listing replica) {
    return Checker.check("desk", answers, lag, store, List.of(replica));
  }

  private static Listing at(int second, Listing listing) {
    SnapshotResponse.Builder snapshot = listing.snapshot().toBuilder();
    snapshot.getTimeBuilder().setSeconds(second);
    return new Listing(listing.server(), snapshot.build(), listing.tasks());
  }

  private static Listing counting(int tasks) {
    return new Listing(
        "server", WAITING.snapshot().toBuilder().setTasks(tasks).build(), WAITING.tasks());
  }

  /** A desk with one task, and the counters that go with it. */
  private static Listing listing(Route route, TaskStage stage, String agent) {
    int toBot = route == ROUTE_BOT ? 1 : 0;
    int inService = stage == TASK_STAGE_IN_SERVICE ? 1 : 0;
    int done = stage == TASK_STAGE_CLOSED_BY_AGENT ? 1 : 0;
    SnapshotResponse.Builder snapshot = SnapshotResponse.newBuilder().setTasks(1).setSpend(toBot);
    snapshot
        .getTotalsBuilder()
        .setRoutedToBot(toBot)
        .setRoutedToHuman(1 - toBot)
        .setReachedAgent(inService + done)
        .setClosedByAgent(done);
    snapshot
        .addTypesBuilder()
        .setWaiting(stage == TASK_STAGE_WAITING ? 1 : 0)
        .setWithBot(toBot)
        .setInService(inService)
        .setServiceCompletions(done);
    Decision.Builder task =
        Decision.newBuilder()
            .setTask(Task.newBuilder().setId("task"))
            .setRouting(Routing.newBuilder().setRoute(route))
            .setStage(stage)
            .setAgentId(agent);
    return new Listing("server", snapshot.build(), List.of(task.build()));
  }
}
