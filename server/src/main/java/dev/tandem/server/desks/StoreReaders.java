package dev.tandem.server.desks;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.tandem.store.DamagedJournalException;
import dev.tandem.store.Journal;
import dev.tandem.store.Store;
import dev.tandem.store.StoreException;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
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

  CompletableFuture<Void> load(Consumer<Journal> work) {
    return CompletableFuture.runAsync(
        () -> {
          var unused =
              read(
                  journal -> {
                    work.accept(journal);
                    return journal;
                  });
        },
        loaders);
  }

  <T> CompletableFuture<T> list(Function<Journal, T> work) {
    return CompletableFuture.supplyAsync(
        () ->
            read(
                journal -> {
                  T result = work.apply(journal);
                  journal.commit(List.of());
                  return result;
                }),
        lister);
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
    Journal journal = used == null ? store.journal() : used;
    try {
      return work.apply(journal);
    } catch (DamagedJournalException e) {
      journal.close();
      throw e;
    } catch (StoreException e) {
      if (used == null) {
        throw e;
      }
      return work.apply(journal);
    } finally {
      idle.addFirst(journal);
      if (closed) {
        closeIdle();
      }
    }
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
