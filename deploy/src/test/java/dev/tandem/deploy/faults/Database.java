package dev.tandem.deploy.faults;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A PostgreSQL primary and its standby, which is synchronous unless a fault says otherwise. */
final class Database implements AutoCloseable {
  private static final String SESSIONS = "FROM pg_stat_activity WHERE usename = 'tandem'";
  private static final String WAITING = SESSIONS + " AND wait_event = 'SyncRep'";

  private final Path folder;
  private final Link replication = new Link();

  /** The primary, and then its standby if it has one. */
  private final List<Postgres> servers = new ArrayList<>();

  private int failovers;

  Database(Path folder) throws IOException {
    this.folder = folder;
  }

  /** The URL by which Tandem, as an ordinary role, reaches the database at any of these ports. */
  static String url(List<Integer> ports) {
    List<String> hosts = ports.stream().map(port -> "127.0.0.1:" + port).toList();
    return "jdbc:postgresql://" + String.join(",", hosts) + "/postgres?user=tandem";
  }

  void start() throws Exception {
    addServer().initialise();
    primary().start();
    primary().query("CREATE ROLE tandem LOGIN; GRANT CREATE ON SCHEMA public TO tandem");
    addStandby();
  }

  Postgres primary() {
    return servers.get(0);
  }

  Postgres standby() {
    return servers.get(1);
  }

  int failovers() {
    return failovers;
  }

  /** The copy is made before the primary turns synchronous, so once promoted it waits for none. */
  void addStandby() throws Exception {
    replication.leadTo(primary().port());
    addServer().copyFrom(replication.port());
    standby().start();
    setStandbyNames("*");
    restoreReplication();
  }

  void cutReplication() throws IOException {
    replication.leadTo(Link.NOWHERE);
  }

  /** Returns once the standby has every commit so far, and later ones wait for it. */
  void restoreReplication() throws Exception {
    replication.leadTo(primary().port());
    String synchronous = "SELECT count(*) FROM pg_stat_replication WHERE sync_state = 'sync'";
    Time.await("the standby to connect", () -> primary().query(synchronous) > 0);
    // It is the checkpointer that tells sessions to wait, once it has read the setting.
    primary().query("CHECKPOINT");
    primary().query("CREATE TABLE barrier (); DROP TABLE barrier");
  }

  void turnAsynchronous() throws SQLException {
    setStandbyNames("");
  }

  /** Discards the primary, whose standby has been promoted. */
  void retirePrimary() throws IOException {
    servers.remove(0).close();
    failovers++;
  }

  /** Ends up to that many of Tandem's sessions, and says how many. */
  long terminateSessions(int most, int salt) throws SQLException {
    return terminate(SESSIONS + " ORDER BY hashint4(pid + %d) LIMIT %d".formatted(salt, most));
  }

  /** Such a commit stands on the primary, and others can read it, though no standby has it. */
  long terminateWaitingCommits() throws SQLException {
    return terminate(WAITING);
  }

  void awaitWaitingCommit() throws Exception {
    Time.await(
        "a commit to wait for the standby",
        () -> primary().query("SELECT count(*) " + WAITING) > 0);
  }

  /** How many desks have had their journals shortened. */
  long checkpointedDesks() throws SQLException {
    return primary()
        .query("SELECT count(*) FROM tandem_desk_entries WHERE checkpoint AND sequence > 1");
  }

  @Override
  public void close() throws IOException {
    replication.close();
    for (Postgres server : servers) {
      server.close();
    }
  }

  private Postgres addServer() throws IOException {
    Postgres server = new Postgres(folder.resolve("postgres-" + (failovers + servers.size())));
    servers.add(server);
    return server;
  }

  private void setStandbyNames(String names) throws SQLException {
    primary().query("ALTER SYSTEM SET synchronous_standby_names = '" + names + "'");
    primary().query("SELECT pg_reload_conf()::int");
  }

  private long terminate(String sessions) throws SQLException {
    return primary()
        .query(
            "SELECT count(*) FILTER (WHERE pg_terminate_backend(pid)) FROM (SELECT pid %s) AS s"
                .formatted(sessions));
  }
}
