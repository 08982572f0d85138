package dev.tandem.desk.state;

import java.time.Duration;
import java.time.Instant;

/** Inside a desk a time is nanoseconds since the epoch, which lasts until the year 2262. */
public final class Nanos {
  public static final long PER_SECOND = 1_000_000_000;
  static final long PER_MILLI = 1_000_000;

  /** A few of these can be added to any time without overflow. */
  static final long LONGEST_SETTING = Duration.ofDays(3650).toNanos();

  private Nanos() {}

  public static long of(Instant time) {
    return Math.multiplyExact(time.getEpochSecond(), PER_SECOND) + time.getNano();
  }

  public static long of(com.google.protobuf.Duration length) {
    return length.getSeconds() * PER_SECOND + length.getNanos();
  }

  public static Instant toInstant(long nanos) {
    return Instant.ofEpochSecond(0, nanos);
  }

  /** For a sum of seconds, whose nanoseconds may not fit a long. */
  public static Duration toDuration(double seconds) {
    long whole = (long) seconds;
    return Duration.ofSeconds(whole, Math.round((seconds - whole) * PER_SECOND));
  }
}
