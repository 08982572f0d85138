package dev.tandem.server;

import static dev.tandem.server.Wire.assertRefused;
import static dev.tandem.server.Wire.await;
import static dev.tandem.server.Wire.parse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.store.Store;
import dev.tandem.v1.ExchangeRequest;
import dev.tandem.v1.PolicyServiceGrpc;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MetricsTest {
  @AutoClose private final TestServer server = Browser.serve(Store.inMemory(), TestServer.LOOPBACK);
  private final Browser browser = Browser.at(server);

  @Test
  void aWaitThatIsTakenBackDoesNotLookLikeARestartOfItsCounter() {
    server.create("name: 'd' policy {name: 'never-bot'}");
    for (String id : List.of("1", "2", "3")) {
      server.route(id);
      server.decide("agent {id: 'a%s'}".formatted(id));
    }
    String reached = "tandem_desk_reached_agent_total{desk='d'}";
    assertThat(browser.scrape()).containsEntry(reached, 3.0);

    server.observe("events {work_outcome {task_id: '3' assignment_id: 3 declined: true}}");
    assertThat(server.snapshot().getTotals().getReachedAgent()).isEqualTo(2);
    assertThat(browser.scrape()).containsEntry(reached, 3.0);
    server.decide("agent {id: 'b'}");
    assertThat(browser.scrape()).containsEntry(reached, 3.0);
  }

  @Test
  void countsCallsByHowTheyEndedAndCommits() {
    assertRefused(Status.Code.NOT_FOUND, "desk", () -> server.route("early"));
    server.create("name: 'd'");
    server.route("a");
    server.route("b");

    assertThat(browser.scrape())
        .containsEntry("tandem_calls_total{code='OK',method='Decide',via='rpc'}", 2.0)
        .containsEntry("tandem_calls_total{code='NOT_FOUND',method='Decide',via='rpc'}", 1.0)
        .containsEntry("tandem_calls_total{code='UNAVAILABLE',method='Decide',via='rpc'}", 0.0)
        .containsEntry("tandem_call_duration_seconds_count{method='Decide'}", 3.0)
        .containsEntry("tandem_store_commit_duration_seconds_count", 3.0)
        .containsEntry("tandem_store_committed_calls_total", 3.0)
        .containsEntry("tandem_ready", 1.0);
  }

  @Test
  void countsTheCallsInsideAnExchange() throws Exception {
    server.create("name: 'd'");
    var exchange = PolicyServiceGrpc.newBlockingV2Stub(server.channel).exchange();
    String batch =
        """
        calls {decide {desk: 'd' task {id: 'a' type: 't'}}}
        calls {observe {desk: 'd' events {task_cancelled {task_id: 'a'}}}}
        calls {observe {desk: 'absent' events {task_cancelled {task_id: 'a'}}}}
        calls {}
        """;
    for (int i = 0; i < 2; i++) {
      exchange.write(parse(ExchangeRequest.class, batch));
      assertThat(exchange.read().getResultsCount()).isEqualTo(4);
    }
    exchange.halfClose();

    assertThat(browser.scrape())
        .containsEntry("tandem_calls_total{code='OK',method='Decide',via='exchange'}", 2.0)
        .containsEntry("tandem_calls_total{code='OK',method='Observe',via='exchange'}", 2.0)
        .containsEntry("tandem_calls_total{code='NOT_FOUND',method='Observe',via='exchange'}", 2.0)
        .containsEntry(
            "tandem_calls_total{code='INVALID_ARGUMENT',method='none',via='exchange'}", 2.0)
        .containsEntry("tandem_call_duration_seconds_count{method='Exchange'}", 2.0);
  }

  @Test
  void anAbandonedPollIsCountedOnceAndNotTimed() throws InterruptedException {
    server.create("name: 'd'");
    Future<?> poll = server.poll("id: 'a'", 60);
    await(() -> server.snapshot().getAgentsOnDuty() == 1);
    poll.cancel(true);

    String cancelled = "tandem_calls_total{code='CANCELLED',method='Decide',via='rpc'}";
    await(() -> browser.scrape().containsKey(cancelled));
    assertThat(browser.scrape())
        .containsEntry(cancelled, 1.0)
        .containsEntry("tandem_call_duration_seconds_count{method='Decide'}", 0.0);
  }

  @Test
  void reportsADesksRoutesSpendBacklogWaitsAndTimeouts() {
    server.create(
        """
        name: 'd' manual_clock: true policy {name: 'always-bot'} shadow_policy {name: 'never-bot'}
        bots {name: 'b' cost: 2} budget {limit: 3} target_wait {seconds: 60} bot_timeout {seconds: 10}
        """);
    server.decide("task {id: 'bot' type: 'billing'} time {seconds: 100}");
    server.decide("task {id: 'over budget' type: 'billing'} time {seconds: 100}");
    server.decide("task {id: 'last' type: 'billing'} time {seconds: 125}");
    server.decide("agent {id: 'a'} time {seconds: 130}");

    assertThat(browser.scrape())
        .containsEntry("tandem_desk_routed_total{desk='d',route='bot'}", 1.0)
        .containsEntry("tandem_desk_routed_total{desk='d',route='human'}", 2.0)
        .containsEntry("tandem_desk_spend{desk='d'}", 2.0)
        .containsEntry("tandem_desk_budget_limit{desk='d'}", 3.0)
        .containsEntry("tandem_desk_tasks{desk='d',stage='waiting'}", 2.0)
        .containsEntry("tandem_desk_tasks{desk='d',stage='in_service'}", 1.0)
        .containsEntry("tandem_queue_tasks{desk='d',type='billing'}", 2.0)
        .containsEntry("tandem_desk_timeouts_total{desk='d',kind='bot'}", 1.0)
        // The first task joined its queue when its bot timed out, at 110.
        .containsEntry("tandem_desk_wait_seconds_total{desk='d'}", 20.0)
        .containsEntry("tandem_desk_target_wait_seconds{desk='d'}", 60.0)
        .containsEntry("tandem_desk_shadow_differences_total{decision='routing',desk='d'}", 1.0)
        .containsEntry("tandem_desk_policy_up{desk='d'}", 1.0);
  }

  @Test
  void capsDesksAndTypesButNeverLetsASimulatorCrowdOutADurableDesk() {
    server.create("name: 'd'");
    for (int i = 0; i < 53; i++) {
      server.decide("task {id: '%d' type: 'type %d'}".formatted(i, i));
    }
    for (int i = 0; i < 1_003; i++) {
      server.create("name: 'a%d' ephemeral: true".formatted(i));
    }

    server.create("name: 'z' ephemeral: true budget {limit: 0} bots {name: 'b' cost: 1}");

    Map<String, Double> scrape = browser.scrape();
    assertThat(scrape)
        .containsEntry("tandem_desk_trouble{desk='z',kind='budget_spent'}", 1.0)
        .containsEntry("tandem_desks", 1_005.0)
        .containsEntry("tandem_desks_omitted", 5.0)
        .containsEntry("tandem_desk_types_omitted{desk='d'}", 3.0);
    assertThat(scrape.keySet()).filteredOn(it -> it.startsWith("tandem_desk_spend")).hasSize(1_000);
    assertThat(scrape.keySet()).filteredOn(it -> it.startsWith("tandem_queue_tasks")).hasSize(50);
  }

  @Test
  void watchingAnEphemeralDeskDoesNotKeepItAlive() throws InterruptedException {
    server.create("name: 'd' ephemeral: true");
    assertThat(browser.read("/")).contains("Latest decisions");

    // An hour passes only over many sweeps, with many looks between any two of them.
    await(
        () -> {
          server.skew = server.skew.plus(Duration.ofMinutes(2));
          browser.get("/");
          browser.get("/?desk=d");
          return browser.scrape().get("tandem_desks") == 0;
        });
    assertRefused(Status.Code.NOT_FOUND, "desk", server::snapshot);
  }
}
