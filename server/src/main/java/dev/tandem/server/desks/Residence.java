package dev.tandem.server.desks;

import static java.lang.System.Logger.Level.ERROR;

import com.google.common.collect.Lists;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.store.DamagedJournalException;
import dev.tandem.store.Head;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a shard's desks are in memory. One that is called is loaded, off the shard's
 * thread, and those that were called longest ago are dropped to make room. One with held polls goes
 * only if nothing else will do. Used by the shard's thread alone.
 */
final class Residence {
  private static final System.Logger LOG = System.getLogger(Residence.class.getName());
  private static final Duration IDLE = Duration.ofMinutes(10);
  private static final Duration PATIENCE_FOR_ROOM = Duration.ofSeconds(3);
  private static final Duration PATIENCE_AT_CLOSE = Duration.ofSeconds(3);
  private static final int DROPS_AT_ONCE = 64;
  private static final int TRIES_FOR_OTHERS = 25;

  /** A desk as it stood at one moment, since its shard may change it while it is being sorted. */
  private record Candidate(JournaledDesk desk, boolean polled, Instant usedAt) {}

  private record Load(JournaledDesk desk, @Nullable Throwable failure) {}

  private final DurableDesks desks;
  private final DeskQueues queues;
  private final @Nullable StoreReaders readers;
  private final DeskHost host;
  private final CommitListener listener;
  private final Consumer<Name> alertOwner;
  private final Queue<Load> finished = new ConcurrentLinkedQueue<>();

  /** With no readers, the store is in memory too, and nothing is ever dropped. */
  Residence(
      DurableDesks desks,
      DeskQueues queues,
      @Nullable StoreReaders readers,
      DeskHost host,
      CommitListener listener,
      Consumer<Name> alertOwner) {
    this.alertOwner = alertOwner;
    this.desks = desks;
    this.queues = queues;
    this.readers = readers;
    this.host = host;
    this.listener = listener;
  }

  /** The desk's calls wait in its queue meanwhile. */
  void load(Name name, Head latest) {
    JournaledDesk desk = desks.lend(name);
    host.loading.incrementAndGet();
    queues.pause(name);
    var unused =
        Objects.requireNonNull(readers)
            .load(
                journal -> {
                  desk.catchUp(journal, latest, () -> awaitRoom(desk));
                  return desk;
                })
            .whenComplete(
                (done, failure) -> {
                  finished.add(new Load(desk, failure == null ? null : failure.getCause()));
                  queues.stir();
                });
  }

  /** Takes in the desks that have been loaded, and tells of each that has no calls waiting. */
  void finishLoads(Consumer<Name> uncalled) {
    for (Load load = finished.poll(); load != null; load = finished.poll()) {
      JournaledDesk desk = load.desk();
      Name name = desk.hosted.name;
      host.loading.decrementAndGet();
      Refusal why = load.failure() == null ? null : refusal(name, load.failure());
      if (why != null || !desk.exists()) {
        PendingReplies replies = new PendingReplies();
        desk.discard();
        desk.hosted.polls.refuseAll(why == null ? desk.hosted.notFound() : why, replies);
        replies.deliver();
      }
      desks.takeBack(desk);
      if (why != null) {
        queues.refuse(name, why);
      }
      queues.resume(name);
      if (why == null && !queues.has(name)) {
        uncalled.accept(name);
      }
    }
  }

