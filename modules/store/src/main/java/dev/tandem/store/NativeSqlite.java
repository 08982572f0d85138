package dev.tandem.store;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Objects;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite's native library. The driver unpacks it afresh for each process and deletes it only
 * on an orderly exit, so every crash would leave a megabyte behind. Here it is deleted at once.
 */
final class NativeSqlite {
  private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";

  private NativeSqlite() {}

  static synchronized void load() {
    if (System.getProperty(FOLDER_PROPERTY) != null) {
      return;
    }
    File folder;
    try {
      folder = Files.createTempDirectory("tandem-sqlite").toFile();
    } catch (IOException e) {
      throw new StoreException("SQLite needs a writable temporary folder: " + e, e);
    }
    System.setProperty(FOLDER_PROPERTY, folder.getPath());
    try {
      SQLiteJDBCLoader.initialize();
    } catch (Exception e) {
      throw new StoreException("cannot load SQLite: " + Schema.firstLine(e), e);
    } finally {
      // Windows refuses to delete a library that is in use; it then stays, as it would have.
      for (File file : Objects.requireNonNullElse(folder.listFiles(), new File[0])) {
        file.delete();
      }
      folder.delete();
    }
  }
}
