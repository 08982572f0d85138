package dev.tandem.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PostgresStoreTest extends StoreContract {
  private static final String WIPE = "DROP SCHEMA public CASCADE; CREATE SCHEMA public";
  private static EmbeddedPostgres postgres;

  @BeforeAll
  static void startPostgres() throws IOException {
    postgres = EmbeddedPostgres.start();
  }

  @AfterAll
  static void stopPostgres() throws IOException {
    postgres.close();
  }

  @AfterEach
  void wipe() throws SQLException {
    journal.close();
    execute(WIPE);
  }

  private static String url() {
    return postgres.getJdbcUrl("postgres", "postgres");
  }

  @Override
  Store open() {
    return Store.onPostgres(url(), null);
  }

  @Override
  Connection connectDirectly() throws SQLException {
    return DriverManager.getConnection(url());
  }

  @Override
  String setFormat(int format) {
    return "UPDATE tandem_format SET version = " + format;
  }

  @Override
  long format() throws SQLException {
    return number("SELECT version FROM tandem_format");
  }

  /** Aborting closes the socket with no goodbye, which is all that the database sees of a kill. */
  @Override
  boolean dieMigrating(int steps) throws SQLException {
    PostgresStore dialect = (PostgresStore) store;
    Doomed.Death death =
        real -> {
          real.abort(Runnable::run);
          throw new CancellationException();
        };
    try (Connection connection = new Doomed(steps, death).watch(dialect.connect())) {
      dialect.migrate(connection);
    } catch (CancellationException e) {
      return true;
    }
    return false;
  }

  private void startSixReplicas() {
    ExecutorService threads = Executors.newCachedThreadPool();
    List<CompletableFuture<Store>> replicas =
        IntStream.range(0, 6)
            .mapToObj(i -> CompletableFuture.supplyAsync(this::open, threads))
            .toList();
    replicas.forEach(CompletableFuture::join);
    threads.shutdown();
  }

  @Test
  void replicasThatStartTogetherCreateTheTablesOnce() throws SQLException {
    wipe();
    startSixReplicas();

    assertThat(journal.count()).isZero();
  }

  @Test
  void replicasThatStartTogetherMigrateOnce() throws SQLException {
    downgrade(2);
    startSixReplicas();

    assertThat(textsAfter(NOTHING_READ)).containsExactly("start");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  @Timeout(120)
  void aMigrationKeepsAnOldReplicasTurnAndThenShutsItOut(int format) throws Exception {
    downgrade(format);
    try (Session old = new Session(connectDirectly())) {
      old.prepare("SELECT head FROM " + oldHeads(format)).execute();
      CompletableFuture<Store> migration = CompletableFuture.supplyAsync(this::open);
      while (number("SELECT count(*) FROM pg_locks WHERE NOT granted") == 0) {
        Thread.sleep(5);
      }

      Entry two = entry(2, false, "two");
      old.prepare("UPDATE " + oldHeads(format) + " SET head = 2").execute();
      old.bind(
              "INSERT INTO " + oldEntries(format) + " VALUES (7, 2, false, ?, ?)",
              two.at().checksum(),
              two.facts())
          .execute();
      old.connection.commit();
      migration.join();
      assertThatThrownBy(() -> old.prepare("SELECT head FROM " + oldHeads(format)).execute())
          .hasMessageContaining("does not exist");
    }

    assertThat(textsAfter(NOTHING_READ)).containsExactly("start", "two");
  }

  @Test
  void aSweepTakesItsDesksLockAndEndsAStalledHolder() throws SQLException {
    growAndCheckpoint(100, 1);
    try (Journal stalled = store.journal()) {
      stalled.lock(List.of("support"));

      journal.sweep();
      assertThatThrownBy(stalled::count).isInstanceOf(StoreException.class);
    }
    assertThat(number("SELECT count(*) FROM tandem_desk_entries")).isOne();
  }

  @Test
  void aWriterWaitsItsTurnAndThenSeesTheOthersCommit() throws InterruptedException {
    journal.lock(List.of("support"));
    try (Journal other = store.journal()) {
      CompletableFuture<Map<String, Head>> waiting =
          CompletableFuture.supplyAsync(() -> other.lock(List.of("support")));
      Thread.sleep(400);
      journal.commit(List.of(facts(2, "two")));

      assertThat(waiting.join()).isEqualTo(Map.of("support", at(2, "two")));
    }
  }

  @Test
  void aStalledWriterLosesItsTurnAndCannotCommitAfterwards() {
    journal.lock(List.of("support"));
    try (Journal other = store.journal()) {
      other.lock(List.of("support"));
      other.commit(List.of(facts(2, "winner")));
    }

    assertThatThrownBy(() -> journal.commit(List.of(facts(2, "stalled"))))
        .isInstanceOf(StoreException.class);
    assertThat(textsAfter(NOTHING_READ)).containsExactly("start", "winner");
  }

  @Test
  void aWriterWhoIsSendingALargeEntryIsNotTakenForStalled() throws SQLException {
    PostgresStore dialect = (PostgresStore) store;
    try (Session sender = new Session(dialect.connect())) {
      dialect.lock(sender, List.of("support"));
      dialect.expectBytes(sender.connection, 60_000_000);

      assertThatThrownBy(() -> journal.lock(List.of("support")))
          .hasMessageContaining("lock timeout");
      assertThat(sender.connection.isValid(60)).isTrue();
    }
  }

  @Test
  void aRunningServerNoticesThatTheFormatHasChanged() throws SQLException {
    journal.probe();
    execute(setFormat(4));

    assertThatThrownBy(journal::probe).hasMessageContaining("no longer has format 3");
  }

  @Test
  void noErrorQuotesThePassword() {
    String noSuchDatabase = postgres.getJdbcUrl("postgres", "missing") + "&password=hunter2";
    for (String url : List.of(noSuchDatabase, "jdbc:postgresql://me:hunter2@localhost/db")) {
      assertThatThrownBy(() -> Store.onPostgres(url, null))
          .isInstanceOf(StoreException.class)
          .hasMessageNotContaining("hunter2");
    }
  }
}
