package dev.tandem.sim.replay;

import static dev.tandem.sim.replay.Conditions.Assigner.DESK;
import static dev.tandem.sim.replay.Conditions.Assigner.TICKET_SYSTEM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.TextFormat;
import dev.tandem.api.Name;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.replay.BotConduct.HiddenFailures;
import dev.tandem.sim.setup.BotRates;
import dev.tandem.sim.setup.Lineup;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.wire.ScriptedDesk;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.Assignment;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.Call;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Event;
import dev.tandem.v1.Route;
import dev.tandem.v1.Routing;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TaskUpdated;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * One agent, and calls of 100 s at seconds 0 and 10. The first goes to a bot that takes 30 s and
 * never truly resolves one, and the second to people.
 */
class ReplayRunTest {
  private static final HiddenFailures SILENT = new HiddenFailures(1, 0, Duration.ZERO);
  private static final HiddenFailures CLAIMED = new HiddenFailures(0, 1, Duration.ofSeconds(20));
  private static final String ACCOUNT =
      """
      spend: 2
      totals {
        routed_to_bot: 1 routed_to_human: 1 closed_by_agent: 2 reached_agent: 2 reopened: 1
        wait_seconds: 60
      }
      types { name: 'a' bots { exposure: 1 } }
      """;

  @Test
  void aTicketSystemAssignsAndTellsOfAReopeningByUpdates() {
    assertThat(play(run(TICKET_SYSTEM, CLAIMED)))
        .containsExactly(
            "0 AGENT_AVAILABLE",
            "0 route 0",
            "0 WITH_BOT 0",
            "10 route 1",
            "10 WAITING 1",
            "10 IN_SERVICE 1 agent-1",
            "30 RESOLVED 0",
            "50 WAITING 0",
            "110 RESOLVED 1 agent-1",
            "110 IN_SERVICE 0 agent-1",
            "210 RESOLVED 0 agent-1");
  }

  @Test
  void aTicketSystemWaitsOutASilentBotAndKeepsItsAgentsOnDuty() {
    assertThat(play(run(TICKET_SYSTEM, SILENT)))
        .endsWith(
            "110 RESOLVED 1 agent-1",
            "300 AGENT_AVAILABLE",
            "600 AGENT_AVAILABLE",
            "900 AGENT_AVAILABLE",
            "930 WAITING 0",
            "930 IN_SERVICE 0 agent-1",
            "1030 RESOLVED 0 agent-1");
  }

  @Test
  void whereTheDeskAssignsAReopeningIsAnEventAndATimeoutIsNone() {
    assertThat(play(run(DESK, CLAIMED), "", "", "1", "0"))
        .containsSequence("30 BOT_OUTCOME", "50 TASK_REOPENED", "110 WORK_OUTCOME", "110 ask");
    assertThat(play(run(DESK, SILENT), "", "", "1", "", "0"))
        .endsWith("110 WORK_OUTCOME", "110 ask", "930 ask", "1030 WORK_OUTCOME")
        .noneMatch(call -> call.contains("BOT_OUTCOME"));
  }

  @Test
  void aDeskThatAssignsWronglyEndsTheRun() {
    assertThatThrownBy(() -> play(run(DESK, SILENT), "", "", "0"))
        .hasMessageContaining("task 0 is not at the head of its queue");
    assertThatThrownBy(() -> play(run(DESK, SILENT), "", "", ""))
        .hasMessageContaining("left an agent idle");
  }

