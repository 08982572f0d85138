package dev.tandem.server.desks;

import static java.lang.System.Logger.Level.ERROR;
import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tandem.api.Name;
import dev.tandem.desk.Refusal;
import dev.tandem.store.Head;
import dev.tandem.store.Journal;
import dev.tandem.store.Store;
import dev.tandem.store.StoreException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One thread, with one connection to the store, that serves a share of the durable desks. It takes
 * all the calls that arrived during its last commit and commits them as one group, so a busier
 * server makes larger commits rather than more of them.
 */
final class Lane implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Lane.class.getName());
  private static final int CALLS_PER_TURN = 16_384;
  private static final int DESKS_PER_TURN = 256;
  private static final int BUSY_GROUP = 8;
  private static final int AMPLE_GROUP = 24;
  private static final long PING_NANOS = Duration.ofMillis(500).toNanos();
  private static final long LOG_NANOS = Duration.ofSeconds(10).toNanos();

  // A queue that is both long and old means overload; either alone is only a burst or a pause.
  private static final int LONG_QUEUE = 1_024;
  private static final long OLD_QUEUE_NANOS = Duration.ofMillis(500).toNanos();
  private static final int FULL_QUEUE = 100_000;

  private record Queued(Job job, long since) {}

  private final BlockingQueue<Queued> queue = new LinkedBlockingQueue<>();
  private final AtomicLong queuedWeight = new AtomicLong();
  private final Thread thread;
  private final boolean shared;
  private final CommitListener commits;
  final Journal journal;
  private final DurableDesks desks;

  private volatile boolean reachable = true;
  private volatile boolean closed;
  private long nextTick = System.nanoTime();
  private long nextPing = nextTick;
  private long nextLog = nextTick;
  private int lastWeight;

  Lane(int number, Store store, DeskHost host, CommitListener commits) {
    this.shared = store.isShared();
    this.commits = commits;
    this.journal = store.journal();
    this.desks = new DurableDesks(journal, shared, host, commits);
    this.thread = new Thread(this::serve, "tandem-lane-" + number);
  }

  /** Only before {@link #start}. */
  void load(Name name, Head head) {
    desks.load(name, head);
  }

  void start() {
    thread.start();
  }

  void submit(Job job) {
    if (reachable) {
      queuedWeight.addAndGet(job.weight());
      queue.add(new Queued(job, System.nanoTime()));
    } else {
      job.reply().completeExceptionally(unavailable());
    }
    if (closed) {
      refuseQueued();
    }
  }

  boolean isReachable() {
    return reachable;
  }

  boolean isOverloaded() {
    long length = queuedWeight.get();
    Queued oldest = length < LONG_QUEUE ? null : queue.peek();
    return oldest != null
        && (length >= FULL_QUEUE || System.nanoTime() - oldest.since() > OLD_QUEUE_NANOS);
  }

  /** Finishes the turn under way, and refuses the rest. */
  @Override
  public void close() {
    closed = true;
    Uninterruptibles.joinUninterruptibly(thread);
    refuseQueued();
    journal.close();
  }

  private void serve() {
    while (!closed) {
      try {
        Queued first = queue.poll(nextTick - System.nanoTime(), NANOSECONDS);
        if (first != null) {
          takeTurn(first);
        }
      } catch (InterruptedException e) {
        // Only a plug-in would interrupt this thread, and that is no reason to stop serving.
      }
      keepHouse();
    }
  }

  private void takeTurn(Queued first) {
    List<Job> jobs = new ArrayList<>();
    Set<Name> names = new HashSet<>();
    int weight = 0;
    Queued next = first;
    while (next != null) {
      weight += next.job().weight();
      jobs.add(next.job());
      names.add(next.job().desk());
      next = weight < CALLS_PER_TURN && names.size() < DESKS_PER_TURN ? following(weight) : null;
    }
    queuedWeight.addAndGet(-weight);
    lastWeight = weight;
    Outbox outbox = new Outbox();
    try {
      desks.turn(names, jobs, outbox);
    } catch (RuntimeException | Error e) {
      abandon(e, names, jobs, outbox);
      return;
    }
    outbox.deliver();
    try {
      desks.checkpoint(names);
    } catch (StoreException e) {
      // The journal is still whole, only longer.
      commits.failed();
      logFailure(e);
    } catch (RuntimeException bug) {
      // Every desk on this lane depends on its thread.
      LOG.log(ERROR, "A checkpoint of one of " + names + " failed", bug);
    }
  }

  /**
   * The next call for this turn. On a busy server the first call of a burst wakes the lane while
   * the rest are still being read, so a small group lingers for the shortest sleep there is.
   */
  private @Nullable Queued following(int weight) {
    if (queue.isEmpty() && lastWeight >= BUSY_GROUP && weight < AMPLE_GROUP) {
      LockSupport.parkNanos(1_000);
    }
    return queue.poll();
  }

  /** Nothing is retried here: the commit may have happened, and a client's retry is recognised. */
  private void abandon(Throwable failure, Set<Name> names, List<Job> jobs, Outbox outbox) {
    Refusal why = unavailable();
    desks.drop(names, why, outbox);
    outbox.failAll(why);
    jobs.forEach(job -> job.reply().completeExceptionally(why));
    if (failure instanceof StoreException) {
      commits.failed();
      logFailure(failure);
      nextPing = System.nanoTime();
    } else {
      LOG.log(ERROR, "A turn at " + names + " failed and was undone", failure);
      if (shared) {
        journal.close();
      }
    }
  }

  private void keepHouse() {
    long now = System.nanoTime();
    if (shared && now - nextPing >= 0) {
      ping();
      nextPing = System.nanoTime() + PING_NANOS;
    }
    if (now - nextTick >= 0) {
      desks.polled().forEach(name -> submit(Job.tick(name)));
      nextTick = now + HeldPolls.TICK.toNanos();
    }
  }

  private void ping() {
    try {
      journal.ping();
      if (!reachable) {
        LOG.log(INFO, thread.getName() + " has the store back");
      }
      reachable = true;
    } catch (StoreException e) {
      reachable = false;
      logFailure(e);
      // The database may come back from a backup, so nothing read from it can be trusted.
      Outbox outbox = new Outbox();
      desks.dropAll(unavailable(), outbox);
      outbox.deliver();
      refuseQueued();
    }
  }

  private void refuseQueued() {
    for (Queued queued = queue.poll(); queued != null; queued = queue.poll()) {
      queuedWeight.addAndGet(-queued.job().weight());
      queued.job().reply().completeExceptionally(unavailable());
    }
  }

  private void logFailure(Throwable failure) {
    if (System.nanoTime() - nextLog >= 0) {
      nextLog = System.nanoTime() + LOG_NANOS;
      LOG.log(WARNING, "The store failed: " + failure.getMessage());
    }
  }

  private static Refusal unavailable() {
    return new Refusal(
        Refusal.Kind.UNAVAILABLE,
        "the store is unavailable or could not be written; the call is safe to retry");
  }
}
