package dev.tandem.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Deletes the entries that are before their desks' bases, and the events that are under their
 * floors, in slices that keep no call waiting long.
 *
 * <p>An idle server takes large slices and a busy one small slices, ten times a second. So events
 * go at up to 5 MB a second, or 1 MB on a busy server.
 */
final class Garbage {
  /** Stands for the name of a desk that has been deleted. No desk has it. */
  static final String GONE = "";

  private static final String FIND =
      """
      SELECT name, id FROM tandem_desk_heads
      WHERE base > (SELECT min(sequence) FROM tandem_desk_entries WHERE desk = id)
      UNION ALL
      SELECT coalesce(name, ''), f.sequence
      FROM tandem_desk_history f LEFT JOIN tandem_desk_heads ON id = f.sequence
      WHERE f.desk = %s AND (id IS NULL
        OR f.written_at >= (SELECT min(sequence) FROM tandem_desk_history WHERE desk = f.sequence))
      """
          .formatted(History.FLOORS);

  // The base is read here and never remembered, because a failover can move it back.
  @SuppressWarnings("InlineFormatString") // Too long to read inside its call.
  private static final String DELETE_ENTRIES =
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

  // So is the floor.
  private static final String DELETE_EVENTS =
      """
      DELETE FROM tandem_desk_history WHERE desk = ? AND sequence <= (
        SELECT CASE WHEN slice < floor THEN slice ELSE floor END FROM (
          SELECT min(sequence) + ? AS slice, %s AS floor
          FROM tandem_desk_history WHERE desk = ?) ends)
      """
          .formatted(History.FLOOR);

  private static final String DELETE_FLOOR =
      """
      DELETE FROM tandem_desk_history WHERE desk = %s AND sequence = ?
        AND NOT EXISTS (SELECT 1 FROM tandem_desk_heads WHERE id = ?)
      """
          .formatted(History.FLOORS);

  /** How much is deleted at once. */
  enum Slice {
    SMALL(32, 250_000, 128_000),
    LARGE(1_000, 4_000_000, 500_000);

    private final String deleteEntries;
    private final long eventBytes;

    Slice(int entries, int factBytes, long eventBytes) {
      this.deleteEntries = String.format(Locale.ROOT, DELETE_ENTRIES, entries, factBytes);
      this.eventBytes = eventBytes;
    }
  }

  /** The names of the desks that may have such rows, by id. */
  private final Map<Long, String> desks = new LinkedHashMap<>();

  private boolean deletedAny;

  boolean isEmpty() {
    return desks.isEmpty();
  }

  void add(long desk, String name) {
    desks.put(desk, name);
  }

  /** Whether anything has been deleted since this was last asked. */
  boolean takeDeletedAny() {
    boolean any = deletedAny;
    deletedAny = false;
    return any;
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

  /**
   * For a commit that adds an entry and so many bytes of events to this desk. It takes more of each
   * than that, and so keeps up.
   */
  void deleteFew(Session session, long desk, long addedEvents) throws SQLException {
    if (desks.containsKey(desk)) {
      delete(session, desk, Slice.SMALL, 2 * addedEvents);
    }
  }

  /** For a transaction of its own. Says whether the first desk had anything left to delete. */
  boolean deleteNext(Session session, Dialect dialect, Slice slice) throws SQLException {
    Map.Entry<Long, String> desk = desks.entrySet().iterator().next();
    // Turns delete the same rows, and can end a stalled session only if it has the desk's lock.
    dialect.lock(session, List.of(desk.getValue()));
    return delete(session, desk.getKey(), slice, 0);
  }

  private boolean delete(Session session, long desk, Slice slice, long moreEvents)
      throws SQLException {
    long bytes = slice.eventBytes + moreEvents;
    int rows =
        session.bind(slice.deleteEntries, desk, desk, desk).executeUpdate()
            + session.bind(DELETE_EVENTS, desk, bytes, desk, desk).executeUpdate();
    if (rows == 0 && GONE.equals(desks.remove(desk))) {
      rows = session.bind(DELETE_FLOOR, desk, desk).executeUpdate();
    }
    deletedAny |= rows > 0;
    return rows > 0;
  }
}
