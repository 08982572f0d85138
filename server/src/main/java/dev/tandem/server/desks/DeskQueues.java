package dev.tandem.server.desks;

import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The calls that wait for one shard, in a queue for each desk. The desks take turns, so a flood of
 * calls to one delays, and is refused to, that desk alone. Any thread adds, and the shard takes.
 */
final class DeskQueues {
  // A queue that is both long and old means overload; either alone is only a burst or a pause.
  private static final int LONG_QUEUE = 1_024;
  private static final long OLD_QUEUE_NANOS = Duration.ofMillis(500).toNanos();
  private static final int FULL_QUEUE = 100_000;

  private record Queued(Job job, long since) {}

  private static final class Line {
    final Queue<Queued> jobs = new ArrayDeque<>();
    long weight;
  }

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition stirred = lock.newCondition();

  /** In the order of their turns. None is empty. */
  private final Map<Name, Line> lines = new LinkedHashMap<>();

  private final Set<Name> paused = new HashSet<>();
  private volatile long weight;
  private boolean news;

  /** Of all the calls that wait. */
  long weight() {
    return weight;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only written under the lock.
  void add(Job job) {
    Queued queued = new Queued(job, System.nanoTime());
    lock.lock();
    try {
      Line line = lines.computeIfAbsent(job.desk(), unused -> new Line());
      line.jobs.add(queued);
      line.weight += job.weight();
      weight += job.weight();
      if (line.jobs.size() == 1) {
        stir();
      }
    } finally {
      lock.unlock();
    }
  }

  /** Whether the shard is behind, and this desk has at least half an average share of the blame. */
  boolean isCrowding(Name desk) {
    return weight >= LONG_QUEUE
        && locked(
            () -> {
              Line line = lines.get(desk);
              return weight >= 2 * FULL_QUEUE
                  || (line != null
                      && 2 * line.weight * lines.size() >= weight
                      && (weight >= FULL_QUEUE
                          || System.nanoTime() - line.jobs.element().since() > OLD_QUEUE_NANOS));
            });
  }

  /** Returns when there may be calls to take, or after a time. */
  void await(long nanos) throws InterruptedException {
    lock.lock();
    try {
      for (long left = nanos; !news && left > 0; ) {
        left = stirred.awaitNanos(left);
      }
      news = false;
    } finally {
      lock.unlock();
    }
  }

  /** Ends that wait. */
  void stir() {
    lock.lock();
    try {
      news = true;
      stirred.signal();
    } finally {
      lock.unlock();
    }
  }

  /** The desks whose turn it is, which then go to the back. */
  List<Name> next(int most) {
    return locked(
        () -> {
          List<Name> names = new ArrayList<>();
          for (Iterator<Name> each = lines.keySet().iterator();
              each.hasNext() && names.size() < most; ) {
            Name name = each.next();
            if (!paused.contains(name)) {
              names.add(name);
            }
          }
          names.forEach(name -> lines.put(name, lines.remove(name)));
          news |= !names.isEmpty();
          return names;
        });
  }

  /** A desk's oldest call, if it has any. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  @Nullable Job poll(Name desk) {
    lock.lock();
    try {
      Line line = lines.get(desk);
      if (line == null) {
        return null;
      }
      Job job = line.jobs.remove().job();
      line.weight -= job.weight();
      weight -= job.weight();
      if (line.jobs.isEmpty()) {
        lines.remove(desk);
      }
      return job;
    } finally {
      lock.unlock();
    }
  }

  boolean has(Name desk) {
    return locked(() -> lines.containsKey(desk));
  }

  /** Passes a desk over while it is being loaded. */
  void pause(Name desk) {
    boolean unused = locked(() -> paused.add(desk));
  }

  void resume(Name desk) {
    boolean unused = locked(() -> paused.remove(desk));
    stir();
  }

  void refuse(Name desk, Refusal why) {
    for (Job job = poll(desk); job != null; job = poll(desk)) {
      job.reply().completeExceptionally(why);
    }
  }

  void refuseAll(Refusal why) {
    locked(() -> List.copyOf(lines.keySet())).forEach(desk -> refuse(desk, why));
  }

  private <T> T locked(Supplier<T> work) {
    lock.lock();
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }
}
