package dev.tandem.store;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way into a {@link Store}. Any call starts a transaction if none is open, and {@link
 * #commit} or {@link #release} ends it. Any failure throws {@link StoreException} and abandons the
 * transaction, except for a {@link DamagedJournalException}, which concerns one desk alone.
 */
public final class Journal implements AutoCloseable {
  private static final String INSERT_ENTRY =
      "INSERT INTO tandem_entries (desk, sequence, checkpoint, checksum, facts)"
          + " VALUES (?, ?, ?, ?, ?)";
  private static final String MOVE_HEAD =
      "UPDATE tandem_heads SET head = ? WHERE id = ? AND head = ?";
  private static final String REPLACE_ENTRY =
      """
      UPDATE tandem_entries SET checkpoint = ?, checksum = ?, facts = ?
      WHERE desk = ? AND sequence = ? AND checksum = ?
        AND sequence >= (SELECT base FROM tandem_heads WHERE id = desk)
      """;
  private static final String MOVE_BASE =
      """
      UPDATE tandem_heads SET base = ? WHERE id = ? AND EXISTS (
        SELECT 1 FROM tandem_entries
        WHERE desk = id AND sequence = ? AND checksum = ? AND sequence >= base)
      """;
  private static final String FIND_GARBAGE =
      """
      SELECT name, id FROM tandem_heads
      WHERE base > (SELECT min(sequence) FROM tandem_entries WHERE desk = id)
      """;

  // A slice is more than a turn writes, so one for each turn keeps up. The base is read here and
  // never remembered, because a failover can move it back.
  private static final String DELETE_SLICE =
      """
      DELETE FROM tandem_entries WHERE desk = ? AND sequence <= (
        WITH sizes AS (
          SELECT sequence, length(facts) AS bytes FROM tandem_entries
          WHERE desk = ? AND sequence < (SELECT base FROM tandem_heads WHERE id = ?)
          ORDER BY sequence LIMIT 1000),
        totals AS (
          SELECT sequence, sum(bytes) OVER (ORDER BY sequence) - bytes AS bytes_before FROM sizes)
        SELECT max(sequence) FROM totals WHERE bytes_before < 4000000)
      """;

  private final Dialect dialect;

  /** The ids of the desks that may have entries before their base. */
  private final Set<Long> unswept = new LinkedHashSet<>();

  private @Nullable Session session;
  private boolean inTransaction;

  /**
   * Whether anything has been read that may not be safe yet. A commit whose wait for a synchronous
   * standby was cut short is visible, but a failover could still lose it.
   */
  private boolean unconfirmed;

  Journal(Dialect dialect) {
    this.dialect = dialect;
  }

  /** Every desk's name and head. */
  public Map<String, Head> desks() {
    return run(session -> Dialect.readHeads(session.prepare(Dialect.HEADS).executeQuery()));
  }

  /** How many desks there are. */
  public long count() {
    return run(
        session -> {
          try (ResultSet row =
              session.prepare("SELECT count(*) FROM tandem_heads").executeQuery()) {
            row.next();
            return row.getLong(1);
          }
        });
  }

  /**
   * Keeps other servers off these names until the commit, whether or not such desks exist.
   *
   * @return the heads of those that do
   */
  public Map<String, Head> lock(Collection<String> names) {
    return run(session -> dialect.lock(session, names));
  }

  /** The next entries for a copy at {@code known}, of any size. It ends the transaction first. */
  public JournalPage read(Head known) {
    release();
    unconfirmed = true;
    JournalPage page =
        run(session -> JournalPage.read(session, dialect, known, JournalPage.BYTES, 1));
    release();
    return page;
  }

  /**
   * The same while locks are held: only the entries that fit in {@code bytes}, which may be none.
   */
  public JournalPage readAtMost(Head known, long bytes) {
    unconfirmed = true;
    return run(session -> JournalPage.read(session, dialect, known, bytes, 0));
  }

  /**
   * Makes all the writes durable, or none, and releases the locks. On return, all that was read is
   * durable too.
   */
  public void commit(List<Write> writes) {
    if (writes.isEmpty() && !unconfirmed) {
      release();
      return;
    }
    finish(
        session -> {
          if (writes.isEmpty()) {
            dialect.confirm(session);
          }
          write(session, writes);
          return session;
        });
    unconfirmed = false;
  }

  /** Ends a transaction that has only read, and releases the locks. */
  public void release() {
    if (inTransaction) {
      finish(session -> session);
    }
  }

  /**
   * Puts a checkpoint in the place of the entry that it is as of, makes that the desk's base, and
   * deletes the first slice of what came before. {@link #sweep} deletes the rest.
   *
   * @return false, with the desk unchanged, if that very entry is not there or is before the base
   */
  public boolean compact(String name, Head replaced, Entry checkpoint) {
    unswept.add(replaced.deskId());
    return finish(
        session -> {
          // With no lock yet, so that other servers go on writing while it is sent.
          if (!replace(session, replaced, checkpoint)) {
            return false;
          }
          // Turns need the desk's row too, and can end a stalled session only if it has the lock.
          dialect.lock(session, List.of(name));
          // A long wait for the lock rolls the replacement back.
          boolean moved =
              moveBase(session, checkpoint.at())
                  || (replace(session, replaced, checkpoint) && moveBase(session, checkpoint.at()));
          deleteSlice(session, replaced.deskId());
          return moved;
        });
  }

  /** Has {@link #sweep} finish, for these names, what a server that has since stopped began. */
  public void findGarbage(Predicate<String> names) {
    run(
        session -> {
          try (ResultSet rows = session.prepare(FIND_GARBAGE).executeQuery()) {
            while (rows.next()) {
              if (names.test(rows.getString(1))) {
                unswept.add(rows.getLong(2));
              }
            }
          }
          return session;
        });
  }

  /** Deletes one slice of the entries that are before a desk's base, if any are known to be. */
  public void sweep() {
    for (Iterator<Long> desks = unswept.iterator(); desks.hasNext(); desks.remove()) {
      long desk = desks.next();
      if (finish(session -> deleteSlice(session, desk))) {
        return;
      }
    }
  }

  /** Returns only if the database would take a commit. */
  public void probe() {
    unconfirmed = true;
    commit(List.of());
  }

  /** Drops the connection, and with it any transaction. The next call connects again. */
  @Override
  public void close() {
    Session open = session;
    session = null;
    inTransaction = false;
    // A commit that failed may yet have happened.
    unconfirmed = true;
    if (open != null) {
      try {
        open.close();
      } catch (SQLException e) {
        // Nothing that was acknowledged depends on a clean close.
      }
    }
  }

  private void write(Session session, List<Write> writes) throws SQLException {
    List<Entry> entries = new ArrayList<>();
    boolean appending = false;
    for (Write write : writes) {
      if (write instanceof Write.Append append) {
        Head at = append.entry().at();
        session.bind(MOVE_HEAD, at.sequence(), at.deskId(), at.sequence() - 1).addBatch();
        entries.add(append.entry());
        appending = true;
      } else if (write instanceof Write.Create create) {
        Head at = create.checkpoint().at();
        session
            .bind(
                "INSERT INTO tandem_heads (id, name, head) VALUES (?, ?, ?)",
                at.deskId(),
                create.name(),
                at.sequence())
            .executeUpdate();
        entries.add(create.checkpoint());

      } else if (write instanceof Write.Delete delete) {
        session.bind("DELETE FROM tandem_entries WHERE desk = ?", delete.deskId()).executeUpdate();
        session.bind("DELETE FROM tandem_heads WHERE id = ?", delete.deskId()).executeUpdate();
      }
    }
    if (appending) {
      for (int moved : session.prepare(MOVE_HEAD).executeBatch()) {
        if (moved != 1) {
          throw new SQLException("another writer changed the desk first");
        }
      }
    }
    if (!entries.isEmpty()) {
      insert(session, entries);
    }
  }

  private void insert(Session session, List<Entry> entries) throws SQLException {
    dialect.expectBytes(
        session.connection, entries.stream().mapToLong(entry -> entry.facts().length).sum());
    for (Entry entry : entries) {
      Head at = entry.at();

      session
          .bind(
              INSERT_ENTRY,
              at.deskId(),
              at.sequence(),
              entry.checkpoint(),
              at.checksum(),
              entry.facts())
          .addBatch();
    }
    PreparedStatement insert = session.prepare(INSERT_ENTRY);
    insert.executeBatch();
    insert.clearParameters();
  }

  private boolean replace(Session session, Head replaced, Entry checkpoint) throws SQLException {
    dialect.expectBytes(session.connection, checkpoint.facts().length);
    PreparedStatement replace =
        session.bind(
            REPLACE_ENTRY,
            true,
            checkpoint.at().checksum(),
            checkpoint.facts(),
            replaced.deskId(),
            replaced.sequence(),
            replaced.checksum());
    boolean found = replace.executeUpdate() == 1;
    replace.clearParameters();
    return found;
  }

  /** Only forwards, and only to an entry that the journal has. */
  private static boolean moveBase(Session session, Head to) throws SQLException {
    PreparedStatement move =
        session.bind(MOVE_BASE, to.sequence(), to.deskId(), to.sequence(), to.checksum());
    return move.executeUpdate() == 1;
  }

  private static boolean deleteSlice(Session session, long desk) throws SQLException {
    return session.bind(DELETE_SLICE, desk, desk, desk).executeUpdate() > 0;
  }

  private interface Work<T> {
    T on(Session session) throws SQLException;
  }

  /** Does the last of a transaction's work, and commits. */
  private <T> T finish(Work<T> work) {
    return run(
        session -> {
          T result = work.on(session);
          session.connection.commit();
          dialect.expectBytes(session.connection, 0);
          inTransaction = false;
          return result;
        });
  }

  private <T> T run(Work<T> work) {
    try {
      if (session == null) {
        session = new Session(dialect.connect());
      }
      inTransaction = true;
      return work.on(session);
    } catch (SQLException e) {
      // After an error a driver may be wrong about its transaction; a new connection never is.
      close();
      SQLException root = e.getNextException() == null ? e : e.getNextException();
      throw new StoreException(Schema.firstLine(root), e);
    }
  }
}
