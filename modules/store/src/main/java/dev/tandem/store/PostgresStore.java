package dev.tandem.store;

import java.sql.Array;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGStatement;

/**
 * A PostgreSQL database that any number of servers share. They take turns at a desk through
 * transaction-scoped advisory locks, so each decides on the latest state and none has to undo.
 */
final class PostgresStore implements Store, Dialect {
  /** The first halves of Tandem's advisory lock keys: "Tand" in ASCII, and the next number. */
  private static final int DESK_LOCKS = 0x54616e64;

  private static final int SCHEMA_LOCK = DESK_LOCKS + 1;

  /** Not a lock but a notice, in the one place where other sessions see it before the commit. */
  private static final int NEEDS_SECONDS = DESK_LOCKS + 2;

  private static final String LOCK_TIMED_OUT = "55P03";
  private static final int LOCK_TRIES = 20;
  private static final int REPLY_MILLIS = 4_000;
  private static final int BYTES_PER_MILLI = 1_000;

  // Two statements, so that the heads are read after the locks are won.
  private static final String LOCK =
      "SELECT pg_advisory_xact_lock(%d, key) FROM unnest(?::int[]) AS key;".formatted(DESK_LOCKS)
          + HEADS
          + " WHERE d.name = ANY (?::text[])";

  /**
   * A server that is paused or cut off in mid-turn would hold its desks for ever. Ending its
   * session rolls the turn back, which is safe: none of its calls has been answered. One that is
   * sending a large entry looks just as silent, so it gets the time that it has asked for.
   */
  private static final String END_STALLED_TURNS =
      """
      SELECT pg_terminate_backend(pid) FROM pg_stat_activity holder
      WHERE datname = current_database() AND wait_event_type = 'Client'
        AND state_change < clock_timestamp() - interval '1 second' * (
          SELECT 2 + coalesce(max(objid::bigint), 0) FROM pg_locks
          WHERE pid = holder.pid AND locktype = 'advisory' AND objsubid = 2 AND classid = %d)
        AND pid IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND granted
                    AND objsubid = 2 AND classid = %d AND objid::bigint = ANY (?::int[]))
      """
          .formatted(NEEDS_SECONDS, DESK_LOCKS);

  /**
   * A commit that was given up on goes on waiting, for a synchronous standby or a stalled disk, and
   * keeps its connection. Ending it would reveal what the standby lacks, and another commit would
   * only wait beside it, so no new session starts until it is over.
   */
  private static final String STUCK_COMMITS =
      """
      SELECT count(*) FROM pg_stat_activity
      WHERE datname = current_database() AND usename = session_user
        AND application_name = current_setting('application_name') AND state = 'active'
        AND query = 'COMMIT' AND state_change < clock_timestamp() - interval '3 seconds'
      """;

  /** The lightest write that a commit must wait for. It adds no row and blocks nobody. */
  private static final String CONFIRM = "SELECT version FROM tandem_format FOR KEY SHARE";

  private static final String IS_SMALL =
      "SELECT (pg_total_relation_size('tandem_desk_entries') <= %d)::int"
          .formatted(Schema.CHECKED_BYTES);

  private final String url;
  private final Properties properties = new Properties();

  private PostgresStore(String url, @Nullable String password) {
    this.url = url;
    // The URL's own parameters override these.
    properties.setProperty("ApplicationName", "tandem");
    properties.setProperty("connectTimeout", "2");
    properties.setProperty("socketTimeout", "4");
    properties.setProperty("tcpKeepAlive", "true");
    // Of several hosts, the one that takes writes now, whatever each was a moment ago.
    properties.setProperty("targetServerType", "primary");
    properties.setProperty("hostRecheckSeconds", "0");
    if (password != null) {
      properties.setProperty("password", password);
    }
  }

  static PostgresStore open(String url, @Nullable String password) {
    // The driver would log such a URL whole, password and all.
    if (!url.matches("jdbc:postgresql://[^/@?]+/[^/?]*(\\?.*)?")) {
      throw new StoreException(
          "a store's URL looks like jdbc:postgresql://HOST:PORT/DATABASE?user=NAME", null);
    }
    PostgresStore store = new PostgresStore(url, password);
    try (Connection connection = store.connect()) {
      store.migrate(connection);
    } catch (SQLException e) {
      throw new StoreException("cannot open " + store + ": " + Schema.firstLine(e), e);
    }
    return store;
  }

