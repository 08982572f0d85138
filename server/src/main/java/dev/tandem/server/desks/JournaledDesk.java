package dev.tandem.server.desks;

import dev.tandem.api.Name;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.DamagedFactsException;
import dev.tandem.store.DamagedJournalException;
import dev.tandem.store.Entry;
import dev.tandem.store.Head;
import dev.tandem.store.Journal;
import dev.tandem.store.JournalPage;
import dev.tandem.store.Write;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one hosted desk in step with the journal: it catches up before a turn, and writes after.
 */
final class JournaledDesk {
  /**
   * A checkpoint is due when the facts since the last one outweigh it this many times. Writing
   * checkpoints then costs a fixed share of all writing, and a restart reads a fixed multiple of
   * what the desk holds, however long its history.
   */
  private static final int FACTS_PER_CHECKPOINT = 5;

  private static final int SMALLEST_CHECKPOINT = 16 << 10;

  final HostedDesk hosted;
  private final DeskHost host;

  /** The desk that the journal describes as of {@link #head}; both absent when there is none. */
  private @Nullable Desk stored;

  private @Nullable Head head;
  private long checkpointBytes;
  private long bytesSinceCheckpoint;

  JournaledDesk(Name name, DeskHost host) {
    this.hosted = new HostedDesk(name, host);
    this.host = host;
  }

  boolean exists() {
    return head != null;
  }

  /** Whether this copy is the desk that has this head. Both are absent if there is no such desk. */
  boolean isAt(@Nullable Head latest) {
    return Objects.equals(head, latest);
  }

  /** Lets go of a copy whose desk has been deleted, even if another has taken its name since. */
  void removeIfDeleted(@Nullable Head latest, PendingReplies replies) {
    if (head != null && (latest == null || latest.deskId() != head.deskId())) {
      hosted.remove(replies);
      discard();
    }
  }

  /** Applies as much of the journal as fits in {@code bytes}, and says how much that was. */
  long catchUpAtMost(Journal journal, Head latest, long bytes) {
    JournalPage page = journal.readAtMost(position(latest), bytes);
    apply(page);
    return page.bytes();
  }

  /** Applies all that the journal has, a page at a time and with no lock held. */
  void catchUp(Journal journal, Head latest) {
    boolean done = false;
    while (!done) {
      done = apply(journal.read(position(latest)));
    }
  }

  /** Adds what the turn changed to the writes. The copy is then ahead of the store. */
  void collect(List<Write> writes) {
    Desk desk = hosted.deskIfAny();
    if (head != null && desk != stored) {
      writes.add(new Write.Delete(head.deskId()));
      head = null;
    }
    stored = desk;
    if (desk == null) {
      return;
    }
    Head last = head;
    Optional<byte[]> facts = desk.takeFacts(last == null ? 0 : last.checksum());
    if (last == null) {
      long id = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE);
      writes.add(
          new Write.Create(hosted.name.key(), note(Entry.of(id, 1, true, desk.checkpoint()))));
    } else if (facts.isPresent()) {
      writes.add(
          new Write.Append(note(Entry.of(last.deskId(), last.sequence() + 1, false, facts.get()))));
    }
  }

  /** Shortens the journal if it has grown long. Only between turns, when memory holds the head. */
  void checkpointIfDue(Journal journal) {
    Head last = head;
    if (last == null
        || stored == null
        || bytesSinceCheckpoint
            <= FACTS_PER_CHECKPOINT * Math.max(SMALLEST_CHECKPOINT, checkpointBytes)) {
      return;
    }
    // One that fails is not tried again at every turn.
    bytesSinceCheckpoint = 0;
    Entry checkpoint = Entry.of(last.deskId(), last.sequence(), true, stored.checkpoint());
    if (journal.compact(hosted.name.key(), last, checkpoint)) {
      note(checkpoint);
    }
  }

  /** Frees the copy's memory. */
  void discard() {
    stored = null;
    head = null;
    hosted.replace(null);
  }

  private Head position(Head latest) {
    return head == null ? Head.start(latest.deskId()) : head;
  }

  private boolean apply(JournalPage page) {
    try {
      page.entries().forEach(this::apply);
    } catch (DamagedFactsException e) {
      throw new DamagedJournalException(String.valueOf(e.getMessage()), e);
    }
    hosted.replace(stored);
    return page.last();
  }

  private void apply(Entry entry) {
    if (entry.checkpoint()) {
      // First, or the heap would have to hold the desk twice.
      discard();
      stored = Desk.restore(entry.facts(), host, Long.MAX_VALUE);
    } else {
      Objects.requireNonNull(stored).apply(entry.facts());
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
