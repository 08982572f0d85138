package dev.tandem.server.desks;

import static java.lang.System.Logger.Level.ERROR;
import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;

import com.google.common.collect.Maps;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.store.Journal;
import dev.tandem.store.Store;
import dev.tandem.store.StoreException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One thread, with one connection to the store, that serves a share of the durable desks. It takes
 * the calls that arrived during its last commit and commits them as one group, so a busier server
 * makes larger commits rather than more of them.
 */
final class Shard implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Shard.class.getName());
  private static final int DESKS_PER_TURN = 256;
  private static final int LOADS_PER_TICK = 4;
  private static final int BUSY_GROUP = 8;
  private static final int AMPLE_GROUP = 24;
  private static final long PROBE_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long RECONNECT_NANOS = Duration.ofMillis(250).toNanos();
  private static final long SWEEP_RETRY_NANOS = Duration.ofSeconds(10).toNanos();
  private static final Duration PATIENCE_AT_CLOSE = Duration.ofSeconds(5);
  private static final long LOG_NANOS = Duration.ofSeconds(10).toNanos();

  private final DeskQueues queues = new DeskQueues();
  private final Thread thread;
  private final boolean shared;
  private final CommitListener commits;
  final Journal journal;
  final DurableDesks desks;
  private final Upkeep upkeep;
  private final Residence residence;
  private final TurnProgress progress = new TurnProgress(System::nanoTime);

  private volatile boolean reachable = true;
  private volatile boolean hasRoom = true;
  private volatile boolean closed;

  /** Whether a turn has failed since the store last showed that it has room. */
  private boolean roomInDoubt;

  private long nextTick = System.nanoTime();
  private long nextProbe = nextTick;
  private long nextSweep = nextTick;
  private long nextIdleCheck = nextTick;
  private long nextLog = nextTick;
  private int lastWeight;
  private boolean calledThisTick;

  Shard(
      int number,
      Predicate<Name> ours,
      Store store,
      @Nullable StoreReaders readers,
      DeskHost host,
      CommitListener commits,
      Consumer<Name> alertOwner) {
    this.shared = store.isShared();
    this.commits = commits;
    this.journal = store.journal();
    this.desks = new DurableDesks(journal, store, host, commits);
    this.residence = new Residence(desks, queues, readers, host, commits, alertOwner);
    this.upkeep = new Upkeep(desks, journal, shared, ours, host);
    this.thread = new Thread(this::serve, "tandem-shard-" + number);
  }

  void start() {
    thread.start();
  }

  void submit(Job job) {
    if (reachable) {
      queues.add(job);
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

  /** Has it look for desks to drop. */
  void alert() {
    queues.stir();
  }

  boolean isReachable() {
    return reachable;
  }

  /** Whether a desk must refuse calls for now, so that the queues stay short. */
  boolean isOverloadedBy(Name desk) {
    return queues.isCrowding(desk);
  }

  /** Finishes the turn under way, unless that is stuck, and refuses the rest. */
  @Override
  public void close() {
    closed = true;
    queues.stir();
    Uninterruptibles.joinUninterruptibly(thread, PATIENCE_AT_CLOSE);
    refuseQueued();
    if (!thread.isAlive()) {
      journal.close();
    }
  }

  private void serve() {
    while (!closed) {
      try {
        queues.await(nextTick - System.nanoTime());
      } catch (InterruptedException e) {
        // Only a plug-in would interrupt this thread, and that is no reason to stop serving.
      }
      residence.finishLoads(name -> visit(List.of(name)));
      linger();
      List<Name> names = queues.next(DESKS_PER_TURN);
      if (!names.isEmpty()) {
        calledThisTick = true;
        lastWeight = takeTurn(names, queues::poll);
      }
      tidyUp(residence::makeRoom);
      doPeriodicWork();
    }
    if (reachable) {
      tidyUp(residence::close);
    }
  }

  /**
   * On a busy server the first call of a burst wakes the shard while the rest are still being read,
   * so a small group lingers for the shortest sleep there is, as long as that brings more.
   */
  private void linger() {
    long seen = 0;
    while (lastWeight >= BUSY_GROUP && queues.weight() > seen && queues.weight() < AMPLE_GROUP) {
      seen = queues.weight();
      LockSupport.parkNanos(1_000);
    }
  }

  /** Gives the weight of the jobs that it ran. */
  private int takeTurn(List<Name> names, DurableDesks.Jobs source) {
    PendingReplies replies = new PendingReplies();
    List<Job> taken = new ArrayList<>();
    DurableDesks.Jobs jobs =
        name -> {
          Job job = source.poll(name);
          if (job != null) {
            taken.add(job);
          }
          return job;
        };
    progress.turnBegins();
    DurableDesks.Turn turn;
    try {
      turn = desks.turn(names, jobs, replies);
    } catch (RuntimeException | Error e) {
      progress.turnFailed();
      // Each waiting call would otherwise meet the same failure in a turn of its own.
      for (Name name : names) {
        for (long most = queues.weight() + 1; most > 0 && jobs.poll(name) != null; ) {
          most--;
        }
      }
      abandon(e, names, taken, replies);
      return 0;
    }
    if (turn.wrote()) {
      progress.turnWrote();
    }
    replies.deliver();
    turn.behind().forEach(residence::load);
    return turn.weight();
  }

  /** Nothing is retried here: the commit may have happened, and a client's retry is recognised. */
  private void abandon(
      Throwable failure, List<Name> names, List<Job> jobs, PendingReplies replies) {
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
    if (now - nextTick >= 0) {
      boolean newRound = reachable && upkeep.isRoundDue();
      if (newRound) {
        tidyUp(upkeep::beginRound);
      }
      if (reachable && now - nextSweep >= 0) {
        sweep(newRound);
      }
      if (reachable && !roomInDoubt) {
        visit(upkeep.nextLoaded());
        for (int i = 0; i < LOADS_PER_TICK; i++) {
          visit(upkeep.nextUnloaded().stream().toList());
        }
      }
      if (reachable && now - nextIdleCheck >= 0) {
        nextIdleCheck = now + PROBE_NANOS;
        tidyUp(residence::dropIdle);
      }
      calledThisTick = false;
      desks.dropOldPolicies();
      desks.polled().forEach(name -> submit(Job.tick(name)));
      nextTick = now + HeldPolls.TICK.toNanos();
    }
  }

  /** In a turn of their own, so that no call fails because their writes do. */
  private void visit(List<Name> names) {
    Map<Name, Job> visits = new HashMap<>(Maps.toMap(names, upkeep::visit));
    if (!names.isEmpty()) {
      var unused = takeTurn(names, visits::remove);
    }
  }

  /** No caller depends on this work, so its failure is no reason to refuse any. */
  private void tidyUp(Runnable work) {
    try {
      work.run();
    } catch (StoreException e) {
      logFailure(e.getMessage());
    } catch (RuntimeException | Error e) {
      LOG.log(ERROR, "The upkeep of desks failed", e);
      journal.close();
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
    queues.refuseAll(unavailable());
  }

  private void logFailure(@Nullable String why) {
    if (System.nanoTime() - nextLog >= 0) {
      nextLog = System.nanoTime() + LOG_NANOS;
      LOG.log(WARNING, "The store failed: " + why);
    }
  }

  static Refusal unavailable() {
    return new Refusal(
        Refusal.Kind.UNAVAILABLE,
        "the store is unavailable or could not be written; the call is safe to retry");
  }
}
