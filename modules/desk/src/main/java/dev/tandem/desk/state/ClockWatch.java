package dev.tandem.desk.state;

import java.time.Duration;

/**
 * Doubts a wall clock that has leapt forward. The desk cannot tell a wrong clock from a long quiet,
 * so it goes along with the leap, but for an hour it erases nothing on the strength of it. If in
 * that time a clock agrees with the time before the leap, the desk goes back.
 *
 * @param leapFrom the desk's time before the latest leap, and {@code leapTo} after it
 * @param setBackAt when the desk's clock was last set back
 */
public record ClockWatch(long leapFrom, long leapTo, long setBackAt) {
  static final ClockWatch NONE = new ClockWatch(0, 0, 0);

  /** Clocks that differ by no more than this agree. */
  public static final long TOLERANCE = Duration.ofMinutes(5).toNanos();

  private static final long DOUBT = Duration.ofHours(1).toNanos();

  /** Replicas whose clocks disagree must not drag a desk to and fro. */
  private static final long RESPITE = Duration.ofDays(1).toNanos();

  /** After the clock has moved on. */
  ClockWatch moved(long from, long to) {
    return from > 0 && to - from > TOLERANCE && !isInDoubt(to)
        ? new ClockWatch(from, to, setBackAt)
        : this;
  }

  /** The latest time that is not in doubt. */
  long trusted(long now) {
    return isInDoubt(now) ? leapFrom : now;
  }

  /** Whether a reading of the wall clock shows that the leap was a mistake. */
  public boolean isRefutedBy(long wall, long now) {
    return now - wall > TOLERANCE
        && isInDoubt(now)
        && wall >= leapFrom
        && wall < leapTo
        && wall - setBackAt > RESPITE;
  }

  private boolean isInDoubt(long now) {
    return leapTo > 0 && now - leapTo < DOUBT;
  }
}
