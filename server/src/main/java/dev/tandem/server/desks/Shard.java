package dev.tandem.server.desks;

import static java.lang.System.Logger.Level.ERROR;
import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.toSet;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.store.Journal;
import dev.tandem.store.Store;
import dev.tandem.store.StoreException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One thread, with one connection to the store, that serves a share of the durable desks. It takes
 * all the calls that arrived during its last commit and commits them as one group, so a busier
 * server makes larger commits rather than more of them.
 */
final class Shard implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Shard.class.getName());
  private static final int CALLS_PER_TURN = 16_384;
  private static final int DESKS_PER_TURN = 256;
  private static final int BUSY_GROUP = 8;
  private static final int AMPLE_GROUP = 24;
  private static final long PROBE_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long RECONNECT_NANOS = Duration.ofMillis(250).toNanos();
  private static final long REFRESH_NANOS = Duration.ofSeconds(10).toNanos();
  private static final long SWEEP_RETRY_NANOS = Duration.ofSeconds(10).toNanos();
  private static final int REFRESHES_PER_HEAP = 16;
  private static final Duration PATIENCE_AT_CLOSE = Duration.ofSeconds(5);
  private static final long LOG_NANOS = Duration.ofSeconds(10).toNanos();

  // A queue that is both long and old means overload; either alone is only a burst or a pause.
  // New calls then get RESOURCE_EXHAUSTED. The desks of other shards are not affected.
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
  final DurableDesks desks;
  private final Upkeep upkeep;
  private final Predicate<Name> ours;
  private final HeapBudget heap;
  private final TurnProgress progress = new TurnProgress(System::nanoTime);

  private volatile boolean reachable = true;
  private volatile boolean hasRoom = true;
  private volatile boolean closed;

  /** Whether a turn has failed since the store last showed that it has room. */
  private boolean roomInDoubt;

  private long nextTick = System.nanoTime();
  private long nextProbe = nextTick;
  private long nextSweep = nextTick;
  private long nextRefresh;
  private long heapAtRefresh;
  private long nextLog = nextTick;
  private int lastWeight;
  private boolean calledThisTick;

  Shard(int number, Predicate<Name> ours, Store store, DeskHost host, CommitListener commits) {
    this.ours = ours;
    this.heap = host.heap;
    this.shared = store.isShared();
    this.commits = commits;
    this.journal = store.journal();
    this.desks = new DurableDesks(journal, shared, host, commits);
    this.upkeep = new Upkeep(desks, host::now);
    this.thread = new Thread(this::serve, "tandem-shard-" + number);
  }

  /**
   * Reads this shard's desks. Only before {@link #start}.
   *
   * @throws StoreException when one cannot be read
   */
  void load() {
    for (String damage : refresh().values()) {
      throw new StoreException(damage, null);
    }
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

  boolean isReady() {
    return reachable && hasRoom && !progress.isStalled();
  }

  boolean isOverloaded() {
    long length = queuedWeight.get();
    Queued oldest = length < LONG_QUEUE ? null : queue.peek();
    return oldest != null
        && (length >= FULL_QUEUE || System.nanoTime() - oldest.since() > OLD_QUEUE_NANOS);
  }

  /** Finishes the turn under way, unless that is stuck, and refuses the rest. */
  @Override
  public void close() {
    closed = true;
    Uninterruptibles.joinUninterruptibly(thread, PATIENCE_AT_CLOSE);
    refuseQueued();
    if (!thread.isAlive()) {
      journal.close();
    }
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
      doPeriodicWork();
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
    calledThisTick = true;
    takeTurn(names, jobs);
  }

  private void takeTurn(Set<Name> names, List<Job> jobs) {
    PendingReplies replies = new PendingReplies();
    progress.turnBegins();
    try {
      if (desks.turn(names, jobs, replies)) {
        progress.turnWrote();
      }
    } catch (RuntimeException | Error e) {
      progress.turnFailed();
      abandon(e, names, jobs, replies);
      return;
    }
    replies.deliver();
  }

  /**
   * The next call for this turn. On a busy server the first call of a burst wakes the shard while
   * the rest are still being read, so a small group lingers for the shortest sleep there is.
   */
  private @Nullable Queued following(int weight) {
    if (queue.isEmpty() && lastWeight >= BUSY_GROUP && weight < AMPLE_GROUP) {
      LockSupport.parkNanos(1_000);
    }
    return queue.poll();
  }

  /** Nothing is retried here: the commit may have happened, and a client's retry is recognised. */
  private void abandon(Throwable failure, Set<Name> names, List<Job> jobs, PendingReplies replies) {
    Refusal why = unavailable();
    desks.doubt(names, why, replies);
    replies.failAll(why);
    jobs.forEach(job -> job.reply().completeExceptionally(why));
    if (failure instanceof StoreException) {
      commits.failed();
      logFailure(failure.getMessage());
      if (!roomInDoubt) {
        roomInDoubt = true;
        nextProbe = System.nanoTime();
      }
    } else {
      LOG.log(ERROR, "A turn at " + names + " failed and was undone", failure);
      journal.close();
    }
  }

  private void doPeriodicWork() {
    long now = System.nanoTime();
    progress.betweenTurns();
    if (now - nextProbe >= 0) {
      if (shared) {
        watchStore(this::probe);
      }
      if (reachable && roomInDoubt) {
        probeRoom();
      }
      nextProbe = System.nanoTime() + (reachable ? PROBE_NANOS : RECONNECT_NANOS);
    }
    // Every replica holds every desk, so that each refuses new tasks before any would run out of
    // heap, on a restart or on taking another's clients.
    if (shared
        && reachable
        && (now - nextRefresh >= 0
            || heap.used() - heapAtRefresh > heap.limit() / REFRESHES_PER_HEAP)) {
      // Calls wait for it as for a turn, so a long one counts as a stall too.
      progress.turnBegins();
      watchStore(() -> refresh().values().forEach(this::logFailure));
    }
    if (now - nextTick >= 0) {
      boolean newRound = upkeep.beginRound();
      if (reachable && now - nextSweep >= 0) {
        sweep(newRound);
      }
      // In a turn of their own, so that no call fails because their writes do.
      List<Job> visits = reachable && !roomInDoubt ? upkeep.nextVisits() : List.of();
      if (!visits.isEmpty()) {
        takeTurn(visits.stream().map(Job::desk).collect(toSet()), visits);
      }
      calledThisTick = false;
      desks.dropOldPolicies();
      desks.polled().forEach(name -> submit(Job.tick(name)));
      nextTick = now + HeldPolls.TICK.toNanos();
    }
  }

  private void sweep(boolean scrub) {
    try {
      if (calledThisTick) {
        journal.sweepALittle();
      } else {
        journal.sweep();
      }
      if (scrub) {
        journal.scrub();
      }
    } catch (StoreException e) {
      // Nothing reads what is left, so this is no reason to refuse calls.
      logFailure(e.getMessage());
      nextSweep = System.nanoTime() + SWEEP_RETRY_NANOS;
    }
  }

  private void probe() {
    journal.probe();
    if (!reachable) {
      LOG.log(INFO, thread.getName() + " has the store back");
    }
    reachable = true;
  }

  /** Calls are still tried on a store with no room, since those that only read succeed. */
  private void probeRoom() {
    try {
      journal.probeRoom();
      roomInDoubt = false;
    } catch (StoreException e) {
      logFailure(e.getMessage());
    }
    hasRoom = !roomInDoubt;
  }

  private Map<Name, String> refresh() {
    PendingReplies replies = new PendingReplies();
    try {
      return desks.refresh(ours, replies);
    } finally {
      replies.deliver();
      nextRefresh = System.nanoTime() + REFRESH_NANOS;
      heapAtRefresh = heap.used();
    }
  }

  private void watchStore(Runnable step) {
    try {
      step.run();
    } catch (StoreException e) {
      reachable = false;
      logFailure(e.getMessage());
      PendingReplies replies = new PendingReplies();
      desks.doubt(desks.polled(), unavailable(), replies);
      replies.deliver();
      refuseQueued();
    }
  }

  private void refuseQueued() {
    for (Queued queued = queue.poll(); queued != null; queued = queue.poll()) {
      queuedWeight.addAndGet(-queued.job().weight());
      queued.job().reply().completeExceptionally(unavailable());
    }
  }

  private void logFailure(@Nullable String why) {
    if (System.nanoTime() - nextLog >= 0) {
      nextLog = System.nanoTime() + LOG_NANOS;
      LOG.log(WARNING, "The store failed: " + why);
    }
  }

  private static Refusal unavailable() {
    return new Refusal(
        Refusal.Kind.UNAVAILABLE,
        "the store is unavailable or could not be written; the call is safe to retry");
  }
}
