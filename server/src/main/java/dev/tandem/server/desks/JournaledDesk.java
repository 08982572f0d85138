package dev.tandem.server.desks;

import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.DamagedFactsException;
import dev.tandem.store.DamagedJournalException;
import dev.tandem.store.Entry;
import dev.tandem.store.Head;
import dev.tandem.store.Journal;
import dev.tandem.store.JournalPage;
import dev.tandem.store.Write;
import java.time.Duration;
import java.time.Instant;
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
  private static final int FACTS_PER_CHECKPOINT = 4;

  private static final int SMALLEST_CHECKPOINT = 20 << 10;

  /** Only a checkpoint takes what a desk has forgotten out of the journal. */
  private static final Duration OLDEST_CHECKPOINT = Duration.ofHours(12);

  private static final Duration BETWEEN_VISITS = Duration.ofHours(1);

  final HostedDesk hosted;
  private final DeskHost host;
  private final HistoryWriter history;
  final SummaryWriter summary = new SummaryWriter();

  /** When it was last called, by the server's clock. An onlooker or a visit does not count. */
  volatile Instant usedAt = Instant.EPOCH;

  /** How many times in a row it has been loaded without getting a turn. */
  volatile int loads;

  /** Whether a loader has it. */
  volatile boolean lent;

  /** Whether it has held polls. Other shards read these fields, to agree on which desks must go. */
  volatile boolean polled;

  /** The desk that the journal describes as of {@link #head}; both absent when there is none. */
  private @Nullable Desk stored;

  private @Nullable Head head;

  /** The sequence number at which the latest checkpoint began. */
  private long checkpointStart;

  private long checkpointBytes;
  private long bytesSinceCheckpoint;

  // The desk's own time and revision when that checkpoint began.
  private Instant checkpointTime = Instant.EPOCH;
  private long checkpointRevision;

  private boolean checkpointWanted;
  private boolean figuresWanted;
  private Instant visitedAt = Instant.EPOCH;

  JournaledDesk(Name name, DeskHost host, boolean droppable) {
    this.hosted = new HostedDesk(name, host, false, droppable);
    this.host = host;
    this.history = new HistoryWriter(name, host);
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
  void catchUp(Journal journal, Head latest, Runnable beforePage) {
    boolean done = false;
    while (!done) {
      beforePage.run();
      done = apply(journal.read(position(latest)));
    }
  }

  /** Reads committed events, as {@link Journal#readHistory} does. Only during a turn. */
  StoredEvents events(Journal journal, long position, int rows, long bytes) {
    if (head == null) {
      // It has been created in this very turn, which may yet fail.
      throw hosted.notFound();
    }
    try {
      return new StoredEvents(
          head.deskId(), journal.readHistory(head.deskId(), position, rows, bytes));
    } catch (DamagedJournalException e) {
      throw new Refusal(
          Refusal.Kind.WRONG_STATE,
          "the history of desk '%s' is damaged: %s; restore a backup, or turn it off and on again"
              .formatted(hosted.name, e.getMessage()));
    }
  }

  /** Whether this copy has had a {@link #visit}. */
  boolean wasVisited() {
    return !visitedAt.equals(Instant.EPOCH);
  }

  /** Whether a {@link #visit} is due, by the server's clock or by the desk's. */
  boolean needsVisit(Instant now, boolean shared) {
    return stored != null
        && ((shared && summary.needsRenewing())
            || Duration.between(visitedAt, now).abs().compareTo(BETWEEN_VISITS) >= 0
            || stored.isCheckpointing()
            || isCheckpointStale(stored));
  }

  /**
   * Does in a turn what a desk that nobody calls would leave undone: it forgets, trims the history,
   * begins or carries on a checkpoint, and takes its figures.
   *
   * @return whether a checkpoint may have parts to come
   */
  boolean visit(Journal journal) {
    Desk desk = hosted.desk();
    if (!wasVisited()) {
      SummaryWriter.recallClock(desk, journal);
    }
    visitedAt = host.now();
    desk.advance();
    history.lookAgain();
    figuresWanted = true;
    checkpointWanted = desk.isCheckpointing() || isCheckpointStale(desk);
    if (checkpointWanted) {
      desk.hurryCheckpoint();
    }
    return checkpointWanted;
  }

  /** Adds what the turn changed to the writes. The copy is then ahead of the store. */
  void collect(Journal journal, List<Write> writes) {
    Desk desk = hosted.deskIfAny();
    if (head != null && desk != stored) {
      writes.add(new Write.Delete(head.deskId()));
      host.heap.durableDesks.decrementAndGet();
      head = null;
    }
    stored = desk;
    if (desk == null) {
      return;
    }
    Head before = head;
    Head last = head;
    if (last == null) {
      long id = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE);
      Entry first = Entry.of(id, 1, true, hosted.takeFirstEntry());
      note(first, false);
      writes.add(new Write.Create(hosted.name.key(), first));
      last = first.at();
    }
    append(desk, last, writes);
    history.collect(
        desk, last, Objects.requireNonNull(head), hosted.takeHistoryTurnedOff(), journal, writes);
    if (!head.equals(before)) {
      summary.appended(desk, head, writes);
    }
    if (figuresWanted) {
      figuresWanted = false;
      writes.add(takeFigures());
    }
  }

  /** Only for a copy that is at the journal's head. */
  Write takeFigures() {
    Desk desk = hosted.desk();
    return summary.takeFigures(
        desk,
        Objects.requireNonNull(head),
        host.now(),
        desk.isCheckpointing() || isCheckpointStale(desk));
  }

  /** Frees the copy's memory. */
  void discard() {
    stored = null;
    head = null;
    hosted.replace(null);
  }

  private boolean isCheckpointStale(Desk desk) {
    Duration age = Duration.between(checkpointTime, desk.trustedTime());
    return (bytesSinceCheckpoint > 0 || desk.revision() != checkpointRevision)
        && (age.isNegative() || age.compareTo(OLDEST_CHECKPOINT) >= 0);
  }

  private Head position(Head latest) {
    return head == null ? Head.start(latest.deskId()) : head;
  }

  private void append(Desk desk, Head last, List<Write> writes) {
    boolean continues = desk.isCheckpointing();
    long allowed = FACTS_PER_CHECKPOINT * Math.max(SMALLEST_CHECKPOINT, checkpointBytes);
    boolean begins = (checkpointWanted || bytesSinceCheckpoint > allowed) && desk.beginCheckpoint();
    checkpointWanted = false;
    Optional<byte[]> facts = desk.takeFacts(last.checksum());
    if (facts.isPresent()) {
      Entry entry = Entry.of(last.deskId(), last.sequence() + 1, begins, facts.get());
      note(entry, continues);
      writes.add(new Write.Append(entry));
      if ((begins || continues) && !desk.isCheckpointing()) {
        writes.add(new Write.Prune(hosted.name.key(), last.deskId(), checkpointStart));
      }
    }
  }

  private boolean apply(JournalPage page) {
    if (page.fromBase()) {
      // First, or the heap would have to hold the desk twice.
      discard();
    }
    try {
      page.entries().forEach(this::apply);
      if (page.last() && !page.entries().isEmpty()) {
        Objects.requireNonNull(stored).requireWhole();
        summary.read(stored);
      }
    } catch (DamagedFactsException e) {
      throw new DamagedJournalException(String.valueOf(e.getMessage()), e);
    }
    hosted.replace(stored);
    return page.last();
  }

  private void apply(Entry entry) {
    if (stored == null) {
      stored = Desk.restoreInParts(entry.facts(), host);
      note(entry, false);
    } else {
      boolean continues = stored.isCheckpointing();
      stored.apply(entry.facts());
      note(entry, continues);
    }
  }

  private void note(Entry entry, boolean continuesCheckpoint) {
    head = entry.at();
    if (entry.checkpoint()) {
      checkpointStart = entry.at().sequence();
      checkpointBytes = entry.facts().length;
      bytesSinceCheckpoint = 0;
      checkpointTime = Objects.requireNonNull(stored).trustedTime();
      checkpointRevision = stored.revision();
    } else if (continuesCheckpoint) {
      checkpointBytes += entry.facts().length;
    } else {
      bytesSinceCheckpoint += entry.facts().length;
    }
  }
}
