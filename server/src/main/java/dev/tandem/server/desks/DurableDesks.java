package dev.tandem.server.desks;

import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.store.DamagedJournalException;
import dev.tandem.store.Head;
import dev.tandem.store.Journal;
import dev.tandem.store.Store;
import dev.tandem.store.Write;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The durable desks that one {@link Shard} has in memory, and the turn that is taken at them: lock,
 * catch up, run the calls, commit, and only then answer. Used by the shard's thread alone.
 */
final class DurableDesks {
  /** More than this is left to a loader, or it would hold up other desks and other replicas. */
  private static final int BYTES_IN_TURN = 128 << 10;

  /** What the desks of a turn share. Each runs at least one job, and the rest wait for the next. */
  private static final long TURN_NANOS = Duration.ofMillis(20).toNanos();

  /** Where a turn gets its jobs. */
  interface Jobs {
    @Nullable Job poll(Name desk);
  }

  /**
   * What came of a turn.
   *
   * @param behind the desks that had no turn because they must first be loaded, with their heads
   */
  record Turn(boolean wrote, int weight, Map<Name, Head> behind) {}

  private final Journal journal;
  private final boolean shared;
  private final boolean droppable;
  private final DeskHost host;
  private final CommitListener commits;
  private final Map<Name, JournaledDesk> desks = new HashMap<>();
  private final Set<Name> polled = new HashSet<>();

  /** Desks whose last commit failed, so that memory may be ahead of the store. */
  private final Set<Name> inDoubt = new HashSet<>();

  private long edition;

  DurableDesks(Journal journal, Store store, DeskHost host, CommitListener commits) {
    this.journal = journal;
    this.shared = store.isShared();
    this.droppable = store.allowsReaders();
    this.host = host;
    this.commits = commits;
  }

  /** The desks that have polls held on them. */
  Set<Name> polled() {
    return polled;
  }

  boolean holds(JournaledDesk desk) {
    return desk.equals(desks.get(desk.hosted.name));
  }

  Collection<JournaledDesk> inMemory() {
    return desks.values();
  }

  /** Costs nothing unless the plug-ins have changed. */
  void dropOldPolicies() {
    long latest = host.catalog().edition();
    if (edition != latest) {
      edition = latest;
      desks.values().forEach(desk -> desk.hosted.dropOldPolicies());
    }
  }

  /** Runs jobs for the named desks. After an exception, call {@link #doubt}. */
  Turn turn(List<Name> names, Jobs jobs, PendingReplies replies) {
    Map<Name, Refusal> damaged = new HashMap<>();
    Map<Name, Head> behind = new HashMap<>();
    List<Name> ready = lockAndCatchUp(names, behind, damaged, replies);
    List<Write> writes = new ArrayList<>();
    int weight = 0;
    try {
      Instant now = host.now();
      long most = host.heap.mostAfterTurn();
      Jobs whileRoom = name -> host.heap.used() <= most ? jobs.poll(name) : null;
      for (Name name : ready) {
        weight +=
            run(desk(name), whileRoom, TURN_NANOS / ready.size(), damaged.get(name), now, replies);
      }
      ready.forEach(name -> desk(name).collect(journal, writes));
    } catch (RuntimeException | Error e) {
      // These copies have changed and their heads have not, so nothing could prove them outdated.
      names.forEach(name -> desk(name).discard());
      throw e;
    }
    long start = System.nanoTime();
    journal.commit(writes);
    if (!writes.isEmpty()) {
      commits.committed(weight, System.nanoTime() - start);
    }
    writes.stream().filter(Write.Prune.class::isInstance).forEach(it -> commits.checkpointed());
    ready.forEach(inDoubt::remove);
    names.stream().filter(name -> !behind.containsKey(name)).forEach(this::tidy);
    return new Turn(!writes.isEmpty(), weight, behind);
  }

  /**
   * Ends the polls on desks that the store has failed. Their copies are kept: the next turn
   * compares each with the store, and reads the desk again only if they differ.
   */
  void doubt(Collection<Name> names, Refusal why, PendingReplies replies) {
    for (Name name : List.copyOf(names)) {
      desk(name).hosted.polls.refuseAll(why, replies);
      inDoubt.add(name);
      tidy(name);
    }
  }

