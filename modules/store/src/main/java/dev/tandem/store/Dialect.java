package dev.tandem.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** What differs between databases. The defaults suit one that has a single writer. */
interface Dialect {
  Connection connect() throws SQLException;

  /** Keeps other writers off these desks until the transaction ends, and reads their heads. */
  default Map<String, Head> lock(Session session, Collection<String> names) throws SQLException {
    Map<String, Head> heads = new HashMap<>();
    PreparedStatement select =
        session.prepare("SELECT name, id, head FROM tandem_desks WHERE name = ?");
    for (String name : names) {
      select.setString(1, name);
      readHeads(select.executeQuery(), heads);
    }
    return heads;
  }

  /** Hears how much the next statements will write. */
  default void expectBytes(Connection connection, long bytes) throws SQLException {}

  /** Reads and closes rows of name, id and head. */
  static void readHeads(ResultSet rows, Map<String, Head> heads) throws SQLException {
    try (rows) {
      while (rows.next()) {
        heads.put(rows.getString(1), new Head(rows.getLong(2), rows.getLong(3)));
      }
    }
  }
}