  /**
   * Drops this shard's part of the desks that must go. If the heap is far overdrawn, it waits a
   * little for the other shards to drop theirs, and then does without. Cheap enough to follow every
   * turn.
   */
  void makeRoom() {
    for (int tries = 0;
        dropLeastNeeded(tries < TRIES_FOR_OTHERS) && host.heap.isFarOverdrawn();
        tries++) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(2));
    }
  }

  /** Says whether it has alerted another shard, whose desks are needed less than its own. */
  private boolean dropLeastNeeded(boolean ofAnyShard) {
    long bytes = host.heap.isOverdrawn() ? host.heap.excess() : 0;
    int count = host.loaded.size() - host.limits.loadedDesks();
    // A sole desk that has outgrown the heap would only be loaded again.
    int most = host.loaded.size() - (count > 0 ? 0 : 1);
    if (readers == null || (count <= 0 && bytes <= 0)) {
      return false;
    }
    List<JournaledDesk> victims = new ArrayList<>();
    boolean alerted = false;
    long unavoidable = host.heap.overdraft();
    for (Candidate next : leastNeededFirst()) {
      if (most-- <= 0 || (next.polled() ? unavoidable <= 0 : bytes <= 0 && count <= 0)) {
        break;
      }
      JournaledDesk desk = next.desk();
      if (desks.holds(desk)) {
        victims.add(desk);
      } else if (ofAnyShard) {
        alertOwner.accept(desk.hosted.name);
        alerted = true;
      } else {
        continue;
      }
      bytes -= desk.hosted.account.bytes();
      unavoidable -= desk.hosted.account.bytes();
      count--;
    }
    drop(victims);
    return alerted;
  }

  /**
   * Drops some desks that nobody has called for long. One with open tasks stays while there is
   * room, since it would have to be loaded every few minutes to be judged.
   */
  void dropIdle() {
    int spare = host.loaded.size() - Desks.FEW;
    if (readers == null || spare <= 0) {
      return;
    }
    Instant cutoff = host.now().minus(IDLE);
    drop(
        desks.inMemory().stream()
            .filter(desk -> desk.usedAt.isBefore(cutoff) && desk.loads == 0 && !desk.polled)
            .filter(desk -> desk.wasVisited() && !desk.hosted.desk().hasOpenTasks())
            .limit(Math.min(spare, DROPS_AT_ONCE))
            .toList());
  }

  /** Stores what figures it can, so that the next server need not load these desks to list them. */
  void close() {
    long end = System.nanoTime() + PATIENCE_AT_CLOSE.toNanos();
    for (List<JournaledDesk> some :
        Lists.partition(List.copyOf(desks.inMemory()), 4 * DROPS_AT_ONCE)) {
      if (readers != null && System.nanoTime() - end < 0) {
        desks.drop(some);
      }
    }
  }

  /** One that has just been loaded must first have the turn that it was loaded for. */
  private List<Candidate> leastNeededFirst() {
    return host.loaded.values().stream()
        .filter(desk -> desk.loads == 0)
        .map(desk -> new Candidate(desk, desk.polled, desk.usedAt))
        .sorted(Comparator.comparing(Candidate::polled).thenComparing(Candidate::usedAt))
        .toList();
  }

  private void drop(List<JournaledDesk> victims) {
    for (List<JournaledDesk> some : Lists.partition(victims, DROPS_AT_ONCE)) {
      desks.drop(some);
      listener.dropped(some.size());
    }
  }

  /** On a loader's thread. Its shard has other desks dropped. */
  private void awaitRoom(JournaledDesk desk) {
    if (host.heap.couldNeverHold(desk.hosted.account.bytes())) {
      throw Refusal.heapFull("desk");
    }
    long end = System.nanoTime() + PATIENCE_FOR_ROOM.toNanos();
    while (host.heap.isOverdrawn()
        && host.loaded.size() > 1
        && host.heap.used() > desk.hosted.account.bytes()) {
      if (System.nanoTime() - end > 0) {
        throw Refusal.heapFull("desk");
      }
      queues.stir();
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(5));
    }
  }

  private Refusal refusal(Name name, Throwable failure) {
    LOG.log(ERROR, "Desk '" + name + "' could not be loaded: " + failure.getMessage());
    if (failure instanceof Refusal refusal) {
      return refusal;
    }
    if (failure instanceof DamagedJournalException damage) {
      return DurableDesks.damage(name, damage);
    }
    listener.failed();
    return Shard.unavailable();
  }
}
