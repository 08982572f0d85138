package dev.tandem.server.desks;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.tandem.contract.DeskSettings;
import dev.tandem.desk.Desk;
import dev.tandem.desk.Inspection;
import dev.tandem.desk.model.DeskSummary;
import dev.tandem.store.Head;
import dev.tandem.store.Journal;
import dev.tandem.store.StoredSummary;
import dev.tandem.store.Write;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what is stored beside one desk's journal: its settings, in the commit that changes them,
 * and its figures, when it is visited or dropped.
 */
final class SummaryWriter {
  /** Time alone can make a queue stuck or end a trouble, and a warning must come within minutes. */
  private static final Duration WHILE_LIVELY = Duration.ofSeconds(90);

  private static final Duration WHILE_QUIET = Duration.ofHours(1);

  private @Nullable DeskSettings stored;
  private boolean changed;
  private boolean lively;

  /** Notes that the journal, and so the summary, has these settings. */
  void read(Desk desk) {
    stored = desk.settings();
  }

  /** Whether this copy has written anything since its figures were taken. */
  boolean isBehind() {
    return changed;
  }

  /** Whether other replicas need new figures every minute or so. */
  boolean needsRenewing() {
    return changed || lively;
  }

  /** For a turn that has added an entry. */
  @SuppressWarnings("ReferenceEquality") // Settings are replaced, never changed.
  void appended(Desk desk, Head head, List<Write> writes) {
    changed = true;
    if (desk.settings() != stored) {
      writes.add(write(desk, head, null));
    }
  }

  /** For the first visit to a copy, which has not seen the time pass since the last entry. */
  static void recallClock(Desk desk, Journal journal) {
    String name = desk.settings().name().key();
    StoredSummary last = journal.summaries(List.of(name), false).get(name);
    try {
      if (last != null && last.current()) {
        desk.advanceFrom(last.figures().brief());
      }
    } catch (InvalidProtocolBufferException e) {
      // This visit writes it again.
    }
  }

  /** With {@code unfinished} work left for a visit, one is due at once. */
  Write.Summary takeFigures(Desk desk, Head head, Instant now, boolean unfinished) {
    Inspection inspection = desk.inspectWithoutAdvancing();
    DeskSummary brief = inspection.summary();
    changed = false;
    lively =
        !desk.settings().values().getManualClock()
            && (desk.hasOpenTasks() || !brief.troubles().isEmpty());
    return write(
        desk,
        head,
        new StoredSummary.Figures(
            now.toEpochMilli(),
            unfinished
                ? now.toEpochMilli()
                : now.plus(lively ? WHILE_LIVELY : WHILE_QUIET).toEpochMilli(),
            desk.save(brief),
            inspection.snapshot().toByteArray()));
  }

  private Write.Summary write(Desk desk, Head head, StoredSummary.@Nullable Figures figures) {
    stored = desk.settings();
    return new Write.Summary(head, stored.withEtag().toByteArray(), figures);
  }
}
