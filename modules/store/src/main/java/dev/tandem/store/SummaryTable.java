package dev.tandem.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The table of {@link StoredSummary} rows. They are not in the table of heads, whose rows every
 * commit rewrites.
 */
final class SummaryTable {
  private static final int NAMES_AT_ONCE = 100;

  private static final String JOINED =
      " FROM tandem_desk_heads d LEFT JOIN tandem_desk_summaries s ON s.desk = d.id WHERE ";
  private static final String READ =
      "SELECT d.name, s.settings, d.head - s.head, s.taken_at, s.due_at, s.brief,"
          + " CASE WHEN ? THEN s.figures END"
          + JOINED
          + "d.name IN (?"
          + ", ?".repeat(NAMES_AT_ONCE - 1)
          + ")";
  private static final String DUE =
      "SELECT d.name"
          + JOINED
          + "s.desk IS NULL OR s.due_at <= ? OR s.taken_at > ?"
          + " OR (s.head <> d.head AND s.taken_at <= ?) ORDER BY coalesce(s.due_at, 0)";
  private static final String SET_SETTINGS =
      "INSERT INTO tandem_desk_summaries (desk, settings) VALUES (?, ?)"
          + " ON CONFLICT (desk) DO UPDATE SET settings = excluded.settings";
  private static final String SET_FIGURES =
      "UPDATE tandem_desk_summaries SET head = ?, taken_at = ?, due_at = ?, brief = ?, figures = ?"
          + " WHERE desk = ?";

  /** Figures from further ahead than this were dated by a wrong clock. */
  private static final long SKEW_MILLIS = Duration.ofMinutes(10).toMillis();

  private SummaryTable() {}

  static void create(Connection connection, String binaryType) throws SQLException {
    Schema.execute(
        connection,
        """
        CREATE TABLE IF NOT EXISTS tandem_desk_summaries (
          desk BIGINT NOT NULL UNIQUE,
          head BIGINT NOT NULL DEFAULT 0,
          taken_at BIGINT NOT NULL DEFAULT 0,
          due_at BIGINT NOT NULL DEFAULT 0,
          settings BYTES NOT NULL,
          brief BYTES,
          figures BYTES)
        """
            .replace("BYTES", binaryType));
  }

  static void write(Session session, Write.Summary summary) throws SQLException {
    Head at = summary.at();
    session.bind(SET_SETTINGS, at.deskId(), summary.settings()).executeUpdate();
    StoredSummary.Figures it = summary.figures();
    if (it != null) {
      session
          .bind(
              SET_FIGURES,
              at.sequence(),
              it.takenAt(),
              it.dueAt(),
              it.brief(),
              it.full(),
              at.deskId())
          .executeUpdate();
    }
  }

  static void delete(Session session, long desk) throws SQLException {
    session.bind("DELETE FROM tandem_desk_summaries WHERE desk = ?", desk).executeUpdate();
  }

  static Map<String, StoredSummary> read(Session session, List<String> names, boolean full)
      throws SQLException {
    Map<String, StoredSummary> found = new HashMap<>();
    for (int first = 0; first < names.size(); first += NAMES_AT_ONCE) {
      PreparedStatement read = session.bind(READ, full);
      for (int i = 0; i < NAMES_AT_ONCE; i++) {
        read.setString(2 + i, names.get(Math.min(first + i, names.size() - 1)));
      }
      try (ResultSet row = read.executeQuery()) {
        while (row.next()) {
          boolean current = row.getLong(3) == 0 && !row.wasNull();
          var figures =
              new StoredSummary.Figures(
                  row.getLong(4), row.getLong(5), bytes(row, 6), bytes(row, 7));
          found.put(row.getString(1), new StoredSummary(bytes(row, 2), current, figures));
        }
      }
    }
    return found;
  }

  static List<String> due(Session session, long now, long lag) throws SQLException {
    return Dialect.readNames(session.bind(DUE, now, now + SKEW_MILLIS, now - lag).executeQuery());
  }

  private static byte[] bytes(ResultSet row, int column) throws SQLException {
    return Objects.requireNonNullElse(row.getBytes(column), new byte[0]);
  }
}
