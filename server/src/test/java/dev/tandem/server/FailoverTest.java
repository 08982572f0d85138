package dev.tandem.server;

import static dev.tandem.server.Wire.assertRefused;
import static dev.tandem.server.Wire.await;
import static dev.tandem.server.Wire.parse;
import static io.grpc.Status.Code.UNAVAILABLE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.server.desks.Limits;
import dev.tandem.store.Head;
import dev.tandem.store.Journal;
import dev.tandem.store.Store;
import dev.tandem.store.StoreException;
import dev.tandem.v1.CallResult;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Desk;
import dev.tandem.v1.ListDecisionsRequest;
import dev.tandem.v1.ListDesksRequest;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Servers on a real PostgreSQL that loses commits, stops taking them, or goes quiet. */
@Timeout(180)
class FailoverTest {
  private static final String DESK = "name: 'd' manual_clock: true policy {name: 'never-bot'}";
  private static final String LOCKS =
      "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND mode = 'ExclusiveLock'";
  private static EmbeddedPostgres postgres;

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  @BeforeAll
  static void startPostgres() throws IOException {
    postgres = EmbeddedPostgres.start();
  }

  @AfterAll
  static void stopPostgres() throws IOException {
    postgres.close();
  }

  @AfterEach
  void stop() throws Exception {
    sql("ALTER SYSTEM RESET ALL");
    sql("SELECT pg_reload_conf()");
    for (AutoCloseable each : opened) {
      each.close();
    }
    await(() -> connections() == 0);
    sql(
        "SET default_transaction_read_only = off; COMMIT; DROP SCHEMA public CASCADE; CREATE SCHEMA public");
  }

  /** The last entries of the two histories hold the same facts, and no connection ever breaks. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aCopyThatAFailoverHasOutdatedIsReadAgain(int commitsSince) {
    TestServer one = replica(postgres.getPort());
    one.create(DESK);
    one.route("kept");
    one.route("lost");
    one.route("same");
    sql(
        "DELETE FROM tandem_desk_entries WHERE sequence > 2; UPDATE tandem_desk_heads SET head = 2");
    TestServer two = replica(postgres.getPort());
    List<String> since = List.of("anew", "same", "more").subList(0, commitsSince);
    since.forEach(two::route);

    List<String> expected = Stream.concat(Stream.of("kept"), since.stream()).toList();
    assertThat(tasks(one)).containsExactlyInAnyOrderElementsOf(expected);
    one.queue("makes a checkpoint due", 1_000);
    one.queue("carries all of it", 400);
    await(() -> number("SELECT min(sequence) FROM tandem_desk_entries") > 2);
    assertThat(replica(postgres.getPort()).snapshot().getTasks()).isEqualTo(expected.size());
  }

  @Test
  void aLongJournalIsReadInBinaryAndWithNoLockHeld() throws Exception {
    DatabaseLink link = open(new DatabaseLink(postgres.getPort()));
    TestServer slow = replica(link.port());
    TestServer busy = replica(postgres.getPort());
    link.stallAfter(1 << 20);
    busy.create(DESK);
    busy.queue("backlog", 10_000);

    CompletableFuture<DecideResponse> call = CompletableFuture.supplyAsync(() -> slow.route("1"));
    await(link::isStalled);
    assertThat(number(LOCKS)).isZero();
    busy.route("2");
    link.resume();

    call.get();
    assertThat(slow.snapshot()).isEqualTo(busy.snapshot());
    long stored = number("SELECT sum(length(facts)) FROM tandem_desk_entries");
    assertThat(link.largestAnswer()).isBetween(stored / 2, stored + 1_000);
  }

  @Test
  void aReadOnlyServerListedFirstIsPassedOver() throws Exception {
    EmbeddedPostgres standby = open(EmbeddedPostgres.start());
    Store.onPostgres(standby.getJdbcUrl("postgres", "postgres"), null).close();
    try (Connection connection = standby.getPostgresDatabase().getConnection()) {
      connection
          .createStatement()
          .execute("ALTER DATABASE postgres SET default_transaction_read_only = on");
    }

    replica(standby.getPort(), postgres.getPort()).create(DESK);

    assertThat(number("SELECT count(*) FROM tandem_desk_heads")).isOne();
  }

  @Test
  void anIdleServerIsNotReadyWhileItsDatabaseTakesNoWrites() {
    TestServer server = replica(postgres.getPort());
    server.create(DESK);

    configure("default_transaction_read_only = on");
    await(() -> !server.isReady());
    configure("default_transaction_read_only = off");
    await(server::isReady);

    server.route("1");
  }

  @Test
  void whileASynchronousStandbyIsAwayNothingIsAcknowledgedAndNothingLeaks() {
    TestServer server = replica(postgres.getPort());
    server.create(DESK);

    configure("synchronous_standby_names = 'absent'");
    await(() -> number("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'SyncRep'") > 0);
    assertRefused(UNAVAILABLE, "safe to retry", () -> server.route("1"));
    await(() -> !server.isReady());
    long sessions = number("SELECT sessions FROM pg_stat_database WHERE datname = 'postgres'");
    await(
        () -> {
          assertRefused(UNAVAILABLE, "safe to retry", () -> server.route("1"));
          assertThat(number("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'SyncRep'"))
              .isLessThanOrEqualTo(4);
          return number("SELECT sessions FROM pg_stat_database WHERE datname = 'postgres'")
              > sessions + 200;
        });

    configure("synchronous_standby_names = ''");
    await(server::isReady);
    server.route("1");
    assertThat(tasks(server)).containsExactly("1");
    await(() -> connections() == 4);
  }

  /** Ending the session of a commit that waits for the standby leaves it visible, but not safe. */
  @Test
  void aRetryIsNotAnsweredFromACommitThatTheStandbyLacks() {
    Store store = Store.onPostgres(url(postgres.getPort()), null);
    Journal reader = open(store.journal());
    reader.probe();
    replica(postgres.getPort()).create(DESK);
    configure("synchronous_standby_names = 'absent'");
    await(() -> number("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'SyncRep'") > 0);

    reader.readAtMost(Head.start(reader.lock(List.of("d")).get("d").deskId()), 1 << 20);

    assertThatThrownBy(() -> reader.commit(List.of())).isInstanceOf(StoreException.class);
  }

