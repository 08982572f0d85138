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

  /** The base of the format 1 desk {@code d}. */
  private static final String BASE =
      "coalesce((SELECT min(sequence) FROM tandem_desk_entries WHERE desk = d.id), 1)";

  /**
   * A store up to this size is read whole when it is opened, and refused if it is damaged. In a
   * larger one that would hold up the start, so damage is found when its desk is loaded.
   */
  static final long CHECKED_BYTES = 4 << 20;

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
   * Turns an older format's tables into today's, in the caller's transaction.
   *
   * <p>A running replica of an older release does not look at the version before it writes, so only
   * the new names keep it out. Each renaming waits for the turns that have used its table. They
   * come in the order in which a turn takes the tables, so that neither can deadlock the other.
   */
  static void upgrade(Connection connection, int format, String binaryType) throws SQLException {
    execute(
        connection,
        "ALTER TABLE %s RENAME TO tandem_desk_heads".formatted(headsOf(format)),
        "ALTER TABLE %s RENAME TO tandem_desk_entries".formatted(entriesOf(format)));
    if (format == 1) {
      execute(
          connection,
          "ALTER TABLE tandem_desk_heads ADD COLUMN base BIGINT NOT NULL DEFAULT 1",
          "UPDATE tandem_desk_heads AS d SET base = " + BASE);
    }
    execute(
        connection,
        """
        CREATE TABLE tandem_desk_history (
          desk BIGINT NOT NULL,
          sequence BIGINT NOT NULL,
          checksum BIGINT NOT NULL,
          written_at BIGINT NOT NULL,
          events %s NOT NULL,
          PRIMARY KEY (desk, sequence))
        """
            .formatted(binaryType));
    SummaryTable.create(connection, binaryType);
  }

  /** Shows one SQLite connection the journals as they will be, without writing to the store. */
  static void previewUpgrade(Connection connection, int format) throws SQLException {
    execute(
        connection,
        "CREATE TEMP VIEW tandem_desk_entries AS SELECT * FROM " + entriesOf(format),
        "CREATE TEMP TABLE tandem_desk_heads AS SELECT id, name, head, %s AS base FROM %s d"
            .formatted(format == 1 ? BASE : "base", headsOf(format)),
        "CREATE INDEX temp.heads_by_id ON tandem_desk_heads (id)");
  }

  static void logMigration(Store store, int format) {
    LOG.log(
        INFO,
        "Migrated %s from format %d to %d; earlier releases can no longer use it"
            .formatted(store, format, Store.FORMAT));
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

  private static String headsOf(int format) {
    return format == 1 ? "tandem_desks" : "tandem_heads";
  }

  private static String entriesOf(int format) {
    return format == 1 ? "tandem_journal" : "tandem_entries";
  }

  static String firstLine(Exception failure) {
    return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }
}
