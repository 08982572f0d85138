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
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a shard's desks are in memory. One that is called is loaded, off the shard's
 * thread, and those that were called longest ago are dropped to make room. Used by the shard's
 * thread alone.
 */
final class Residence {
  private static final System.Logger LOG = System.getLogger(Residence.class.getName());
  private static final Duration IDLE = Duration.ofMinutes(10);
  private static final Duration PATIENCE_FOR_ROOM = Duration.ofSeconds(3);
  private static final Duration PATIENCE_AT_CLOSE = Duration.ofSeconds(3);
  private static final int DROPS_AT_ONCE = 64;

  private record Load(JournaledDesk desk, @Nullable Throwable failure) {}

  private final DurableDesks desks;
  private final DeskQueues queues;
  private final @Nullable StoreReaders readers;
  private final DeskHost host;
  private final CommitListener listener;
  private final Set<Name> loading = new HashSet<>();
  private final Queue<Load> finished = new ConcurrentLinkedQueue<>();

  /** With no readers, the store is in memory too, and nothing is ever dropped. */
  Residence(
      DurableDesks desks,
      DeskQueues queues,
      @Nullable StoreReaders readers,
      DeskHost host,
      CommitListener listener) {
    this.desks = desks;
    this.queues = queues;
    this.readers = readers;
    this.host = host;
    this.listener = listener;
  }

  Set<Name> loading() {
    return loading;
  }

  /** The desk's calls wait in its queue meanwhile. */
  void load(Name name, Head latest) {
    JournaledDesk desk = desks.lend(name);
    loading.add(name);
    queues.pause(name);
    var unused =
        Objects.requireNonNull(readers)
            .load(journal -> desk.catchUp(journal, latest, () -> awaitRoom(desk)))
            .whenComplete(
                (done, failure) -> {
                  finished.add(new Load(desk, failure == null ? null : failure.getCause()));
                  queues.stir();
                });
  }

  /** Takes in the desks that have been loaded, and tells of each. */
  void finishLoads(Consumer<Name> loaded) {
    for (Load load = finished.poll(); load != null; load = finished.poll()) {
      JournaledDesk desk = load.desk();
      Name name = desk.hosted.name;
      loading.remove(name);
      Refusal why = load.failure() == null ? null : refusal(name, load.failure());
      if (why != null || !desk.exists()) {
        PendingReplies replies = new PendingReplies();
        desk.discard();
        desk.hosted.polls.refuseAll(why == null ? desk.hosted.notFound() : why, replies);
        replies.deliver();
      }
      desks.takeBack(desk);
      if (why == null) {
        loaded.accept(name);
      } else {
        queues.refuse(name, why);
      }
      queues.resume(name);
    }
  }

  /** Cheap enough to follow every turn. */
  void makeRoom() {
    long bytes = host.heap.isOverdrawn() ? host.heap.excess() : 0;
    int count = host.loaded.size() - host.limits.loadedDesks();
    // A sole desk that has outgrown the heap would only be loaded again.
    if (readers == null || (count <= 0 && (bytes <= 0 || host.loaded.size() <= 1))) {
      return;
    }
    List<JournaledDesk> victims = new ArrayList<>();
    int spared = count > 0 ? 0 : 1;
    for (JournaledDesk desk : leastUsedFirst()) {
      if ((bytes <= 0 && count <= 0) || victims.size() >= host.loaded.size() - spared) {
        break;
      }
      victims.add(desk);
      bytes -= desk.hosted.account.bytes();
      count--;
    }
    drop(victims);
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
            .filter(desk -> desk.usedAt.isBefore(cutoff) && isDroppable(desk))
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

  private List<JournaledDesk> leastUsedFirst() {
    return desks.inMemory().stream()
        .filter(Residence::isDroppable)
        .sorted(Comparator.comparing(desk -> desk.usedAt))
        .toList();
  }

  private void drop(List<JournaledDesk> victims) {
    for (List<JournaledDesk> some : Lists.partition(victims, DROPS_AT_ONCE)) {
      desks.drop(some);
      listener.dropped(some.size());
    }
  }

  /** One that has just been loaded must first have the turn that it was loaded for. */
  private static boolean isDroppable(JournaledDesk desk) {
    return desk.loads == 0 && desk.hosted.polls.isEmpty();
  }

  /** On a loader's thread. The shards drop other desks, at the latest on their next tick. */
  private void awaitRoom(JournaledDesk desk) {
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
    if (failure instanceof Refusal refusal) {
      return refusal;
    }
    LOG.log(ERROR, "Desk '" + name + "' could not be loaded: " + failure);
    if (failure instanceof DamagedJournalException damage) {
      return DurableDesks.damage(name, damage);
    }
    listener.failed();
    return Shard.unavailable();
  }
}
