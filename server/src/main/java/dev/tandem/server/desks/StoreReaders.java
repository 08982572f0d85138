package dev.tandem.server.desks;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.tandem.store.DamagedJournalException;
import dev.tandem.store.Journal;
import dev.tandem.store.Store;
import dev.tandem.store.StoreException;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/**
 * Threads with connections of their own, for the reads that would hold up a shard: loading a desk,
 * and listing them all. Those two have separate threads, so that neither waits for the other.
 */
final class StoreReaders implements AutoCloseable {
  private static final int LOADERS = 2;

  private final Store store;
  private final ExecutorService loaders = threads("loader", LOADERS);
  private final ExecutorService lister = threads("lister", 1);
  private final Deque<Journal> idle = new ConcurrentLinkedDeque<>();
  private volatile boolean closed;

  StoreReaders(Store store) {
    this.store = store;
  }

  <T> CompletableFuture<T> load(Function<Journal, T> work) {
    return CompletableFuture.supplyAsync(() -> read(work), loaders);
  }

  <T> CompletableFuture<T> list(Function<Journal, T> work) {
    return CompletableFuture.supplyAsync(() -> read(work), lister);
  }

  /** The reads under way are left to end, and to close their own connections. */
  @Override
  public void close() {
    closed = true;
    loaders.shutdownNow();
    lister.shutdownNow();
    closeIdle();
  }

  /** Nothing probes an idle connection, so one that has gone stale gets a second try. */
  private <T> T read(Function<Journal, T> work) {
    Journal used = idle.pollFirst();
    try {
      return read(used == null ? store.journal() : used, work);
    } catch (StoreException e) {
      if (used == null || e instanceof DamagedJournalException) {
        throw e;
      }
      return read(store.journal(), work);
    }
  }

  private <T> T read(Journal journal, Function<Journal, T> work) {
    T result;
    try {
      result = work.apply(journal);
      journal.release();
    } catch (RuntimeException | Error e) {
      journal.close();
      throw e;
    }
    idle.addFirst(journal);
    if (closed) {
      closeIdle();
    }
    return result;
  }

  private void closeIdle() {
    for (Journal journal = idle.poll(); journal != null; journal = idle.poll()) {
      journal.close();
    }
  }

  private static ExecutorService threads(String job, int count) {
    return Executors.newFixedThreadPool(
        count,
        new ThreadFactoryBuilder().setNameFormat("tandem-" + job + "-%d").setDaemon(true).build());
  }
}
