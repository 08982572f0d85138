package dev.tandem.deploy;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.v1.Agent;
import dev.tandem.v1.Assignment;
import dev.tandem.v1.BotOutcome;
import dev.tandem.v1.BotState;
import dev.tandem.v1.Budget;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Desk;
import dev.tandem.v1.Event;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.PolicyServiceGrpc.PolicyServiceBlockingStub;
import dev.tandem.v1.Route;
import dev.tandem.v1.Routing;
import dev.tandem.v1.SnapshotRequest;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Task;
import dev.tandem.v1.TypeState;
import dev.tandem.v1.WorkOutcome;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/**
 * Concurrent clients on one desk, who retry on any server until they get an answer and keep count
 * of all that they were told.
 */
final class Crowd implements AutoCloseable {
  static final SnapshotRequest SNAPSHOT = SnapshotRequest.newBuilder().setDesk("d").build();

  private static final int CLIENTS = 4;
  private static final int MAX_TASKS_EACH = 20_000;
  private static final int MAX_TRIES = 3_000;
  private static final Set<Status.Code> TRANSIENT =
      Set.of(Status.Code.UNAVAILABLE, Status.Code.DEADLINE_EXCEEDED, Status.Code.CANCELLED);

  private final List<ServerProcess> servers;
  private final int budget;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<?>> clients = new ArrayList<>();
  private final Map<String, Routing> routed = new ConcurrentHashMap<>();
  private final Map<String, String> servedBy = new ConcurrentHashMap<>();
  private final AtomicLong attempts = new AtomicLong();
  private final AtomicLong successes = new AtomicLong();
  private final AtomicLong answers = new AtomicLong();
  private volatile boolean stopping;

  /** Creates the desk and starts. The test may replace servers in the list at any time. */
  Crowd(List<ServerProcess> servers, int budget) {
    this.servers = servers;
    this.budget = budget;
    Desk.Builder desk =
        Desk.newBuilder()
            .setName("d")
            .setPolicy(
                PolicyChoice.newBuilder().setName("fixed-share").putParameters("share", "0.5"))
            .setBudget(Budget.newBuilder().setLimit(budget));
    servers.get(0).admin().createDesk(CreateDeskRequest.newBuilder().setDesk(desk).build());
    for (int i = 0; i < CLIENTS; i++) {
      String name = "client" + i;
      clients.add(threads.submit(() -> work(name)));
    }
  }

  /** Returns once this many more calls have been answered. */
  void awaitAnswers(int more) throws Exception {
    for (long goal = answers.get() + more; answers.get() < goal; Thread.sleep(2)) {
      for (Future<?> client : clients) {
        if (client.isDone()) {
          client.get();
          throw new AssertionError("a client ran out of tasks");
        }
      }
    }
  }

  /** Goes on until the budget is spent, and checks every server against what was acknowledged. */
  void finishAndCheck() throws Exception {
    while (attempts.get() < budget) {
      awaitAnswers(100);
    }
    awaitAnswers(100);
    stopping = true;
    for (Future<?> client : clients) {
      client.get();
    }
    for (ServerProcess server : servers) {
      SnapshotResponse desk = server.policy().withWaitForReady().snapshot(SNAPSHOT);
      TypeState type = desk.getTypes(0);
      BotState bot = type.getBots(0);
      assertThat(desk.getTasks()).isEqualTo(routed.size());
      assertThat(attempts.get()).isEqualTo(budget);
      assertThat(desk.getSpend()).isEqualTo(budget);
      assertThat(bot.getExposure()).isEqualTo(budget);
      assertThat(bot.getSuccesses()).isEqualTo(successes.get());
      assertThat(type.getServiceCompletions()).isEqualTo(servedBy.size());
      assertThat(type.getWaiting()).isEqualTo(routed.size() - successes.get() - servedBy.size());
    }
    routed.keySet().stream()
        .limit(300)
        .forEach(id -> assertThat(route(id)).as(id).isEqualTo(routed.get(id)));
  }

  @Override
  public void close() {
    stopping = true;
    threads.shutdownNow();
  }

  private void work(String name) {
    DecideRequest ask =
        DecideRequest.newBuilder().setDesk("d").setAgent(Agent.newBuilder().setId(name)).build();
    for (int i = 0; i < MAX_TASKS_EACH && !stopping; i++) {
      String id = name + "-" + i;
      Routing routing = route(id);
      routed.put(id, routing);
      if (routing.getRoute() == Route.ROUTE_BOT) {
        boolean resolved = i % 2 == 0;
        report(
            Event.newBuilder()
                .setBotOutcome(BotOutcome.newBuilder().setTaskId(id).setResolved(resolved)));
        attempts.incrementAndGet();
        successes.addAndGet(resolved ? 1 : 0);
      }
      DecideResponse offer = insist(server -> server.decide(ask));
      if (offer.hasAssignment()) {
        serve(name, offer.getAssignment());
      }
    }
  }

  private void serve(String agent, Assignment work) {
    assertThat(servedBy.put(work.getTaskId(), agent)).as("first agent on %s", work).isNull();
    report(
        Event.newBuilder()
            .setWorkOutcome(
                WorkOutcome.newBuilder()
                    .setTaskId(work.getTaskId())
                    .setAssignmentId(work.getId())
                    .setCompleted(true)));
  }

  private Routing route(String id) {
    DecideRequest request =
        DecideRequest.newBuilder()
            .setDesk("d")
            .setTask(Task.newBuilder().setId(id).setType("billing"))
            .build();
    return insist(server -> server.decide(request)).getRouting();
  }

  private void report(Event.Builder event) {
    ObserveRequest request = ObserveRequest.newBuilder().setDesk("d").addEvents(event).build();
    assertThat(insist(server -> server.observe(request)).getResults(0))
        .isIn(EventResult.EVENT_RESULT_APPLIED, EventResult.EVENT_RESULT_DUPLICATE);
  }

  private <T> T insist(Function<PolicyServiceBlockingStub, T> call) {
    for (int tries = 1; ; tries++) {
      ServerProcess server = servers.get(ThreadLocalRandom.current().nextInt(servers.size()));
      try {
        T answer = call.apply(server.policy().withDeadlineAfter(1, SECONDS));
        answers.incrementAndGet();
        return answer;
      } catch (StatusRuntimeException e) {
        if (!TRANSIENT.contains(e.getStatus().getCode()) || tries == MAX_TRIES) {
          throw e;
        }
        try {
          Thread.sleep(20);
        } catch (InterruptedException stop) {
          throw new AssertionError(stop);
        }
      }
    }
  }
}
