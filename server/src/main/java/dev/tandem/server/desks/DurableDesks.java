package dev.tandem.server.desks;

import dev.tandem.api.Name;
import dev.tandem.desk.Refusal;
import dev.tandem.store.Entry;
import dev.tandem.store.Head;
import dev.tandem.store.Journal;
import dev.tandem.store.Write;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The durable desks of one {@link Lane}, and the turn that is taken at them: lock, catch up, run
 * the calls, commit, and only then answer. Used by the lane's thread alone.
 */
final class DurableDesks {
  /** More than this is applied with the lock let go, or other replicas would think us stalled. */
  private static final int BYTES_UNDER_LOCK = 1 << 20;

  private static final int CATCH_UP_TRIES = 4;

  private final Journal journal;
  private final boolean shared;
  private final DeskHost host;
  private final CommitListener commits;
  private final Map<Name, JournaledDesk> desks = new HashMap<>();
  private final Set<Name> polled = new HashSet<>();

  DurableDesks(Journal journal, boolean shared, DeskHost host, CommitListener commits) {
    this.journal = journal;
    this.shared = shared;
    this.host = host;
    this.commits = commits;
  }

  /** The desks that have polls held on them. */
  Set<Name> polled() {
    return polled;
  }

  /** Reads a desk ahead of its first call, with no lock held. */
  void load(Name name, Head head) {
    List<Entry> entries = desk(name).missing(journal, head, new Outbox());
    journal.commit(List.of());
    desk(name).catchUp(entries);
  }

  /** Runs the jobs, which are for the named desks. After an exception, call {@link #drop}. */
  void turn(Set<Name> names, List<Job> jobs, Outbox outbox) {
    catchUp(names, outbox);
    for (Job job : jobs) {
      job.run(desk(job.desk()).home, outbox);
    }
    List<Write> writes = new ArrayList<>();
    names.forEach(name -> desk(name).collect(writes));
    long start = System.nanoTime();
    journal.commit(writes);
    if (!writes.isEmpty()) {
      commits.committed(jobs.stream().mapToInt(Job::weight).sum(), System.nanoTime() - start);
    }
    names.forEach(this::tidy);
  }

  /**
   * Shortens the journals that have grown long. A checkpoint takes the place of an entry that is
   * already committed, so it is built with no lock held, and a replica that is up to date never
   * reads it.
   */
  void checkpoint(Set<Name> names) {
    for (Name name : names) {
      JournaledDesk desk = desks.get(name);
      if (desk != null && desk.needsCheckpoint()) {
        Entry checkpoint = desk.checkpoint();
        journal.lock(List.of(name.key()));
        journal.commit(List.of(new Write.Compact(checkpoint)));
      }
    }
  }

  /** Forgets desks that may have run ahead of the store. Their next call reads them again. */
  void drop(Collection<Name> names, Refusal why, Outbox outbox) {
    for (Name name : names) {
      JournaledDesk desk = desks.remove(name);
      if (desk != null) {
        desk.home.polls.refuseAll(why, outbox);
      }
      polled.remove(name);
    }
  }

  void dropAll(Refusal why, Outbox outbox) {
    drop(List.copyOf(desks.keySet()), why, outbox);
  }

  private void catchUp(Set<Name> names, Outbox outbox) {
    // With no other writer, a desk in memory is already the latest.
    List<Name> unsure = names.stream().filter(name -> shared || !desk(name).exists()).toList();
    boolean locked = unsure.isEmpty();
    for (int tries = 1; !locked; tries++) {
      Map<String, Head> heads = journal.lock(unsure.stream().map(Name::key).toList());
      Map<Name, List<Entry>> missing = new HashMap<>();
      unsure.forEach(
          name -> missing.put(name, desk(name).missing(journal, heads.get(name.key()), outbox)));
      long bytes =
          missing.values().stream().flatMap(List::stream).mapToLong(it -> it.facts().length).sum();
      locked = bytes < BYTES_UNDER_LOCK || tries == CATCH_UP_TRIES;
      if (!locked) {
        journal.commit(List.of());
      }
      missing.forEach((name, entries) -> desk(name).catchUp(entries));
    }
  }

  private JournaledDesk desk(Name name) {
    return desks.computeIfAbsent(name, unused -> new JournaledDesk(name, host));
  }

  private void tidy(Name name) {
    JournaledDesk desk = desk(name);
    if (desk.home.polls.isEmpty()) {
      polled.remove(name);
    } else {
      polled.add(name);
    }
    if (!desk.exists()) {
      desks.remove(name);
    }
  }
}
