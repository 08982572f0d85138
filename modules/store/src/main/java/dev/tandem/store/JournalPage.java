package dev.tandem.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * The next few entries that a copy of a desk lacks, checked and in order. They follow on from the
 * copy's head if the journal has that very entry at or after its base, and otherwise start again
 * from the base.
 *
 * @param fromBase whether they start again, so that the copy must be thrown away
 * @param last whether they reach the journal's head, or the desk is gone
 */
public record JournalPage(List<Entry> entries, boolean fromBase, boolean last) {
  static final int BYTES = 2 << 20;

  // One statement, so that all of it is of one moment even without the lock. The database adds up
  // the sizes, so no more than a page of facts ever crosses the network or is held in memory.
  private static final String SELECT =
      """
      WITH desk AS (SELECT id, head, base FROM tandem_desk_heads WHERE id = ?),
      known AS (
        SELECT coalesce(max(sequence), 0) AS sequence FROM tandem_desk_entries
        WHERE desk = ? AND sequence = ? AND checksum = ? AND sequence >= (SELECT base FROM desk)),
      wanted AS (
        SELECT CASE sequence WHEN 0 THEN (SELECT base FROM desk) ELSE sequence + 1 END AS sequence
        FROM known),
      sizes AS (
        SELECT sequence, length(facts) AS bytes FROM tandem_desk_entries
        WHERE desk = ? AND sequence >= (SELECT sequence FROM wanted) ORDER BY sequence LIMIT 4096),
      totals AS (
        SELECT sequence, sum(bytes) OVER so_far AS bytes, count(*) OVER so_far AS entries
        FROM sizes WINDOW so_far AS (ORDER BY sequence))
      SELECT d.head, (SELECT sequence FROM known), j.sequence, j.checkpoint, j.checksum, j.facts
      FROM desk d LEFT JOIN tandem_desk_entries j
        ON j.desk = ? AND j.sequence >= (SELECT sequence FROM wanted)
        AND j.sequence <= (SELECT max(sequence) FROM totals WHERE bytes <= ? OR entries <= ?)
      ORDER BY j.sequence
      """;

  /** The size of the entries' facts. */
  public long bytes() {
    return entries.stream().mapToLong(entry -> entry.facts().length).sum();
  }

  /** Reads as many entries as fit in {@code bytes}, or else the first {@code atLeast}. */
  static JournalPage read(Session session, Dialect dialect, Head known, long bytes, int atLeast)
      throws SQLException {
    long desk = known.deskId();
    dialect.expectFacts(session.prepare(SELECT));
    try (ResultSet rows =
        session
            .bind(
                SELECT, desk, desk, known.sequence(), known.checksum(), desk, desk, bytes, atLeast)
            .executeQuery()) {
      if (!rows.next()) {
        return new JournalPage(List.of(), false, true);
      }
      long head = rows.getLong(1);
      long reached = rows.getLong(2);
      boolean fromBase = reached == 0;
      List<Entry> entries = new ArrayList<>();
      do {
        byte[] facts = rows.getBytes(6);
        if (facts != null) {
          Entry entry = Entry.of(desk, rows.getLong(3), rows.getBoolean(4), facts);
          reached = check(entry, rows.getLong(5), reached, head);
          entries.add(entry);
        }
      } while (rows.next());
      if ((reached != head || reached == 0) && entries.size() < atLeast) {
        throw endsAt(reached, head);
      }
      return new JournalPage(entries, fromBase, reached == head);
    }
  }

  /** Reads every desk's journal, and names the first that is damaged. */
  static void checkAll(Session session, Dialect dialect) throws SQLException {
    for (var desk : Dialect.readHeads(session.prepare(Dialect.HEADS).executeQuery()).entrySet()) {
      try {
        JournalPage page = read(session, dialect, Head.start(desk.getValue().deskId()), BYTES, 1);
        while (!page.last) {
          page = read(session, dialect, page.entries.get(page.entries.size() - 1).at(), BYTES, 1);
        }
      } catch (DamagedJournalException e) {
        throw new DamagedJournalException("desk '" + desk.getKey() + "': " + e.getMessage(), e);
      }
    }
  }

  private static long check(Entry entry, long checksum, long previous, long head) {
    long sequence = entry.at().sequence();
    if (entry.at().checksum() != checksum) {
      throw new DamagedJournalException("journal entry " + sequence + " fails its checksum", null);
    }
    if (previous == 0 ? !entry.checkpoint() : sequence != previous + 1) {
      throw endsAt(previous, head);
    }
    return sequence;
  }

  private static DamagedJournalException endsAt(long sequence, long head) {
    return new DamagedJournalException(
        "the journal ends at entry " + sequence + " rather than " + head, null);
  }
}
