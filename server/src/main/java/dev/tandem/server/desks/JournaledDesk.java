package dev.tandem.server.desks;

import dev.tandem.api.Name;
import dev.tandem.desk.Capacity;
import dev.tandem.desk.DamagedFactsException;
import dev.tandem.desk.Desk;
import dev.tandem.store.Entry;
import dev.tandem.store.Head;
import dev.tandem.store.Journal;
import dev.tandem.store.StoreException;
import dev.tandem.store.Write;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Keeps one residence in step with the journal: it catches up before a turn, and writes after. */
final class JournaledDesk {
  /**
   * A checkpoint is due when the facts since the last one outweigh it this many times. Writing
   * checkpoints then costs a fixed share of all writing, and a restart reads a fixed multiple of
   * what the desk holds, however long its history.
   */
  private static final int FACTS_PER_CHECKPOINT = 5;

  private static final int SMALLEST_CHECKPOINT = 16 << 10;

  final Residence home;
  private final DeskHost host;

  /** The desk that the journal describes as of {@link #head}; both absent when there is none. */
  private @Nullable Desk stored;

  private @Nullable Head head;
  private long checkpointBytes;
  private long bytesSinceCheckpoint;

  JournaledDesk(Name name, DeskHost host) {
    this.home = new Residence(name, host);
    this.host = host;
  }

  boolean exists() {
    return head != null;
  }

  /** The entries that lead to the journal's head, which is absent when there is no such desk. */
  List<Entry> missing(Journal journal, @Nullable Head latest, Outbox outbox) {
    if (head != null
        && (latest == null
            || latest.deskId() != head.deskId()
            || latest.sequence() < head.sequence())) {
      home.vacate(outbox);
      stored = null;
      head = null;
    }
    return latest == null || latest.equals(head)
        ? List.of()
        : journal.entriesAfter(head == null ? new Head(latest.deskId(), 0) : head);
  }

  void catchUp(List<Entry> missing) {
    try {
      missing.forEach(this::apply);
    } catch (DamagedFactsException e) {
      throw new StoreException("desk '" + home.name + "' is damaged: " + e.getMessage(), e);
    }
    home.replace(stored);
  }

  /** Adds what the turn changed to the writes. If they then fail, this object must be dropped. */
  void collect(List<Write> writes) {
    Desk desk = home.occupant();
    if (head != null && desk != stored) {
      writes.add(new Write.Delete(head.deskId()));
      head = null;
    }
    stored = desk;
    if (desk == null) {
      return;
    }
    Optional<byte[]> facts = desk.takeFacts();
    if (head == null) {
      Head first = new Head(ThreadLocalRandom.current().nextLong(Long.MAX_VALUE), 1);
      writes.add(
          new Write.Create(home.name.key(), note(new Entry(first, true, desk.checkpoint()))));
    } else if (facts.isPresent()) {
      writes.add(new Write.Append(note(new Entry(head.next(), false, facts.get()))));
    }
  }

  boolean needsCheckpoint() {
    return exists()
        && bytesSinceCheckpoint
            > FACTS_PER_CHECKPOINT * Math.max(SMALLEST_CHECKPOINT, checkpointBytes);
  }

  /** The whole desk as of its head. Only between turns, when that is what memory holds. */
  Entry checkpoint() {
    return note(
        new Entry(Objects.requireNonNull(head), true, Objects.requireNonNull(stored).checkpoint()));
  }

  private void apply(Entry entry) {
    if (entry.checkpoint()) {
      stored = Desk.restore(entry.facts(), host, Capacity.DEFAULT);
    } else if (stored != null) {
      stored.apply(entry.facts());
    } else {
      throw new DamagedFactsException("its journal does not start with a checkpoint", null);
    }
    note(entry);
  }

  private Entry note(Entry entry) {
    head = entry.at();
    if (entry.checkpoint()) {
      checkpointBytes = entry.facts().length;
      bytesSinceCheckpoint = 0;
    } else {
      bytesSinceCheckpoint += entry.facts().length;
    }
    return entry;
  }
}