  /** Hands a desk over to a loader, who has it until it is {@linkplain #takeBack taken back}. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only this shard writes it.
  JournaledDesk lend(Name name) {
    JournaledDesk desk = desk(name);
    desks.remove(name);
    polled.remove(name);
    host.loaded.put(name, desk);
    desk.loads++;
    desk.lent = true;
    return desk;
  }

  /** Its next turn compares it with the store, whatever the loader made of it. */
  void takeBack(JournaledDesk desk) {
    Name name = desk.hosted.name;
    desks.put(name, desk);
    desk.lent = false;
    journal.adoptReads();
    inDoubt.add(name);
    tidy(name);
  }

  /**
   * Frees these desks' memory, and stores the figures of those that have changed. Their polls end
   * empty.
   */
  void drop(List<JournaledDesk> idle) {
    List<Write> writes = new ArrayList<>();
    try {
      List<JournaledDesk> changed = idle.stream().filter(it -> it.summary.isBehind()).toList();
      if (!changed.isEmpty()) {
        Map<String, Head> heads =
            journal.lock(changed.stream().map(it -> it.hosted.name.key()).toList());
        changed.stream()
            .filter(it -> it.isAt(heads.get(it.hosted.name.key())))
            .forEach(it -> writes.add(it.takeFigures()));
        journal.commit(writes);
      }
    } finally {
      PendingReplies replies = new PendingReplies();
      for (JournaledDesk desk : idle) {
        desk.hosted.polls.endAll(replies);
        desk.discard();
        tidy(desk.hosted.name);
      }
      replies.deliver();
    }
  }

  static Refusal damage(Name desk, DamagedJournalException e) {
    return new Refusal(
        Refusal.Kind.UNAVAILABLE, "desk '" + desk + "' is damaged: " + e.getMessage());
  }

  /** For a job, in its turn. */
  JournaledDesk desk(Name name) {
    return desks.computeIfAbsent(name, unused -> new JournaledDesk(name, host, droppable));
  }

  private static int run(
      JournaledDesk desk,
      Jobs jobs,
      long nanos,
      @Nullable Refusal damage,
      Instant now,
      PendingReplies replies) {
    desk.loads = 0;
    int weight = 0;
    long end = System.nanoTime() + nanos;
    for (Job job = jobs.poll(desk.hosted.name);
        job != null;
        job = System.nanoTime() - end < 0 ? jobs.poll(desk.hosted.name) : null) {
      weight += job.weight();
      if (job.countsAsUse()) {
        desk.usedAt = now;
      }
      if (damage == null) {
        job.run(desk.hosted, replies);
      } else {
        replies.refuse(job.reply(), damage);
      }
    }
    return weight;
  }

  /**
   * Gives the desks that can have their turn. Once it has read enough, the others that lack entries
   * are left for the next.
   */
  private List<Name> lockAndCatchUp(
      List<Name> names,
      Map<Name, Head> behind,
      Map<Name, Refusal> damaged,
      PendingReplies replies) {
    // With no other writer, a desk in memory is the latest unless a commit has failed.
    List<Name> unsure =
        names.stream().filter(it -> shared || inDoubt.contains(it) || !desk(it).exists()).toList();
    if (unsure.isEmpty()) {
      return names;
    }
    Map<String, Head> heads = journal.lock(unsure.stream().map(Name::key).toList());
    Set<Name> ready = new LinkedHashSet<>(names);
    long read = 0;
    for (Name name : unsure) {
      JournaledDesk desk = desk(name);
      Head latest = heads.get(name.key());
      desk.removeIfDeleted(latest, replies);
      if (latest == null || desk.isAt(latest)) {
        continue;
      }
      if (read >= BYTES_IN_TURN) {
        ready.remove(name);
        continue;
      }
      try {
        if (droppable) {
          // It grows, or a replica that only ever writes large entries would starve this one.
          read +=
              desk.catchUpAtMost(journal, latest, (long) BYTES_IN_TURN << Math.min(desk.loads, 20));
        } else {
          desk.catchUp(journal, latest, () -> {});
        }
        if (!desk.isAt(latest)) {
          ready.remove(name);
          behind.put(name, latest);
        }
      } catch (DamagedJournalException e) {
        damaged.put(name, damage(name, e));
        desk.discard();
        doubt(List.of(name), damage(name, e), replies);
      }
    }
    return List.copyOf(ready);
  }

  private void tidy(Name name) {
    JournaledDesk desk = desk(name);
    desk.polled = !desk.hosted.polls.isEmpty();
    if (desk.polled) {
      polled.add(name);
    } else {
      polled.remove(name);
    }
    if (desk.exists()) {
      host.loaded.put(name, desk);
    } else {
      desks.remove(name);
      host.loaded.remove(name);
      inDoubt.remove(name);
    }
  }
}
