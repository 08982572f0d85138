package dev.tandem.server.desks;

import com.google.protobuf.CodedInputStream;
import dev.tandem.api.Name;
import dev.tandem.contract.DeskSettings;
import dev.tandem.desk.Desk;
import dev.tandem.store.Head;
import dev.tandem.store.HistoryRow.Place;
import dev.tandem.store.Journal;
import dev.tandem.store.Retention;
import dev.tandem.store.Write;
import dev.tandem.v1.HistoryRetention;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds one desk's events to a turn's writes, and keeps its history within its retention.
 *
 * <p>A history can be over its size by a 64th for each replica, and by one turn's events. The size
 * counts the events alone; the database adds a row and an index entry for each commit. An event
 * leaves the tables within about two hours of expiring.
 */
final class HistoryWriter {
  /** A reader takes whole rows, so a large turn's events are split. */
  private static final int ROW_BYTES = 32 << 10;

  /** The limits are looked at whenever the desk has gone this share of the way to either. */
  private static final int LOOKS_PER_LIMIT = 64;

  private final Name name;
  private final DeskHost host;

  // As of the last look at the limits.
  private @Nullable HistoryRetention limits;
  private long lookedAt;
  private long bytesSince;

  /** Where the history ends as of the entry {@link #endsWith}, which saves asking the store. */
  private long end;

  private @Nullable Head endsWith;

  HistoryWriter(Name name, DeskHost host) {
    this.name = name;
    this.host = host;
  }

  /** Makes the next turn look at the limits, however little has changed. */
  void lookAgain() {
    limits = null;
  }

  /**
   * Takes the desk's events, which go with the entry at {@code head}.
   *
   * @param before the head when the turn began
   * @param turnedOff whether the history was turned off in this turn, even if it is on again
   */
  void collect(
      Desk desk, Head before, Head head, boolean turnedOff, Journal journal, List<Write> writes) {
    DeskSettings settings = desk.settings();
    byte[] events = desk.takeEvents().orElse(new byte[0]);
    long trusted = desk.trustedTime().toEpochMilli();
    // After a long quiet the trusted time lags, and new events dated by it would expire early.
    long now =
        settings.values().getManualClock() ? trusted : Math.max(trusted, host.now().toEpochMilli());
    long keepFor = settings.historyFor().toMillis();
    bytesSince += events.length;
    if (before.equals(endsWith)) {
      endsWith = head;
    } else if (turnedOff || events.length > 0) {
      end = journal.historyEnd(head.deskId());
      endsWith = head;
    } else {
      endsWith = null;
    }
    if (turnedOff) {
      // No reader's place has this checksum, so even one who had caught up is refused.
      writes.add(new Write.Expire(name.key(), head.deskId(), new Place(end, head.checksum())));
    } else if (!settings.values().getHistory().equals(limits)
        || bytesSince > settings.historyBytes() / LOOKS_PER_LIMIT
        || Math.abs(trusted - lookedAt) > keepFor / LOOKS_PER_LIMIT) {
      long room = Math.max(0, settings.historyBytes() - events.length);
      Retention retention = new Retention(now, trusted - keepFor, room);
      writes.addAll(journal.trimHistory(name.key(), head.deskId(), retention));
      limits = settings.values().getHistory();
      lookedAt = trusted;
      bytesSince = 0;
    }
    for (byte[] row : rows(events)) {
      end += row.length;
      writes.add(new Write.Events(head, end, now, row));
    }
  }

  /** Cuts between events, so that each row is a {@code ListEventsResponse} by itself. */
  private static List<byte[]> rows(byte[] events) {
    if (events.length <= ROW_BYTES) {
      return events.length == 0 ? List.of() : List.of(events);
    }
    List<byte[]> rows = new ArrayList<>();
    CodedInputStream input = CodedInputStream.newInstance(events);
    try {
      for (int start = 0; start < events.length; ) {
        input.skipField(input.readTag());
        int end = input.getTotalBytesRead();
        if (end - start >= ROW_BYTES || end == events.length) {
          rows.add(Arrays.copyOfRange(events, start, end));
          start = end;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("a desk's own events did not parse", e);
    }
    return rows;
  }
}
