package dev.tandem.server;

import static dev.tandem.server.Wire.assertRefused;
import static dev.tandem.server.Wire.await;
import static dev.tandem.server.Wire.outcome;
import static dev.tandem.server.Wire.parse;
import static io.grpc.Status.Code.OK;
import static io.grpc.Status.Code.RESOURCE_EXHAUSTED;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tandem.api.Arguments;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.server.desks.Limits;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.store.Store;
import dev.tandem.v1.Assignment;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.DeleteDeskRequest;
import dev.tandem.v1.SnapshotRequest;
import io.grpc.Status;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a server refuses so that one desk, or one client, cannot take it down. */
@Timeout(120)
class LimitsTest {
  private static final long AMPLE = 1 << 30;
  private static final String DESK = "name: 'd' policy {name: 'never-bot'} ";

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFullHeapRefusesWhatIsNewWhileTheQueuesDrain(boolean ephemeral) throws Exception {
    try (TestServer server = new TestServer(Store.inMemory(), new Limits(100_000, AMPLE, 10, 10))) {
      server.create(DESK + "ephemeral: " + ephemeral);
      AtomicInteger taken = new AtomicInteger();
      while (outcome(() -> server.route("t" + taken)) == OK) {
        assertThat(taken.incrementAndGet()).isLessThan(200);
      }

      assertRefused(RESOURCE_EXHAUSTED, "heap", () -> server.route("t" + taken));
      assertRefused(RESOURCE_EXHAUSTED, "heap", () -> server.queue("more", 1));
      assertRefused(RESOURCE_EXHAUSTED, "heap", () -> server.create("name: 'e' types {name: 'a'}"));
      assertRefused(RESOURCE_EXHAUSTED, "heap", () -> server.importDesk(server.export("d"), "e"));
      String same = DESK + "ephemeral: " + ephemeral + " types {name: 'billing'} ";
      assertRefused(RESOURCE_EXHAUSTED, "heap", () -> server.update(same + "types {name: 'b'}"));
      assertThat(server.snapshot().getTasks()).isEqualTo(taken.get()).isGreaterThan(50);

      assertThat(server.route("t0").hasRouting()).as("a retry").isTrue();
      for (int i = 0; i < taken.get(); i++) {
        Assignment work = server.decide("agent {id: 'a'}").getAssignment();
        server.observe(
            "events {work_outcome {task_id: '%s' assignment_id: %d completed: true}}"
                .formatted(work.getTaskId(), work.getId()));
      }
      assertThat(server.snapshot().getTotals().getClosedByAgent()).isEqualTo(taken.get());
      server.update(same + "retention {closed_tasks: 1}");
      server.route("t" + taken);
      server.create("name: 'e'");
    }
  }

  @Test
  void aDeletedDeskGivesItsRoomAndItsPlaceBack() {
    try (TestServer server = new TestServer(Store.inMemory(), new Limits(50_000, AMPLE, 2, 10))) {
      for (int round = 0; round < 10; round++) {
        for (String kind : List.of("ephemeral: false", "ephemeral: true")) {
          server.create("name: 'a' " + kind);
          server.create("name: 'b' " + kind);
          assertRefused(
              RESOURCE_EXHAUSTED, "limit of 2 desks", () -> server.create("name: 'c' " + kind));
          server.admin().deleteDesk(parse(DeleteDeskRequest.class, "desk: 'a'"));
          server.admin().deleteDesk(parse(DeleteDeskRequest.class, "desk: 'b'"));
        }
      }
    }
  }

  @Test
  void aPollPastTheLimitIsRefusedUntilAnotherEnds() throws Exception {
    try (TestServer server = new TestServer(Store.inMemory(), new Limits(AMPLE, AMPLE, 10, 1))) {
      server.create(DESK);
      Future<DecideResponse> held = server.poll("id: 'a'", 600);
      await(() -> server.snapshot().getAgentsOnDuty() == 1);
      String brief = "agent {id: 'b'} poll {nanos: 1}";

      assertRefused(RESOURCE_EXHAUSTED, "limit of 1 held polls", () -> server.decide(brief));
      server.route("1");
      assertThat(held.get().getAssignment().getTaskId()).isEqualTo("1");
      await(() -> outcome(() -> server.decide(brief)) == OK);
    }
  }

