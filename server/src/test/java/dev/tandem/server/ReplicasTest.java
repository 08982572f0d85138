package dev.tandem.server;

import static dev.tandem.server.Wire.assertRefused;
import static dev.tandem.server.Wire.await;
import static dev.tandem.server.Wire.parse;
import static io.grpc.Status.Code.ALREADY_EXISTS;
import static io.grpc.Status.Code.NOT_FOUND;
import static io.grpc.Status.Code.UNAVAILABLE;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.tandem.store.Store;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.DeleteDeskRequest;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.Route;
import dev.tandem.v1.SetPolicyRequest;
import io.grpc.Status;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Two servers on one real PostgreSQL. */
@Timeout(120)
class ReplicasTest {
  private static final DeleteDeskRequest DELETE = parse(DeleteDeskRequest.class, "desk: 'd'");
  private static EmbeddedPostgres postgres;

  private final TestServer one = replica(postgres.getPort());
  private final TestServer two = replica(postgres.getPort());

  @BeforeAll
  static void startPostgres() throws IOException {
    postgres = EmbeddedPostgres.start();
  }

  @AfterAll
  static void stopPostgres() throws IOException {
    postgres.close();
  }

  @AfterEach
  void stop() {
    try (one;
        two) {
      one.admin().deleteDesk(DELETE);
    }
  }

  private static TestServer replica(int port) {
    String url = "jdbc:postgresql://127.0.0.1:%d/postgres?user=postgres".formatted(port);
    return new TestServer(Store.onPostgres(url, null));
  }

  @Test
  void takingTurnsTheyDecideAsOneServerDoes() {
    Workload alone = new Workload();
    try (TestServer single = new TestServer()) {
      single.create(Workload.SETTINGS);
      alone.run(single, 240);
    }
    Workload shared = new Workload();
    one.create(Workload.SETTINGS);
    for (int turn = 0; turn < 80; turn++) {
      shared.run(turn % 2 == 0 ? two : one, 3);
    }

    assertThat(shared.answers).isEqualTo(alone.answers);
    assertThat(two.snapshot()).isEqualTo(one.snapshot());
  }

  @Test
  void retriesBudgetsAndAdminChangesShowAtOnceOnTheOther() {
    one.create("name: 'd' policy {name: 'never-bot'} budget {limit: 1}");
    assertRefused(ALREADY_EXISTS, "'d'", () -> two.create("name: 'D'"));
    two.admin().setPolicy(parse(SetPolicyRequest.class, "desk: 'd' policy {name: 'always-bot'}"));
    DecideResponse first = one.route("1");

    assertThat(first.getRouting().getRoute()).isEqualTo(Route.ROUTE_BOT);
    assertThat(two.route("1")).isEqualTo(first);
    assertThat(two.route("2").getRouting().getReason()).contains("budget");

    two.admin().deleteDesk(DELETE);
    two.create("name: 'd'");
    assertThat(one.snapshot().getTasks()).isZero();
    two.create("name: 'e' ephemeral: true");
    assertRefused(NOT_FOUND, "'e'", () -> one.snapshot("e"));
  }

  @Test
  void aReplicaThatFellBehindACheckpointCatchesUp() {
    one.create("name: 'd' manual_clock: true policy {name: 'never-bot'}");
    two.route("first");
    for (int batch = 0; batch < 3; batch++) {
      one.queue("batch" + batch, 3_000);
    }

    assertThat(two.snapshot().getTypes(0).getWaiting()).isEqualTo(9_001);
    assertThat(two.export("d")).isEqualTo(one.export("d"));
  }

