package dev.tandem.server.desks;

import dev.tandem.api.Name;
import dev.tandem.desk.Refusal;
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
    desk(name).catchUp(journal, head, new Outbox());
    journal.commit(List.of());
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
    if (!unsure.isEmpty()) {
      Map<String, Head> heads = journal.lock(unsure.stream().map(Name::key).toList());
      unsure.forEach(name -> desk(name).catchUp(journal, heads.get(name.key()), outbox));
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
