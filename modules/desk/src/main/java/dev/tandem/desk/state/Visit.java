package dev.tandem.desk.state;

import dev.tandem.desk.model.Stage;

/**
 * What a task has been through since it was last opened.
 *
 * @param afterBot whether it was reopened after a bot had closed it
 * @param waited open time in a queue that no agent has yet ended, not counting the present stay
 * @param offeredAfter the first wait, while the offer that ended it may still come to nothing; or
 *     -1
 * @param worked the hands-on time that has been reported
 * @param clocked the time that has been read off the clock since, which the next report replaces
 */
public record Visit(
    boolean reopened,
    boolean afterBot,
    boolean reachedAgent,
    long waited,
    long offeredAfter,
    long worked,
    long clocked) {

  static final Visit FIRST = new Visit(false, false, false, 0, -1, 0, 0);

  static Visit after(Stage closed) {
    return new Visit(true, closed == Stage.CLOSED_BY_BOT, false, 0, -1, 0, 0);
  }

  /** All the hands-on time that its type has learned of. */
  public long work() {
    return worked + clocked;
  }

  public Visit withWork(long worked, long clocked) {
    return new Visit(reopened, afterBot, reachedAgent, waited, offeredAfter, worked, clocked);
  }

  /** With its wait counted, or past counting. */
  public Visit reached(long offeredAfter) {
    return new Visit(reopened, afterBot, true, 0, offeredAfter, worked, clocked);
  }

  /** As it was before the offer that ended its first wait. */
  public Visit unreached() {
    return new Visit(reopened, afterBot, false, offeredAfter, -1, worked, clocked);
  }

  Visit waitedFor(long nanos) {
    return new Visit(
        reopened, afterBot, reachedAgent, waited + nanos, offeredAfter, worked, clocked);
  }
}