  @Test
  void aReopenedCallCostsItsAttemptAndWaitsFromItsReopening() throws Exception {
    ReplayRun run = run(TICKET_SYSTEM, CLAIMED);
    play(run);

    CallRecords records = run.finish(snapshot(""));

    assertThat(records.costs).containsExactly(2, 0);
    assertThat(records.waitSeconds).containsExactly(60, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "spend: 7, spent 7.0",
    "totals { routed_to_bot: 2 }, routed_to_bot is 2",
    "totals { routed_to_human: 2 }, routed_to_human is 2",
    "totals { closed_by_bot: 1 }, closed_by_bot is 1",
    "totals { closed_by_agent: 1 }, closed_by_agent is 1",
    "totals { reached_agent: 3 }, reached_agent is 3",
    "totals { cancelled: 1 }, cancelled is 1",
    "totals { reopened: 2 }, reopened is 2",
    "totals { bot_timeouts: 1 }, bot_timeouts is 1",
    "totals { bot_errors: 1 }, bot_errors is 1",
    "totals { wait_seconds: 110 }, wait_seconds is 110.0",
    "types { name: 'b' bots { successes: 1 } }, successes is 1",
    "types { name: 'b' bots { after { successes: 1 } } }, after a failure is 1",
    "types { name: 'b' bots { exposure: 1 } }, exposure is 2.0",
    "types { name: 'b' bots { exposure: -1 } }, exposure is 0.0"
  })
  void aDeskThatCountsWronglyEndsTheRun(String error, String complaint) {
    ReplayRun run = run(TICKET_SYSTEM, CLAIMED);
    play(run);

    assertThatThrownBy(() -> run.finish(snapshot(error))).hasMessageContaining(complaint);
  }

  private static SnapshotResponse snapshot(String change) throws TextFormat.ParseException {
    return TextFormat.parse(ACCOUNT, SnapshotResponse.class).toBuilder()
        .mergeFrom(TextFormat.parse(change, SnapshotResponse.class))
        .build();
  }

  private static ReplayRun run(Conditions.Assigner assigner, HiddenFailures hidden) {
    Name type = Name.of("a");
    BotRates bots = new BotRates();
    assertThat(bots.add(type, BotRates.bot(Name.of("bot"), 0, 2, 5, Optional.empty()))).isEmpty();
    List<LoggedCall> calls =
        List.of(
            new LoggedCall(0, type, 100_000, LoggedCall.UNKNOWN, null),
            new LoggedCall(10_000, type, 100_000, LoggedCall.UNKNOWN, null));
    return new ReplayRun(
        Workload.of(CallLog.of("log", calls), bots),
        new Conditions(
            Staffing.constant(1),
            assigner,
            Calendar.getDefaultInstance(),
            BotConduct.reliable(Duration.ofSeconds(30)).hiding(hidden),
            Optional.empty(),
            Duration.ofSeconds(20),
            Optional.empty(),
            Optional.empty(),
            Map.of(),
            Optional.empty(),
            Optional.empty(),
            1),
        PolicyVariant.expand("any").get(0),
        new Lineup.Seeds(1, 2));
  }

  /** The run's calls, when each question of the agent gets the next of these tasks, or none. */
  private static List<String> play(ReplayRun run, String... assigned) {
    Iterator<String> tasks = List.of(assigned).iterator();
    return ScriptedDesk.play(
            run,
            request -> request.hasTask() ? route(request.getTask().getId()) : give(tasks.next()))
        .stream()
        .map(ReplayRunTest::describe)
        .toList();
  }

  private static DecideResponse route(String task) {
    Route route = task.equals("0") ? Route.ROUTE_BOT : Route.ROUTE_HUMAN;
    return DecideResponse.newBuilder()
        .setRouting(Routing.newBuilder().setRoute(route).setBot("bot").setEffort(1))
        .build();
  }

  private static DecideResponse give(String task) {
    return task.isEmpty()
        ? DecideResponse.getDefaultInstance()
        : DecideResponse.newBuilder()
            .setAssignment(Assignment.newBuilder().setTaskId(task).setType("a"))
            .build();
  }

  private static String describe(Call call) {
    if (call.hasDecide()) {
      return call.getDecide().getTime().getSeconds()
          + (call.getDecide().hasTask() ? " route " + call.getDecide().getTask().getId() : " ask");
    }
    Event event = call.getObserve().getEvents(0);
    TaskUpdated update = event.getTaskUpdated();
    String kind =
        event.hasTaskUpdated()
            ? update.getStatus().name().replace("TASK_STATUS_", "")
            : event.getKindCase().name();
    return "%d %s %s %s"
        .formatted(
            call.getObserve().getTime().getSeconds(),
            kind,
            update.getTask().getId(),
            update.getAgentId())
        .strip();
  }
}
