package dev.tandem.store;

import static java.lang.System.Logger.Level.INFO;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/**
 * The tables, which are the same on every database but for the name of the binary type. A new store
 * starts at format 1 and is upgraded like an old one, so that the two cannot differ.
 */
final class Schema {
  private static final System.Logger LOG = System.getLogger(Schema.class.getName());

  /** The base of the format 1 desk {@code d}, given the table of entries. */
  private static final String BASE =
      "coalesce((SELECT min(sequence) FROM %s WHERE desk = d.id), 1)";

  private Schema() {}

  static void createFormatOne(Connection connection, String binaryType) throws SQLException {
    execute(
        connection,
        """
        CREATE TABLE tandem_desks (
          id BIGINT PRIMARY KEY,
          name TEXT NOT NULL UNIQUE,
          head BIGINT NOT NULL)
        """,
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

  /**
   * Turns format 1's tables into today's, in the caller's transaction.
   *
   * <p>A running replica of the first release never looks at the version again, so only the new
   * names keep it out. Each renaming waits for the turns that have used its table. They come in the
   * order in which a turn takes the tables, so that neither can deadlock the other.
   */
  static void upgrade(Connection connection) throws SQLException {
    execute(
        connection,
        "ALTER TABLE tandem_desks RENAME TO tandem_heads",
        "ALTER TABLE tandem_journal RENAME TO tandem_entries",
        "ALTER TABLE tandem_heads ADD COLUMN base BIGINT NOT NULL DEFAULT 1",
        "UPDATE tandem_heads AS d SET base = " + BASE.formatted("tandem_entries"));
  }

  /** Shows one connection format 1's tables as they will be, without writing to the store. */
  static void previewUpgrade(Connection connection) throws SQLException {
    execute(
        connection,
        "CREATE TEMP VIEW tandem_entries AS SELECT * FROM tandem_journal",
        "CREATE TEMP VIEW tandem_heads AS SELECT *, %s AS base FROM tandem_desks d"
            .formatted(BASE.formatted("tandem_journal")));
  }

  static void logMigration(Store store) {
    LOG.log(
        INFO,
        "Migrated %s from format 1 to %d; earlier releases can no longer use it"
            .formatted(store, Store.FORMAT));
  }

  /** Refuses a store that this release can neither read nor migrate. */
  static void requireReadable(Store store, int format) {
    if (format < 1 || format > Store.FORMAT) {
      throw new StoreException(
          format > Store.FORMAT
              ? "%s has format %d, which is newer than this release's %d; upgrade Tandem"
                  .formatted(store, format, Store.FORMAT)
              : store + " is damaged or is not a Tandem store: it has no format version",
          null);
    }
  }

  static StoreException damaged(Store store, String why, @Nullable Exception cause) {
    return new StoreException(
        "%s is damaged (%s) and was left untouched; restore it from a backup".formatted(store, why),
        cause);
  }

  static void execute(Connection connection, String... statements) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  static String firstLine(Exception failure) {
    return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }
}