  @Test
  void aSilentDatabaseIsGivenUpOnAndFoundAgain() throws IOException {
    DatabaseLink link = open(new DatabaseLink(postgres.getPort()));
    TestServer server = replica(link.port());
    server.create(DESK);

    link.stallAfter(0);
    assertRefused(UNAVAILABLE, "safe to retry", () -> server.route("1"));
    await(() -> !server.isReady());
    link.resume();
    await(server::isReady);

    server.route("1");
    assertThat(tasks(server)).containsExactly("1");
  }

  @Test
  void aDamagedDeskFailsOnlyItself() {
    TestServer one = replica(postgres.getPort());
    TestServer two = replica(postgres.getPort());
    one.create(DESK);
    one.create("name: 'e'");
    one.route("1");
    sql("UPDATE tandem_desk_entries SET checksum = checksum + 1 WHERE sequence = 2");

    List<CallResult> results =
        two.exchange(
            "calls {decide {desk: 'd' agent {id: 'a'}}} calls {decide {desk: 'e' agent {id: 'a'}}}");

    assertThat(results.get(0).getError().getMessage()).contains("desk 'd' is damaged");
    assertThat(results.get(1).hasDecide()).isTrue();
  }

  @Test
  void aReplicaHoldsOnlyTheDesksThatItServesYetListsThemAll() {
    Limits small = new Limits(4 << 20, 1 << 20, 10, 10);
    TestServer two = open(new TestServer(Store.onPostgres(url(postgres.getPort()), null), small));
    TestServer one = replica(postgres.getPort());
    one.create(DESK);
    one.queue("backlog", 4_000);
    Desk updated = one.update(DESK + " target_wait {seconds: 9} types {name: 'billing'}");

    assertThat(two.admin().listDesks(parse(ListDesksRequest.class, "")).getDesksList())
        .containsExactly(updated);
    two.create(
        "name: 'e' ephemeral: true types ["
            + IntStream.range(0, 100).mapToObj(i -> "{name: 't" + i + "'}").collect(joining(","))
            + "]");
    assertThat(two.snapshot().getTypes(0).getWaiting()).isEqualTo(4_000);
  }

  private TestServer replica(int... ports) {
    return open(new TestServer(Store.onPostgres(url(ports), null)));
  }

  private static String url(int... ports) {
    return IntStream.of(ports)
        .mapToObj(port -> "127.0.0.1:" + port)
        .collect(joining(",", "jdbc:postgresql://", "/postgres?user=postgres"));
  }

  private <T extends AutoCloseable> T open(T resource) {
    opened.push(resource);
    return resource;
  }

  private static List<String> tasks(TestServer server) {
    return server
        .admin()
        .listDecisions(parse(ListDecisionsRequest.class, "desk: 'd'"))
        .getDecisionsList()
        .stream()
        .map(it -> it.getTask().getId())
        .toList();
  }

  private static long connections() {
    return number("SELECT count(*) FROM pg_stat_activity WHERE application_name = 'tandem'");
  }

  private static void configure(String setting) {
    sql("ALTER SYSTEM SET " + setting);
    sql("SELECT pg_reload_conf()");
  }

  private static void sql(String statements) {
    try (Connection connection = postgres.getPostgresDatabase().getConnection()) {
      connection.createStatement().execute(statements);
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  private static long number(String query) {
    try (Connection connection = postgres.getPostgresDatabase().getConnection();
        ResultSet row = connection.createStatement().executeQuery(query)) {
      row.next();
      return row.getLong(1);
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }
}
