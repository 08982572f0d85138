package dev.tandem.store;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way into a {@link Store}. Any call starts a transaction if none is open, and {@link
 * #commit} or {@link #release} ends it. Any failure throws {@link StoreException} and abandons the
 * transaction, except for a {@link DamagedJournalException}, which concerns one desk alone.
 */
public final class Journal implements AutoCloseable {
  private static final String INSERT_ENTRY =
      "INSERT INTO tandem_desk_entries (desk, sequence, checkpoint, checksum, facts)"
          + " VALUES (?, ?, ?, ?, ?)";
  private static final String MOVE_HEAD =
      "UPDATE tandem_desk_heads SET head = ? WHERE id = ? AND head = ?";

  private static final long NO_DESK = -1;
  private static final int SMALL_FILLERS = 64;

  private final Dialect dialect;

  private final Garbage garbage = new Garbage();

  private @Nullable Session session;
  private boolean inTransaction;
  private boolean scrubbed;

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

  /** Every desk's name. */
  public List<String> names() {
    return run(
        session ->
            Dialect.readNames(
                session.prepare("SELECT name FROM tandem_desk_heads").executeQuery()));
  }

  /** The summaries of those of these desks that exist, with their full figures or without. */
  public Map<String, StoredSummary> summaries(List<String> names, boolean full) {
    return run(session -> SummaryTable.read(session, names, full));
  }

  /**
   * The desks whose figures should be taken again, most overdue first.
   *
   * @param lag for how many milliseconds figures may be behind their journal
   */
  public List<String> summariesDue(long now, long lag) {
    return run(session -> SummaryTable.due(session, now, lag));
  }

  /** Makes the next commit vouch for what another journal has read on this one's behalf. */
  public void adoptReads() {
    unconfirmed = true;
  }

  /** How many desks there are. */
  public long count() {
    return run(
        session -> {
          try (ResultSet row =
              session.prepare("SELECT count(*) FROM tandem_desk_heads").executeQuery()) {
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
   * A desk's committed events, from the first kept row that ends at or after a position. The desk
   * must be locked.
   *
   * @param bytes how much to read beyond that first row, rounded up to whole rows
   */
  public HistoryPage readHistory(long deskId, long position, int rows, long bytes) {
    unconfirmed = true;
    return run(session -> History.read(session, dialect, deskId, position, rows, bytes));
  }

  /** The position at which a locked desk's committed history ends. */
  public long historyEnd(long deskId) {
    return run(session -> History.end(session, deskId));
  }

  /** The writes, if any, that would bring a locked desk's history within these limits. */
  public List<Write> trimHistory(String name, long deskId, Retention limits) {
    return run(session -> History.trim(session, name, deskId, limits));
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
    Session done =
        finish(
            session -> {
              if (writes.isEmpty()) {
                dialect.confirm(session);
              }
              write(session, writes);
              return session;
            });
    unconfirmed = false;
    try {
      dialect.committed(done);
    } catch (SQLException | RuntimeException e) {
      // The writes are safe, and whatever is wrong will fail the next ones.
      close();
    }
  }

  /** Ends a transaction that has only read, and releases the locks. */
  public void release() {
    if (inTransaction) {
      finish(session -> session);
    }
  }

  /** Takes over, for these names, the deleting that another server began. */
  public void findGarbage(Predicate<String> names) {
    run(
        session -> {
          garbage.find(session, names);
          return session;
        });
  }

  /** Deletes a large slice of the rows that have been let go of, if any are known to be. */
  public void sweep() {
    boolean deleted = false;
    while (!deleted && !garbage.isEmpty()) {
      deleted = finish(session -> garbage.deleteNext(session, dialect, Garbage.Slice.LARGE));
    }
  }

  /** The same for a busy server, which must not let its quiet desks' rows wait for ever. */
  public void sweepALittle() {
    if (!garbage.isEmpty()) {
      finish(session -> garbage.deleteNext(session, dialect, Garbage.Slice.SMALL));
    }
  }

  /** Clears the database's own log of the rows deleted so far, where that can be done. */
  public void scrub() {
    scrubbed &= !garbage.takeDeletedAny();
    if (!scrubbed) {
      release();
      scrubbed = finish(dialect::scrub);
    }
  }

  /** Returns only if the database would take a commit. */
  public void probe() {
    unconfirmed = true;
    commit(List.of());
  }

  /**
   * Returns only if the database has room for more, which one that takes commits may not. It stores
   * entries that belong to no desk, and deletes them again.
   */
  public void probeRoom() {
    // Another replica may be doing the same.
    long first = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE / 2);
    List<Entry> filler = new ArrayList<>();
    for (int i = 0; i <= SMALL_FILLERS; i++) {
      // PostgreSQL keeps large values in a file of their own, which fills up separately.
      byte[] noise = new byte[i < SMALL_FILLERS ? 500 : 250_000];
      ThreadLocalRandom.current().nextBytes(noise);
      filler.add(Entry.of(NO_DESK, first + i, false, noise));
    }
    finish(
        session -> {
          deleteEntries(session, NO_DESK);
          insert(session, filler, 0);
          return session;
        });
    finish(session -> deleteEntries(session, NO_DESK));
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
      } catch (SQLException | RuntimeException e) {
        // Nothing that was acknowledged depends on a clean close.
      }
    }
  }

  private void write(Session session, List<Write> writes) throws SQLException {
    List<Entry> entries = new ArrayList<>();
    List<Write.Events> events = new ArrayList<>();
    // The bytes of events for each desk that is written to.
    Map<Long, Long> added = new HashMap<>();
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
                "INSERT INTO tandem_desk_heads (id, name, head) VALUES (?, ?, ?)",
                at.deskId(),
                create.name(),
                at.sequence())
            .executeUpdate();
        entries.add(create.checkpoint());
      } else if (write instanceof Write.Prune prune) {
        session
            .bind(
                "UPDATE tandem_desk_heads SET base = ? WHERE id = ?", prune.base(), prune.deskId())
            .executeUpdate();
        garbage.add(prune.deskId(), prune.name());
      } else if (write instanceof Write.Events row) {
        events.add(row);
        added.merge(row.entry().deskId(), (long) row.events().length, Long::sum);
      } else if (write instanceof Write.Expire expire) {
        History.setFloor(session, expire.deskId(), expire.floor());
        garbage.add(expire.deskId(), expire.name());
        added.putIfAbsent(expire.deskId(), 0L);
      } else if (write instanceof Write.Redate redate) {
        History.redate(session, redate);
      } else if (write instanceof Write.Summary summary) {
        SummaryTable.write(session, summary);
      } else if (write instanceof Write.Delete delete) {
        SummaryTable.delete(session, delete.deskId());
        History.setFloor(session, delete.deskId(), new HistoryRow.Place(Long.MAX_VALUE, 0));
        garbage.add(delete.deskId(), Garbage.GONE);
        added.putIfAbsent(delete.deskId(), 0L);
        deleteEntries(session, delete.deskId());
        session.bind("DELETE FROM tandem_desk_heads WHERE id = ?", delete.deskId()).executeUpdate();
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
      insert(session, entries, added.values().stream().mapToLong(Long::longValue).sum());
    }
    if (!events.isEmpty()) {
      History.append(session, events);
    }
    entries.forEach(entry -> added.putIfAbsent(entry.at().deskId(), 0L));
    for (Map.Entry<Long, Long> desk : added.entrySet()) {
      garbage.deleteFew(session, desk.getKey(), desk.getValue());
    }
  }

  private static int deleteEntries(Session session, long desk) throws SQLException {
    return session.bind("DELETE FROM tandem_desk_entries WHERE desk = ?", desk).executeUpdate();
  }

  private void insert(Session session, List<Entry> entries, long bytesToFollow)
      throws SQLException {
    dialect.expectBytes(
        session.connection,
        entries.stream().mapToLong(entry -> entry.facts().length).sum() + bytesToFollow);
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

  /**
   * After any error a driver may be wrong about its transaction: SQLite can have rolled it back,
   * and would then commit each later statement by itself. A new connection is never wrong.
   */
  private <T> T run(Work<T> work) {
    try {
      if (session == null) {
        session = new Session(dialect.connect());
      }
      inTransaction = true;
      return work.on(session);
    } catch (DamagedJournalException e) {
      throw e;
    } catch (SQLException e) {
      close();
      SQLException root = e.getNextException() == null ? e : e.getNextException();
      throw new StoreException(Schema.firstLine(root), e);
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }
}
