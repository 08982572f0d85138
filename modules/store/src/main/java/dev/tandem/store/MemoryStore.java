package dev.tandem.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.UUID;
import org.sqlite.SQLiteConfig;

/** SQLite with no file, for a server that is not meant to remember anything. */
final class MemoryStore implements Store, Dialect {
  private final String url = "jdbc:sqlite:file:" + UUID.randomUUID() + "?mode=memory&cache=shared";

  /** The database ends with its last connection, and a journal drops its own after any error. */
  private final Connection keeper;

  MemoryStore() {
    NativeSqlite.load();
    try {
      keeper = connect();
      Schema.createFormatOne(keeper, "BLOB");
      Schema.upgrade(keeper, 1, "BLOB");
    } catch (SQLException e) {
      throw new StoreException("cannot make a store in memory: " + Schema.firstLine(e), e);
    }
  }

  @Override
  public Connection connect() throws SQLException {
    return new SQLiteConfig().createConnection(url);
  }

  @Override
  public boolean allowsReaders() {
    return false;
  }

  @Override
  public Journal journal() {
    return new Journal(this);
  }

  @Override
  public void close() {
    try {
      keeper.close();
    } catch (SQLException e) {
      // There is nothing to lose.
    }
  }

  @Override
  public String toString() {
    return "memory only";
  }
}