  @Test
  void anUpdateFromStaleSettingsIsAbortedOnAnyReplica() {
    String read = one.create("name: 'd'").getEtag();
    String current = two.update("name: 'd' horizon: 5 etag: '" + read + "'").getEtag();

    assertRefused(
        Status.Code.ABORTED,
        "desk.etag",
        () -> one.update("name: 'd' seed: 1 etag: '" + read + "'"));
    assertThat(one.snapshot().getDesk().getEtag()).isEqualTo(current).isNotEqualTo(read);

    one.route("brings a type");
    assertRefused(
        Status.Code.ABORTED, "desk.etag", () -> two.update("name: 'd' etag: '" + current + "'"));
    assertThat(two.update("name: 'd' seed: 1").getSeed()).as("with no etag").isOne();
  }

  @Test
  void updatesFromTheCommandLineDoNotUndoEachOther() {
    one.create("name: 'd'");

    IntStream.range(0, 8)
        .mapToObj(
            i ->
                CompletableFuture.runAsync(
                    () ->
                        new Shell((i % 2 == 0 ? one : two).server)
                            .out("desk update d --type t" + i),
                    task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(one.snapshot().getDesk().getTypesList()).hasSize(8);
  }

  @Test
  void aPollOnOneIsWokenByATaskOnTheOther() throws Exception {
    one.create("name: 'd' policy {name: 'never-bot'}");
    Future<DecideResponse> poll = one.poll("id: 'a'", 600);
    await(() -> two.snapshot().getAgentsOnDuty() == 1);
    two.route("1");

    assertThat(poll.get().getAssignment().getTaskId()).isEqualTo("1");
  }

  @Test
  void aSlowClockNeverRunsTheDeskBackwards() {
    one.create("name: 'd' policy {name: 'always-bot'} bot_timeout {seconds: 60}");
    one.route("1");
    two.skew = Duration.ofMinutes(4);
    assertThat(two.snapshot().getTotals().getBotTimeouts()).isEqualTo(1);
    var ahead = two.snapshot().getTime();

    assertThat(one.observe("events {bot_outcome {task_id: '1'}}"))
        .containsExactly(EventResult.EVENT_RESULT_LATE);
    assertThat(one.snapshot().getTime()).isEqualTo(ahead);
  }

  @Test
  void oneCallToAReplicaThatIsAYearAheadDoesNotStopTheDesk() {
    one.create("name: 'd' policy {name: 'always-bot'}");
    two.skew = Duration.ofDays(365);
    two.route("1");
    two.skew = Duration.ZERO;

    assertThat(one.snapshot().hasClockAhead()).isFalse();
    two.skew = Duration.ofMinutes(16);
    assertThat(two.snapshot().getTotals().getBotTimeouts()).isOne();
  }

  @Test
  void aCommitWhoseFateIsUnknownIsNotAppliedTwice() throws IOException {
    try (DatabaseLink proxy = new DatabaseLink(postgres.getPort());
        TestServer unlucky = replica(proxy.port())) {
      unlucky.create("name: 'd' policy {name: 'always-bot'}");
      unlucky.route("1");
      String outcome = "events {bot_outcome {task_id: '1' resolved: true}}";
      proxy.loseNextCommit.set(true);

      assertRefused(UNAVAILABLE, "safe to retry", () -> unlucky.observe(outcome));
      assertThat(unlucky.observe(outcome)).containsExactly(EventResult.EVENT_RESULT_DUPLICATE);
      assertThat(one.snapshot().getTypes(0).getBots(0).getSuccesses()).isEqualTo(1);
    }
  }

  @Test
  void aDeskMovesFromSqliteToPostgresAndBackWhole(@TempDir Path data) throws InterruptedException {
    try (TestServer sqlite = new TestServer(Store.inFolder(data))) {
      sqlite.create(Workload.SETTINGS);
      new Workload().run(sqlite, 60);
      ByteString original = sqlite.export("d");

      one.importDesk(original, "");
      assertThat(two.snapshot()).isEqualTo(sqlite.snapshot());
      sqlite.admin().deleteDesk(DELETE);
      sqlite.importDesk(two.export("d"), "");
      assertThat(sqlite.export("d")).isEqualTo(original);
    }
  }
}
