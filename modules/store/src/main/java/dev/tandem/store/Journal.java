package dev.tandem.store;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way into a {@link Store}. Any call starts a transaction if none is open, and {@link
 * #commit} ends it. Any failure throws {@link StoreException} and abandons the transaction.
 */
public final class Journal implements AutoCloseable {
  private static final String INSERT_ENTRY =
      "INSERT INTO tandem_journal (desk, sequence, checkpoint, checksum, facts)"
          + " VALUES (?, ?, ?, ?, ?)";
  private static final String MOVE_HEAD =
      "UPDATE tandem_desks SET head = ? WHERE id = ? AND head = ?";
  private static final String DELETE_ENTRIES =
      "DELETE FROM tandem_journal WHERE desk = ? AND sequence < ?";
  // One statement, so that the head and the entries are of one moment even without the lock.
  private static final String SELECT_ENTRIES =
      "SELECT d.head, j.sequence, j.checkpoint, j.checksum, j.facts FROM tandem_desks d"
          + " LEFT JOIN tandem_journal j ON j.desk = d.id AND j.sequence > ?"
          + " WHERE d.id = ? ORDER BY j.sequence";

  private final Dialect dialect;
  private @Nullable Session session;
  private boolean inTransaction;

  Journal(Dialect dialect) {
    this.dialect = dialect;
  }

  /** Every desk's name and head. */
  public Map<String, Head> desks() {
    return run(
        session -> {
          Map<String, Head> heads = new HashMap<>();
          Dialect.readHeads(
              session.prepare("SELECT name, id, head FROM tandem_desks").executeQuery(), heads);
          return heads;
        });
  }

  /** How many desks there are. */
  public long count() {
    return number("SELECT count(*) FROM tandem_desks");
  }

  /**
   * Keeps other servers off these names until the commit, whether or not such desks exist.
   *
   * @return the heads of those that do
   */
  public Map<String, Head> lock(Collection<String> names) {
    return run(session -> dialect.lock(session, names));
  }

  /**
   * A desk's entries after the given one, checked and in order; none if the desk is gone. They
   * start with a checkpoint unless they follow on directly.
   */
  public List<Entry> entriesAfter(Head known) {
    return run(
        session -> {
          PreparedStatement select = session.bind(SELECT_ENTRIES, known.sequence(), known.deskId());
          try (ResultSet rows = select.executeQuery()) {
            return readEntries(rows, known);
          }
        });
  }

  /** Makes all the writes durable, or none, and releases the locks. */
  public void commit(List<Write> writes) {
    if (writes.isEmpty() && !inTransaction) {
      return;
    }
    run(
        session -> {
          write(session, writes);
          session.connection.commit();
          dialect.expectBytes(session.connection, 0);
          return session;
        });
    inTransaction = false;
  }

  /** Returns only if the database answers. */
  public void ping() {
    number("SELECT 1");
    commit(List.of());
  }

  /** Drops the connection, and with it any transaction. The next call connects again. */
  @Override
  public void close() {
    Session open = session;
    session = null;
    inTransaction = false;
    if (open != null) {
      try {
        open.close();
      } catch (SQLException e) {
        // Nothing that was acknowledged depends on a clean close.
      }
    }
  }

  private long number(String query) {
    return run(
        session -> {
          try (ResultSet row = session.prepare(query).executeQuery()) {
            row.next();
            return row.getLong(1);
          }
        });
  }

  private static List<Entry> readEntries(ResultSet rows, Head known) throws SQLException {
    List<Entry> entries = new ArrayList<>();
    long last = known.sequence();
    long head = last;
    while (rows.next()) {
      head = rows.getLong(1);
      byte[] facts = rows.getBytes(5);
      if (facts == null) {
        continue;
      }
      Entry entry = new Entry(new Head(known.deskId(), rows.getLong(2)), rows.getBoolean(3), facts);
      if (entry.checksum() != rows.getLong(4)) {
        throw new SQLException("journal entry " + entry.at().sequence() + " fails its checksum");
      }
      if (!entry.checkpoint() && entry.at().sequence() != last + 1) {
        break;
      }
      last = entry.at().sequence();
      entries.add(entry);
    }
    if (last != head) {
      throw new SQLException("the journal ends at entry " + last + " rather than " + head);
    }
    return entries;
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
                "INSERT INTO tandem_desks (id, name, head) VALUES (?, ?, ?)",
                at.deskId(),
                create.name(),
                at.sequence())
            .executeUpdate();
        entries.add(create.checkpoint());
      } else if (write instanceof Write.Compact compact) {
        compact(session, compact.checkpoint());
      } else if (write instanceof Write.Delete delete) {
        session.bind(DELETE_ENTRIES, delete.deskId(), Long.MAX_VALUE).executeUpdate();
        session.bind("DELETE FROM tandem_desks WHERE id = ?", delete.deskId()).executeUpdate();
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
              entry.checksum(),
              entry.facts())
          .addBatch();
    }
    PreparedStatement insert = session.prepare(INSERT_ENTRY);
    insert.executeBatch();
    insert.clearParameters();
  }

  private void compact(Session session, Entry checkpoint) throws SQLException {
    Head at = checkpoint.at();
    dialect.expectBytes(session.connection, checkpoint.facts().length);
    if (session.bind(DELETE_ENTRIES, at.deskId(), at.sequence() + 1).executeUpdate() > 0) {
      insert(session, List.of(checkpoint));
    }
  }

  private interface Work<T> {
    T on(Session session) throws SQLException;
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
