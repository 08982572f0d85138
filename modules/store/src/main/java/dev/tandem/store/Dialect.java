package dev.tandem.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What differs between databases. The defaults suit one that has a single writer. */
interface Dialect {
  /** Selects what {@link #readHeads} reads. */
  String HEADS =
      "SELECT d.name, d.id, d.head, j.checksum FROM tandem_desk_heads d"
          + " LEFT JOIN tandem_desk_entries j ON j.desk = d.id AND j.sequence = d.head";

  Connection connect() throws SQLException;

  /** Keeps other writers off these desks until the transaction ends, and reads their heads. */
  default Map<String, Head> lock(Session session, Collection<String> names) throws SQLException {
    Map<String, Head> heads = new HashMap<>();
    for (String name : names) {
      heads.putAll(readHeads(session.bind(HEADS + " WHERE d.name = ?", name).executeQuery()));
    }
    return heads;
  }

  /**
   * Makes this transaction's commit succeed only if the database takes writes, and all that has
   * been read from it is as safe as a write would be.
   */
  default void confirm(Session session) throws SQLException {}

  /** Hears that writes have been committed. A failure here costs only the connection. */
  default void committed(Session session) throws SQLException {}

  /** Clears deleted rows out of the database's log. Says false if that must be tried again. */
  default boolean scrub(Session session) throws SQLException {
    return true;
  }

  /** Hears that a query will return facts. */
  default void expectFacts(PreparedStatement query) throws SQLException {}

  /** Hears how much the next statements will write. */
  default void expectBytes(Connection connection, long bytes) throws SQLException {}

  /** Reads and closes rows that begin with a name. */
  static List<String> readNames(ResultSet rows) throws SQLException {
    try (rows) {
      List<String> names = new ArrayList<>();
      while (rows.next()) {
        names.add(rows.getString(1));
      }
      return names;
    }
  }

  /** Reads and closes rows of {@link #HEADS}. */
  static Map<String, Head> readHeads(ResultSet rows) throws SQLException {
    try (rows) {
      Map<String, Head> heads = new HashMap<>();
      while (rows.next()) {
        heads.put(rows.getString(1), new Head(rows.getLong(2), rows.getLong(3), rows.getLong(4)));
      }
      return heads;
    }
  }
}
