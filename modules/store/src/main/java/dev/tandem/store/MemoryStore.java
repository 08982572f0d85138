package dev.tandem.store;

import java.sql.Connection;
import java.sql.SQLException;
import org.sqlite.SQLiteConfig;

/** SQLite with no file, for a server that is not meant to remember anything. */
final class MemoryStore implements Store, Dialect {
  @Override
  public Connection connect() throws SQLException {
    NativeSqlite.load();
    Connection connection = new SQLiteConfig().createConnection("jdbc:sqlite::memory:");
    Schema.createFormatOne(connection, "BLOB");
    Schema.upgrade(connection);
    return connection;
  }

  @Override
  public Journal journal() {
    return new Journal(this);
  }

  @Override
  public String toString() {
    return "memory only";
  }
}
