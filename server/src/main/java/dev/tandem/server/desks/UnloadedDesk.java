package dev.tandem.server.desks;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.tandem.desk.format.SavedSummary;
import dev.tandem.desk.model.DeskSummary;
import dev.tandem.store.StoredSummary;
import dev.tandem.v1.SnapshotResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** What the store says of a desk without its being loaded. A part that cannot be read is absent. */
public final class UnloadedDesk {
  /** Visits come a little after they are due, and later still on a server with very many desks. */
  private static final Duration GRACE = Duration.ofMinutes(1);

  private static final Duration TOO_OLD = Duration.ofMinutes(10);

  private interface Parser<T> {
    T parse(byte[] bytes) throws InvalidProtocolBufferException;
  }

  private final StoredSummary stored;
  private final long now;

  UnloadedDesk(StoredSummary stored, Instant now) {
    this.stored = stored;
    this.now = now.toEpochMilli();
  }

  public Optional<dev.tandem.v1.Desk> settings() {
    return parse(stored.settings(), dev.tandem.v1.Desk::parseFrom);
  }

  /** Whether loading the desk would show nothing newer that matters. */
  public boolean isFresh() {
    return stored.current() && now < stored.figures().dueAt() + GRACE.toMillis();
  }

  /** Absent if it is too old to vouch for the desk. */
  public Optional<DeskSummary> summary() {
    long since = stored.current() ? stored.figures().dueAt() : stored.figures().takenAt();
    return now < since + TOO_OLD.toMillis()
        ? parse(stored.figures().brief(), SavedSummary::read)
        : Optional.empty();
  }

  /** Absent if the desk has been called since, for then its counters would seem to go back. */
  public Optional<SnapshotResponse> snapshot() {
    return stored.current()
        ? parse(stored.figures().full(), SnapshotResponse::parseFrom)
        : Optional.empty();
  }

  private static <T> Optional<T> parse(byte[] bytes, Parser<T> parser) {
    try {
      return bytes.length == 0 ? Optional.empty() : Optional.of(parser.parse(bytes));
    } catch (InvalidProtocolBufferException e) {
      // The next visit writes it again.
      return Optional.empty();
    }
  }
}
