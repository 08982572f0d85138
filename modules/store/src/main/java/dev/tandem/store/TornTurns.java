package dev.tandem.store;

import static java.lang.System.Logger.Level.WARNING;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/**
 * Undoes what release 0.2.0 could leave in a SQLite file on a full disk: the first statements of a
 * turn, which move a desk's base and head, without the entry that they point to. Such a turn was
 * never answered, and its desk took no turn after it, so nothing that was acknowledged is lost.
 *
 * <p>Anything else stays damage: a gap, a wrong checksum, or a head more than one entry ahead. So
 * does the same state in any other format.
 */
final class TornTurns {
  private static final System.Logger LOG = System.getLogger(TornTurns.class.getName());

  private static final String HEAD_IS_TORN =
      " WHERE head - 1 = (SELECT coalesce(max(sequence), 0) FROM tandem_desk_entries WHERE desk = id)";

  private static final String OLDEST_CHECKPOINT =
      "(SELECT min(sequence) FROM tandem_desk_entries WHERE desk = id AND checkpoint)";

  private TornTurns() {}

  /** Mends the tables of a store that had this format, and names the desks that were torn. */
  static List<String> undo(Connection connection, int format) throws SQLException {
    List<String> desks = new ArrayList<>();
    if (format != 2) {
      return desks;
    }
    try (Statement statement = connection.createStatement();
        ResultSet rows =
            statement.executeQuery("SELECT name FROM tandem_desk_heads" + HEAD_IS_TORN)) {
      while (rows.next()) {
        desks.add(rows.getString(1));
      }
    }
    Schema.execute(
        connection,
        // Reading may start at any checkpoint that is still there, so a base can always move back.
        "UPDATE tandem_desk_heads SET base = %s WHERE base > %1$s".formatted(OLDEST_CHECKPOINT),
        "DELETE FROM tandem_desk_heads" + HEAD_IS_TORN + " AND head = 1",
        "UPDATE tandem_desk_heads SET head = head - 1" + HEAD_IS_TORN);
    return desks;
  }

  static void log(Store store, List<String> desks) {
    if (!desks.isEmpty()) {
      LOG.log(
          WARNING,
          "Mended %s: undid the last turn at %s, which a full disk cut short before it was answered"
              .formatted(store, desks));
    }
  }
}
