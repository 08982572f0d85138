package dev.tandem.desk.model;

/**
 * The waits of some tasks that have ended, or how much they grew in some time.
 *
 * @param seconds waited by the tasks that reached an agent
 * @param level counted since their service level last changed its time
 */
public record WaitTally(
    long reachedAgent, double seconds, long abandoned, double abandonedSeconds, Level level) {

  public static final WaitTally NONE = new WaitTally(0, 0, 0, 0, Level.NONE);

  /** The counts behind a service level. */
  public record Level(long reachedAgent, long inTime, long abandonedLate) {
    public static final Level NONE = new Level(0, 0, 0);
  }

  /** The tasks that a mean wait is over. */
  public long tasks() {
    return reachedAgent + abandoned;
  }

  /** What those tasks waited together. */
  public double allSeconds() {
    return seconds + abandonedSeconds;
  }

  public WaitTally plus(WaitTally other) {
    return add(other, 1);
  }

  public WaitTally minus(WaitTally other) {
    return add(other, -1);
  }

  /** For a total, which may have been reset since what is taken back from it was added. */
  public WaitTally atLeastZero() {
    return new WaitTally(
        Math.max(0, reachedAgent),
        Math.max(0, seconds),
        abandoned,
        abandonedSeconds,
        new Level(Math.max(0, level.reachedAgent), Math.max(0, level.inTime), level.abandonedLate));
  }

  public WaitTally with(Level next) {
    return new WaitTally(reachedAgent, seconds, abandoned, abandonedSeconds, next);
  }

  private WaitTally add(WaitTally other, int sign) {
    return new WaitTally(
        reachedAgent + sign * other.reachedAgent,
        seconds + sign * other.seconds,
        abandoned + sign * other.abandoned,
        abandonedSeconds + sign * other.abandonedSeconds,
        new Level(
            level.reachedAgent + sign * other.level.reachedAgent,
            level.inTime + sign * other.level.inTime,
            level.abandonedLate + sign * other.level.abandonedLate));
  }
}
