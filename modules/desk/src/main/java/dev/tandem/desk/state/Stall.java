package dev.tandem.desk.state;

import dev.tandem.contract.OpenClock;

/**
 * The time in which a type's tasks have waited with none of them taken by a person. The age of the
 * oldest task cannot tell this: it is high in a long queue that moves, and stays low in a dead one
 * whose customers give up.
 *
 * @param since when it began, or 0 in a store that is older than this record
 * @param gaveUpAt when a customer last gave up in it, or 0
 */
public record Stall(long since, long gaveUpAt) {
  static final Stall NONE = new Stall(0, 0);

  /** A queue that has emptied because its customers gave up is still stalled for this long. */
  private static final long LULL = 5 * 60 * Nanos.PER_SECOND;

  /** After a task has joined an empty queue. */
  Stall joined(long at, OpenClock clock) {
    return outlasts(at, clock) ? this : moved(at);
  }

  /** After a person has taken a task. */
  Stall moved(long at) {
    return new Stall(Math.max(since, at), 0);
  }

  Stall gaveUp(long at) {
    return since == 0 ? this : new Stall(since, Math.max(gaveUpAt, at));
  }

  Stall noLaterThan(long time) {
    return new Stall(Math.min(since, time), Math.min(gaveUpAt, time));
  }

  /** Its length so far, in open time. */
  long length(TaskQueue queue, long now, OpenClock clock) {
    Task oldest = queue.live.oldest(task -> true);
    if (oldest == null) {
      return outlasts(now, clock) ? clock.between(since, gaveUpAt) : 0;
    }
    return clock.between(since == 0 ? oldest.position().since() : since, now);
  }

  private boolean outlasts(long time, OpenClock clock) {
    return gaveUpAt != 0 && clock.between(gaveUpAt, time) <= LULL;
  }
}