  @Test
  void anImportPastTheLimitIsRefusedAndLeavesNoDesk() throws Exception {
    try (TestServer server = new TestServer(Store.inMemory(), new Limits(AMPLE, 1 << 20, 10, 10))) {
      server.create(DESK);
      server.queue("first", 3_000);
      server.importDesk(server.export("d"), "small");
      server.queue("second", 3_000);

      assertRefused(
          RESOURCE_EXHAUSTED,
          "import of 1 MB",
          () -> server.importDesk(server.export("d"), "large"));
      assertThat(outcome(() -> server.snapshot("large"))).isEqualTo(Status.Code.NOT_FOUND);
    }
  }

  /** Of the four shards, 'd' and 'e' are on one and 'f' is on another. */
  @Test
  void overloadIsRefusedOnlyToTheDeskThatCausesIt() throws Exception {
    Blocking policy = new Blocking();
    Catalog catalog = Catalog.builtIn().with(List.of(policy), List.of(), List.of());
    try (EmbeddedPostgres postgres = EmbeddedPostgres.start();
        TestServer server =
            new TestServer(
                Store.onPostgres(postgres.getJdbcUrl("postgres", "postgres"), null),
                TestServer.LOOPBACK,
                catalog)) {
      server.create("name: 'd' policy {name: 'blocking'}");
      List.of("name: 'e'", "name: 'f'", "name: 'l' ephemeral: true").forEach(server::create);
      CompletableFuture<?> stuck = CompletableFuture.runAsync(() -> server.route("1"));
      policy.entered.await();
      CompletableFuture<?> queued = CompletableFuture.runAsync(() -> server.queue("t", 2_000));
      SnapshotRequest own = parse(SnapshotRequest.class, "desk: 'd'");
      await(
          () ->
              outcome(
                      () ->
                          server
                              .policy()
                              .withDeadlineAfter(200, TimeUnit.MILLISECONDS)
                              .snapshot(own))
                  == RESOURCE_EXHAUSTED);

      assertRefused(RESOURCE_EXHAUSTED, "overloaded", () -> server.route("2"));
      assertThat(server.snapshot("f").getTasks()).isZero();
      String batch =
          Stream.of("d", "f", "l")
              .map(it -> "calls {decide {desk: '" + it + "' task {id: '3' type: 't'}}}")
              .collect(joining());
      assertThat(server.exchange(batch))
          .map(result -> Status.fromCodeValue(result.getError().getCode()).getCode())
          .containsExactly(RESOURCE_EXHAUSTED, OK, OK);

      CompletableFuture<?> neighbour = CompletableFuture.runAsync(() -> server.snapshot("e"));
      assertThatThrownBy(() -> neighbour.get(200, TimeUnit.MILLISECONDS))
          .as("it waits for the shard, and is not refused")
          .isInstanceOf(TimeoutException.class);

      policy.released.countDown();
      CompletableFuture.allOf(stuck, queued, neighbour).get();
      assertThat(server.snapshot().getTasks()).isOne();
    }
  }

  private static final class Blocking implements PolicyProvider {
    final CountDownLatch entered = new CountDownLatch(1);
    final CountDownLatch released = new CountDownLatch(1);

    @Override
    public String name() {
      return "blocking";
    }

    @Override
    public String description() {
      return "Holds its shard until the test lets go.";
    }

    @Override
    public Policy create(Arguments arguments) {
      return (desk, type) -> {
        entered.countDown();
        Uninterruptibles.awaitUninterruptibly(released);
        return Route.toHuman(Reason.of("Released."));
      };
    }
  }
}
