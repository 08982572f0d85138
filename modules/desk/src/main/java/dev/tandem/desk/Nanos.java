package dev.tandem.desk;

import java.time.Instant;

/** Inside a desk a time is nanoseconds since the epoch, which lasts until the year 2262. */
final class Nanos {
  static final long PER_SECOND = 1_000_000_000;
  static final long PER_MILLI = 1_000_000;

  private Nanos() {}

  static long of(Instant time) {
    return Math.multiplyExact(time.getEpochSecond(), PER_SECOND) + time.getNano();
  }

  static Instant toInstant(long nanos) {
    return Instant.ofEpochSecond(0, nanos);
  }
}
