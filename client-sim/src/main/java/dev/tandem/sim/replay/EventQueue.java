package dev.tandem.sim.replay;

import java.util.Comparator;
import java.util.PriorityQueue;

/** What is due to happen, by time. At one time, timeouts come first, then the rest as scheduled. */
final class EventQueue {
  private record Entry(long time, boolean ordinary, long order, Runnable action) {}

  private final PriorityQueue<Entry> entries =
      new PriorityQueue<>(
          Comparator.comparingLong(Entry::time)
              .thenComparing(Entry::ordinary)
              .thenComparingLong(Entry::order));
  private long scheduled;

  void schedule(long time, Runnable action) {
    entries.add(new Entry(time, true, scheduled++, action));
  }

  void scheduleTimeout(long time, Runnable action) {
    entries.add(new Entry(time, false, scheduled++, action));
  }

  /** When the next thing is due, or {@link Long#MAX_VALUE} if nothing is. */
  long nextTime() {
    return entries.isEmpty() ? Long.MAX_VALUE : entries.element().time();
  }

  /** Runs the next thing, or all the timeouts of one time, since the desk fires those together. */
  void runNext() {
    Entry first = entries.remove();
    first.action().run();
    while (nextTime() == first.time() && !entries.element().ordinary()) {
      entries.remove().action().run();
    }
  }
}
