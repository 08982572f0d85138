package dev.tandem.sim.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.TextFormat;
import dev.tandem.api.Name;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.Contents;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.setup.BotRates;
import dev.tandem.sim.setup.Lineup;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.wire.ScriptedDesk;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.Call;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Event;
import dev.tandem.v1.NextAttempt;
import dev.tandem.v1.ObserveResponse;
import dev.tandem.v1.Route;
import dev.tandem.v1.Routing;
import dev.tandem.v1.SnapshotResponse;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/**
 * A desk that gives every call to small, which resolves 60%, and its failures to large, with 80%.
 */
class SecondAttemptTest {
  private static final Name SMALL = Name.of("small");
  private static final Name LARGE = Name.of("large");

  @Test
  void aTicketSystemReportsTheFirstFailureAndLeavesTheTicketWithTheNextBot() throws Exception {
    ReplayRun run = run(1, Map.of(SMALL, false, LARGE, true), 2);

    List<Call> calls = play(run);
    CallRecords records =
        run.finish(
            TextFormat.parse(
                """
                spend: 10.25
                totals { routed_to_bot: 1 closed_by_bot: 1 }
                types { bots { exposure: 2 successes: 1 after { successes: 1 } } }
                """,
                SnapshotResponse.class));

    assertThat(calls.get(1).getDecide().getTask().getText()).isEqualTo("Where is it?");
    assertThat(calls.get(1).getDecide().getTask().getAttributesMap()).containsEntry("tier", "gold");
    assertThat(calls.get(3).getObserve().getEvents(0).getBotOutcome().getCost()).isEqualTo(0.25);
    assertThat(statuses(calls))
        .containsExactly("0 TASK_STATUS_WITH_BOT", "60 TASK_STATUS_RESOLVED");
    assertThat(records.secondSuccesses).isOne();
  }

  @Test
  void aTicketThatBothBotsFailWaitsFromTheSecondFailure() {
    assertThat(statuses(play(run(1, Map.of(SMALL, false, LARGE, false), 2))))
        .startsWith("0 TASK_STATUS_WITH_BOT", "60 TASK_STATUS_WAITING");
  }

  /** Of 1,000 calls small fails 400, or all if the log says so. Large can do no worse than half. */
  @Test
  void whereTheLogIsSilentTheSecondBotResolvesAsFewFailuresAsTheRatesAllow() {
    assertThat(queued(run(1000, Map.of(), 2))).isBetween(165L, 235L);
    assertThat(queued(run(1000, Map.of(SMALL, false), 2))).isBetween(455L, 545L);
  }

  @Test
  void anAttemptBeyondTheLimitEndsTheRun() {
    ReplayRun run = run(1, Map.of(SMALL, false), 1);

    assertThatThrownBy(() -> ScriptedDesk.play(run, request -> toSmall(), request -> toLarge("0")))
        .hasMessageContaining("could have none");
  }

  private static long queued(ReplayRun run) {
    return statuses(play(run)).stream().filter(status -> status.endsWith("WAITING")).count();
  }

  private static List<String> statuses(List<Call> calls) {
    return calls.stream()
        .flatMap(call -> call.getObserve().getEventsList().stream())
        .filter(Event::hasTaskUpdated)
        .map(Event::getTaskUpdated)
        .map(update -> update.getAsOf().getSeconds() + " " + update.getStatus())
        .toList();
  }

  private static List<Call> play(ReplayRun run) {
    return ScriptedDesk.play(
        run,
        request -> toSmall(),
        request ->
            request.getEvents(0).hasBotOutcome()
                ? toLarge(request.getEvents(0).getBotOutcome().getTaskId())
                : ObserveResponse.getDefaultInstance());
  }

  private static DecideResponse toSmall() {
    return DecideResponse.newBuilder().setRouting(to(SMALL)).build();
  }

  private static ObserveResponse toLarge(String task) {
    return ObserveResponse.newBuilder()
        .addNextAttempts(NextAttempt.newBuilder().setTaskId(task).setRouting(to(LARGE)))
        .build();
  }

  private static Routing.Builder to(Name bot) {
    return Routing.newBuilder().setRoute(Route.ROUTE_BOT).setBot(bot.toString()).setEffort(1);
  }

  private static ReplayRun run(int calls, Map<Name, Boolean> outcomes, int maxBotAttempts) {
    Name type = Name.of("a");
    BotRates bots = new BotRates();
    assertThat(bots.add(type, BotRates.bot(SMALL, 0.6, 1, 0, Optional.empty()))).isEmpty();
    assertThat(bots.add(type, BotRates.bot(LARGE, 0.8, 10, 0, Optional.empty()))).isEmpty();
    Contents contents = new Contents("Where is it?", Map.of("tier", "gold"));
    LoggedCall call =
        new LoggedCall(
            0,
            type,
            1000,
            LoggedCall.UNKNOWN,
            false,
            false,
            null,
            Double.NaN,
            outcomes,
            Map.of(SMALL, 0.25),
            contents);
    return new ReplayRun(
        Workload.of(CallLog.of("log", Collections.nCopies(calls, call)), bots),
        new Conditions(
            Staffing.constant(1),
            Conditions.Assigner.TICKET_SYSTEM,
            Calendar.getDefaultInstance(),
            BotConduct.reliable(Duration.ofSeconds(30)),
            Optional.empty(),
            Duration.ofSeconds(20),
            Optional.empty(),
            Optional.empty(),
            Map.of(),
            Optional.empty(),
            Optional.empty(),
            maxBotAttempts),
        PolicyVariant.expand("any").get(0),
        new Lineup.Seeds(1, 2));
  }
}