  @Override
  public Connection connect() throws SQLException {
    // Not getConnection, whose errors quote the URL.
    Connection connection = DriverManager.getDriver(url).connect(url, properties);
    if (connection == null) {
      throw new SQLException("the driver does not accept the URL");
    }
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          """
          SET default_transaction_isolation = 'read committed';
          SET lock_timeout = '250ms';
          SET idle_in_transaction_session_timeout = '60s';
          SET tcp_keepalives_idle = 30;
          SET tcp_keepalives_interval = 10;
          SET tcp_keepalives_count = 3;
          SELECT set_config('synchronous_commit', 'on', false)
          WHERE current_setting('synchronous_commit') = 'off'
          """);
      if (number(statement, STUCK_COMMITS) > 0) {
        throw new SQLException(
            "an earlier commit has not finished; is a synchronous standby away?");
      }
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  @Override
  public Map<String, Head> lock(Session session, Collection<String> names) throws SQLException {
    Connection connection = session.connection;
    // In one order on every server, so that two turns cannot deadlock.
    Object[] sorted = names.stream().map(PostgresStore::lockKey).sorted().toArray();
    Array keys = connection.createArrayOf("int4", sorted);
    Array texts = connection.createArrayOf("text", names.toArray());
    for (int tries = 1; ; tries++) {
      try {
        PreparedStatement lock = session.bind(LOCK, keys, texts);
        lock.execute();
        lock.getMoreResults();
        return Dialect.readHeads(lock.getResultSet());
      } catch (SQLException e) {
        if (!LOCK_TIMED_OUT.equals(e.getSQLState()) || tries == LOCK_TRIES) {
          throw e;
        }
        connection.rollback();
        session.bind(END_STALLED_TURNS, keys).executeQuery().close();
        connection.commit();
      }
    }
  }

  @Override
  public void confirm(Session session) throws SQLException {
    try (ResultSet row = session.prepare(CONFIRM).executeQuery()) {
      if (!row.next() || row.getInt(1) != FORMAT) {
        throw new SQLException("the store no longer has format " + FORMAT + "; upgrade Tandem");
      }
    }
  }

  /** The driver would fetch text for a statement's first few uses, at twice the size. */
  @Override
  public void expectFacts(PreparedStatement query) throws SQLException {
    query.unwrap(PGStatement.class).setPrepareThreshold(-1);
  }

  /** A silent database is given up on quickly, but a large checkpoint gets the time it needs. */
  @Override
  public void expectBytes(Connection connection, long bytes) throws SQLException {
    int millis = (int) (bytes / BYTES_PER_MILLI);
    if (millis >= 1_000) {
      try (Statement statement = connection.createStatement()) {
        statement.execute(
            "SELECT pg_advisory_xact_lock_shared(%d, %d)".formatted(NEEDS_SECONDS, millis / 1_000));
      }
    }
    connection.setNetworkTimeout(Runnable::run, REPLY_MILLIS + millis);
  }

  @Override
  public boolean isShared() {
    return true;
  }

  @Override
  public int concurrency() {
    return 4;
  }

  @Override
  public int partition(String name) {
    return lockKey(name) % concurrency();
  }

  @Override
  public Journal journal() {
    return new Journal(this);
  }

  @Override
  public String toString() {
    return url.replaceFirst("\\?.*", "");
  }

  /** Under a lock, so that replicas which start together create or migrate the tables once. */
  void migrate(Connection connection) throws SQLException {
    Session session = new Session(connection);
    connection.setNetworkTimeout(Runnable::run, 90_000);
    try (Statement statement = connection.createStatement()) {
      // Longer than a stalled turn can last.
      statement.execute("SET LOCAL lock_timeout = '80s'");
      statement.execute("SELECT pg_advisory_xact_lock(" + SCHEMA_LOCK + ", 0)");
      boolean empty = number(statement, "SELECT count(to_regclass('tandem_format'))") == 0;
      if (empty) {
        Schema.createFormatOne(connection, "BYTEA");
        // Compressing a checkpoint would hold its desk's lock for longer than writing it does.
        statement.execute("ALTER TABLE tandem_journal ALTER facts SET STORAGE EXTERNAL");
        statement.execute("CREATE TABLE tandem_format AS SELECT 1 AS version");
      }
      int format = number(statement, "SELECT max(version) FROM tandem_format");
      Schema.requireReadable(this, format);
      if (format < FORMAT) {
        Schema.upgrade(connection, format, "BYTEA");
        // Or the old replicas would be shut out of a store on which no new one can start.
        JournalPage.checkAll(session, this);
        statement.execute("UPDATE tandem_format SET version = " + FORMAT);
      } else if (number(statement, IS_SMALL) == 1) {
        JournalPage.checkAll(session, this);
      }
      if (number(statement, "SELECT count(to_regclass('tandem_desk_summaries'))") == 0) {
        SummaryTable.create(connection, "BYTEA");
      }
      connection.commit();
      if (format < FORMAT && !empty) {
        Schema.logMigration(this, format);
      }
    } catch (DamagedJournalException e) {
      throw Schema.damaged(this, Schema.firstLine(e), e);
    }
  }

  /** Every release must derive the same key, or their replicas would not exclude each other. */
  private static int lockKey(String name) {
    return name.hashCode() >>> 1;
  }

  private static int number(Statement statement, String query) throws SQLException {
    try (ResultSet row = statement.executeQuery(query)) {
      row.next();
      return row.getInt(1);
    }
  }
}
