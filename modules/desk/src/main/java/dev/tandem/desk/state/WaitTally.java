package dev.tandem.desk.state;

/**
 * The waits of one type's tasks.
 *
 * @param seconds waited by the tasks that reached an agent
 * @param level counted since the type's service level last changed its time
 */
public record WaitTally(
    long reachedAgent, double seconds, long abandoned, double abandonedSeconds, Level level) {

  static final WaitTally NONE = new WaitTally(0, 0, 0, 0, Level.NONE);

  /** The counts behind a service level. */
  public record Level(long reachedAgent, long inTime, long abandonedLate) {
    public static final Level NONE = new Level(0, 0, 0);
  }

  /** Nothing goes below zero, though it may have been reset since what is taken back was added. */
  WaitTally plus(WaitTally more) {
    return new WaitTally(
        Math.max(0, reachedAgent + more.reachedAgent),
        Math.max(0, seconds + more.seconds),
        abandoned + more.abandoned,
        abandonedSeconds + more.abandonedSeconds,
        new Level(
            Math.max(0, level.reachedAgent + more.level.reachedAgent),
            Math.max(0, level.inTime + more.level.inTime),
            level.abandonedLate + more.level.abandonedLate));
  }

  WaitTally with(Level next) {
    return new WaitTally(reachedAgent, seconds, abandoned, abandonedSeconds, next);
  }
}
