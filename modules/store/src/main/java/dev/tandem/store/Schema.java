package dev.tandem.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** The tables, which are the same on every database but for the name of the binary type. */
final class Schema {
  private Schema() {}

  static void create(Connection connection, String binaryType) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          """
          CREATE TABLE tandem_desks (
            id BIGINT PRIMARY KEY,
            name TEXT NOT NULL UNIQUE,
            head BIGINT NOT NULL)
          """);
      statement.execute(
          """
          CREATE TABLE tandem_journal (
            desk BIGINT NOT NULL,
            sequence BIGINT NOT NULL,
            checkpoint BOOLEAN NOT NULL,
            checksum BIGINT NOT NULL,
            facts %s NOT NULL,
            PRIMARY KEY (desk, sequence))
          """
              .formatted(binaryType));
    }
  }

  /** Refuses a store that this release cannot read. Migrations from older formats will go here. */
  static void requireReadable(Object store, int format) {
    if (format != Store.FORMAT) {
      throw new StoreException(
          format > Store.FORMAT
              ? "%s has format %d, which is newer than this release's %d; upgrade Tandem"
                  .formatted(store, format, Store.FORMAT)
              : store + " is damaged or is not a Tandem store: it has no format version",
          null);
    }
  }

  static String firstLine(Exception failure) {
    return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }
}
