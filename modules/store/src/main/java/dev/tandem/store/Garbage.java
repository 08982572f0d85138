package dev.tandem.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Deletes the entries that are before their desks' bases, in slices that keep no call waiting long.
 */
final class Garbage {
  private static final String FIND =
      """
      SELECT name, id FROM tandem_desk_heads
      WHERE base > (SELECT min(sequence) FROM tandem_desk_entries WHERE desk = id)
      """;

  // The base is read here and never remembered, because a failover can move it back.
  private static final String DELETE_SLICE =
      """
      DELETE FROM tandem_desk_entries WHERE desk = ? AND sequence <= (
        WITH sizes AS (
          SELECT sequence, length(facts) AS bytes FROM tandem_desk_entries
          WHERE desk = ? AND sequence < (SELECT base FROM tandem_desk_heads WHERE id = ?)
          ORDER BY sequence LIMIT %d),
        totals AS (
          SELECT sequence, sum(bytes) OVER (ORDER BY sequence) - bytes AS bytes_before FROM sizes)
        SELECT max(sequence) FROM totals WHERE bytes_before < %d)
      """;
  private static final String DELETE_FEW = String.format(Locale.ROOT, DELETE_SLICE, 32, 250_000);
  private static final String DELETE_MANY =
      String.format(Locale.ROOT, DELETE_SLICE, 1_000, 4_000_000);

  /** The names of the desks that may have such entries, by id. */
  private final Map<Long, String> desks = new LinkedHashMap<>();

  boolean isEmpty() {
    return desks.isEmpty();
  }

  void add(long desk, String name) {
    desks.put(desk, name);
  }

  void find(Session session, Predicate<String> names) throws SQLException {
    try (ResultSet rows = session.prepare(FIND).executeQuery()) {
      while (rows.next()) {
        if (names.test(rows.getString(1))) {
          add(rows.getLong(2), rows.getString(1));
        }
      }
    }
  }

  /** For a commit that adds an entry to this desk. It takes at least one, and so keeps up. */
  void deleteFew(Session session, long desk) throws SQLException {
    if (desks.containsKey(desk)) {
      delete(session, DELETE_FEW, desk);
    }
  }

  /** For an idle moment. Says whether the first desk had anything left to delete. */
  boolean deleteMany(Session session, Dialect dialect) throws SQLException {
    Map.Entry<Long, String> desk = desks.entrySet().iterator().next();
    // Turns delete the same rows, and can end a stalled session only if it has the desk's lock.
    dialect.lock(session, List.of(desk.getValue()));
    return delete(session, DELETE_MANY, desk.getKey());
  }

  private boolean delete(Session session, String slice, long desk) throws SQLException {
    boolean any = session.bind(slice, desk, desk, desk).executeUpdate() > 0;
    if (!any) {
      desks.remove(desk);
    }
    return any;
  }
}
