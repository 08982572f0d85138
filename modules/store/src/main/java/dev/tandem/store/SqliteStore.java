package dev.tandem.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;

/** One SQLite file, synced at every commit and owned by one server at a time. */
final class SqliteStore implements Store, Dialect {
  private static final int WAL_BYTES_KEPT = 32 << 20;
  private static final int CACHE_KILOBYTES = 16 << 10;

  // Calls wait while the log is copied back into the file, so that is done while it is short. The
  // limit in pages is higher than SQLite's own, or commits for many desks would do little else.
  private static final int WAL_COMMITS = 64;
  private static final int WAL_PAGES = 4_000;

  private final Path file;
  private final FileChannel lock;
  private int commits;

  private SqliteStore(Path file, FileChannel lock) {
    this.file = file;
    this.lock = lock;
  }

  static SqliteStore open(Path folder) {
    SqliteStore store = new SqliteStore(folder.toAbsolutePath().resolve("tandem.db"), lock(folder));
    try {
      NativeSqlite.load(folder);
      if (Files.notExists(store.file) && !store.hasLog()) {
        store.create();
      }
      int format = store.verify();
      if (format < FORMAT) {
        store.migrate(format);
      }
      store.addSummaries();
      return store;
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
  }

  @Override
  public Connection connect() throws SQLException {
    return connect(file);
  }

  static Connection connect(Path file) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.resetOpenMode(SQLiteOpenMode.CREATE);
    config.setJournalMode(SQLiteConfig.JournalMode.WAL);
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    config.setJournalSizeLimit(WAL_BYTES_KEPT);
    config.setGetGeneratedKeys(false);
    config.setCacheSize(-CACHE_KILOBYTES);
    config.setPragma(SQLiteConfig.Pragma.SECURE_DELETE, "true");
    // Or each slice that is deleted would first be copied to a temporary file.
    config.setTempStore(SQLiteConfig.TempStore.MEMORY);
    Connection connection = config.createConnection(url(file));
    try {
      var unused = pragma(connection, "wal_autocheckpoint = " + WAL_PAGES);
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  @Override
  public void committed(Session session) throws SQLException {
    if (++commits % WAL_COMMITS == 0) {
      var unused = pragma(session.connection, "wal_checkpoint(PASSIVE)");
    }
  }

  /** The log is reused from its start, so its far end could otherwise keep old pages for ever. */
  @Override
  public boolean scrub(Session session) throws SQLException {
    SQLiteConnection connection = session.connection.unwrap(SQLiteConnection.class);
    int patience = connection.getBusyTimeout();
    // Calls must not wait for a backup that is reading the log.
    connection.setBusyTimeout(0);
    boolean done = pragma(connection, "wal_checkpoint(TRUNCATE)").equals("0");
    connection.setBusyTimeout(patience);
    return done;
  }

  @Override
  public Journal journal() {
    return new Journal(this);
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      // The lock ends with the process in any case.
    }
  }

  @Override
  public String toString() {
    return file.toString();
  }

  /** The operating system drops this lock when its process dies, so a crash leaves none behind. */
  private static FileChannel lock(Path folder) {
    try {
      Files.createDirectories(folder);
      FileChannel channel = FileChannel.open(folder.resolve("tandem.lock"), CREATE, WRITE);
      if (tryLock(channel)) {
        return channel;
      }
      channel.close();
    } catch (IOException e) {
      throw new StoreException("cannot use " + folder + " as the data folder: " + e, e);
    }
    throw new StoreException("another server is using the data folder " + folder, null);
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  /** Built aside and moved into place, so that a half-made or empty file always means damage. */
  private void create() {
    Path draft = file.resolveSibling("tandem.db.new");
    try {
      Files.deleteIfExists(draft);
      try (Connection connection = new SQLiteConfig().createConnection(url(draft))) {
        Schema.createFormatOne(connection, "BLOB");
        upgrade(connection, 1);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException | SQLException e) {
      throw new StoreException("cannot create " + file + ": " + Schema.firstLine(e), e);
    }
    try (FileChannel folder = FileChannel.open(file.resolveSibling("."), READ)) {
      folder.force(true);
    } catch (IOException e) {
      // Windows cannot sync a folder, and does not need to.
    }
  }

  private void addSummaries() {
    try (Connection connection = connect()) {
      SummaryTable.create(connection, "BLOB");
    } catch (SQLException e) {
      throw refusal(e);
    }
  }

  private void migrate(int format) {
    List<String> mended;
    try (Connection connection = connect()) {
      mended = upgrade(connection, format);
    } catch (SQLException e) {
      throw new StoreException("cannot migrate " + file + ": " + Schema.firstLine(e), e);
    }
    Schema.logMigration(this, format);
    TornTurns.log(this, mended);
  }

  /**
   * The version is in the same commit as the tables, so whoever sees one sees the other.
   *
   * @return the desks that had to be mended
   */
  static List<String> upgrade(Connection connection, int format) throws SQLException {
    connection.setAutoCommit(false);
    Schema.upgrade(connection, format, "BLOB");
    List<String> mended = TornTurns.undo(connection, format);
    Schema.execute(connection, "PRAGMA user_version = " + FORMAT);
    connection.commit();
    return mended;
  }

  /**
   * Checks the store without writing to it: all of it, if it is small or is to be migrated.
   *
   * @return its format
   */
  private int verify() {
    try (Session session = new Session(connectReadOnly())) {
      int format = Integer.parseInt(pragma(session.connection, "user_version"));
      Schema.requireReadable(this, format);
      long bytes =
          Long.parseLong(pragma(session.connection, "page_count"))
              * Long.parseLong(pragma(session.connection, "page_size"));
      if (format == FORMAT && bytes > Schema.CHECKED_BYTES) {
        return format;
      }
      String verdict = pragma(session.connection, "integrity_check(1)");
      if (!verdict.equals("ok")) {
        throw Schema.damaged(this, verdict.replace('\n', ' '), null);
      }
      if (format < FORMAT) {
        Schema.previewUpgrade(session.connection, format);
        TornTurns.undo(session.connection, format);
      }
      JournalPage.checkAll(session, this);
      return format;
    } catch (DamagedJournalException e) {
      throw Schema.damaged(this, Schema.firstLine(e), e);
    } catch (SQLException e) {
      throw refusal(e);
    }
  }

  /** Only what was read and found wrong is damage. A backup would not cure the rest. */
  private StoreException refusal(SQLException failure) {
    String why = Schema.firstLine(failure);
    // Any other code means permissions, a lock, memory or the disk. The first is a missing table.
    return switch (SQLiteErrorCode.getErrorCode(failure.getErrorCode() & 0xff)) {
      case SQLITE_ERROR, SQLITE_CORRUPT, SQLITE_NOTADB -> Schema.damaged(this, why, failure);
      default ->
          new StoreException(
              "cannot read %s (%s); check that this user may read and write it and its folder"
                  .formatted(file, why),
              failure);
    };
  }

  /** Even a read-only connection makes side files, unless told that there is no log to read. */
  private Connection connectReadOnly() throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    config.setTempStore(SQLiteConfig.TempStore.MEMORY);
    return config.createConnection(url(file) + (hasLog() ? "" : "?immutable=1"));
  }

  private boolean hasLog() {
    return Files.exists(file.resolveSibling("tandem.db-wal"));
  }

  private static String pragma(Connection connection, String name) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("PRAGMA " + name)) {
      row.next();
      return row.getString(1);
    }
  }

  private static String url(Path file) {
    return "jdbc:sqlite:" + file.toUri();
  }
}
