package dev.tandem.deploy.faults;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** Two replicas and their database, wired together. */
final class Cluster implements AutoCloseable {
  final Database database;
  final List<Replica> replicas;

  Cluster(Path folder) throws IOException {
    database = new Database(folder);
    // One keeps its copies, which a failover can outdate, and the other is forever loading them.
    replicas =
        List.of(new Replica("replica-a", 1, 1_000, folder), new Replica("replica-b", 2, 8, folder));
  }

  void start() throws Exception {
    database.start();
    route();
    for (Replica replica : replicas) {
      replica.start();
    }
  }

  Replica other(Replica replica) {
    return replicas.get(1 - replicas.indexOf(replica));
  }

  /** Leads the replicas' addresses to where the database servers now are. */
  void route() throws IOException {
    route(database.failovers(), database.primary().port(), database.standby().port());
  }

  /**
   * Promotes the standby out of the replicas' sight, then moves them to it all at once. If the old
   * primary is still up, they see broken connections and no outage at all.
   *
   * @return a time after the old primary's last answer and before the new one's first
   */
  Instant failOver() throws IOException {
    route(database.failovers(), database.primary().port(), Link.NOWHERE);
    database.standby().promote();
    replicas.forEach(replica -> replica.setSilent(true));
    Instant moment = Time.now();
    route(database.failovers() + 1, database.standby().port(), Link.NOWHERE);
    replicas.forEach(replica -> replica.setSilent(false));
    return moment;
  }

  /** Discards the old primary after a failover, and gives the new one a standby. */
  void replaceStandby() throws Exception {
    database.retirePrimary();
    database.addStandby();
    route();
  }

  @Override
  public void close() throws IOException {
    try (database) {
      for (Replica replica : replicas) {
        replica.close();
      }
    }
  }

  private void route(int failovers, int primary, int standby) throws IOException {
    for (Replica replica : replicas) {
      replica.route(failovers, primary, standby);
    }
  }
}
