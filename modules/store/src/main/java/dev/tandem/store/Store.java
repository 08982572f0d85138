package dev.tandem.store;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A database that holds each desk's journal: a checkpoint, then the facts since, as plain bytes.
 */
public interface Store extends AutoCloseable {
  /** The version of the stored format, which covers the tables and the bytes in them. */
  int FORMAT = 3;

  /**
   * Opens the SQLite file in a folder, creating both or migrating the file if need be.
   *
   * @throws StoreException when it is damaged, newer or in use; it is then left as it was
   */
  static Store inFolder(Path folder) {
    return SqliteStore.open(folder);
  }

  /** A store that lasts as long as this process. */
  static Store inMemory() {
    return new MemoryStore();
  }

  /**
   * Opens a PostgreSQL database, creating or migrating Tandem's tables if need be.
   *
   * @throws StoreException when it cannot be reached, is newer, or is too damaged to migrate
   */
  static Store onPostgres(String jdbcUrl, @Nullable String password) {
    return PostgresStore.open(jdbcUrl, password);
  }

  /** Whether other servers may write to it too. */
  default boolean isShared() {
    return false;
  }

  /** Whether more journals may read it while those that {@link #concurrency} counts write. */
  default boolean allowsReaders() {
    return true;
  }

  /** How many journals are worth having open for writing. No more may be. */
  default int concurrency() {
    return 1;
  }

  /** Which of those journals should serve a desk. Names that share a lock get the same one. */
  default int partition(String name) {
    return 0;
  }

  /**
   * A way into the store for one thread. It connects when first used, and again after a failure.
   */
  Journal journal();

  @Override
  default void close() {}

  /** Where the store is, with no secret in it. */
  @Override
  String toString();
}
