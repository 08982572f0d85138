package dev.tandem.store;

import static java.lang.System.Logger.Level.WARNING;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * Undoes what release 0.2.0 could leave in a SQLite file on a full disk: the first statements of a
 * turn, which move a desk's base and head, without the entry that they point to. Such a turn was
 * never answered, and its desk took no turn after it, so nothing that was acknowledged is lost.
 *
 * <p>Anything else stays damage: a gap, a wrong checksum, or a head more than one entry ahead.
 */
final class TornTurns {
  static final int FORMAT = 2;

  private static final System.Logger LOG = System.getLogger(TornTurns.class.getName());

  private static final String HEAD_IS_TORN =
      " WHERE head - 1 = (SELECT coalesce(max(sequence), 0) FROM tandem_entries WHERE desk = id)";

  private static final String OLDEST_CHECKPOINT =
      "(SELECT min(sequence) FROM tandem_entries WHERE desk = id AND checkpoint)";

  private TornTurns() {}

  /** Shows one connection the heads as they will be, without writing to the store. */
  static void preview(Session session) throws SQLException {
    Schema.execute(
        session.connection,
        "CREATE TEMP TABLE tandem_heads AS SELECT * FROM main.tandem_heads",
        "CREATE INDEX temp.heads_by_id ON tandem_heads (id)");
    undo(session);
  }

  static void mend(Session session, Store store) throws SQLException {
    List<String> desks = new ArrayList<>();
    try (ResultSet rows =
        session.prepare("SELECT name FROM tandem_heads" + HEAD_IS_TORN).executeQuery()) {
      while (rows.next()) {
        desks.add(rows.getString(1));
      }
    }
    undo(session);
    session.connection.commit();
    if (!desks.isEmpty()) {
      LOG.log(
          WARNING,
          "Mended %s: undid the last turn at %s, which a full disk cut short before it was answered"
              .formatted(store, desks));
    }
  }

  /** Reading may start at any checkpoint that is still there, so a base can always move back. */
  private static void undo(Session session) throws SQLException {
    Schema.execute(
        session.connection,
        "UPDATE tandem_heads SET base = %s WHERE base > %1$s".formatted(OLDEST_CHECKPOINT),
        "DELETE FROM tandem_heads" + HEAD_IS_TORN + " AND head = 1",
        "UPDATE tandem_heads SET head = head - 1" + HEAD_IS_TORN);
  }
}
