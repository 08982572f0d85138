package dev.tandem.server.desks;

import static java.lang.System.Logger.Level.ERROR;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.stream.Collectors.toSet;

import dev.tandem.api.Name;
import dev.tandem.desk.model.PolicyTimer;
import dev.tandem.v1.PolicyChoice;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/**
 * Times the calls to plug-ins, which run on threads that other desks need too. One that is often
 * slow is suspended on its desk. One that never returns cannot be stopped, since Java cannot end a
 * thread safely, so the server asks to be restarted.
 */
final class PluginWatchdog {
  private static final System.Logger LOG = System.getLogger(PluginWatchdog.class.getName());

  // One slow call may be a pause of the whole JVM, or classes loading. Five close together are not.
  private static final Duration SLOW = Duration.ofMillis(50);
  private static final int SLOW_CALLS = 5;
  private static final Duration SUSPENSION = Duration.ofMinutes(1);
  private static final Duration HUNG = Duration.ofSeconds(10);

  /** A desk's use of some plug-ins, as they were in one edition of the catalog. */
  record Use(Name desk, String kind, PolicyChoice choice, String plugins, long edition) {
    @Override
    public String toString() {
      return "%s '%s' (plug-in %s)".formatted(kind, choice.getName(), plugins);
    }
  }

  /** As of the latest slow call: a bit for each of the last 64 calls, and the time. */
  private record SlowCalls(long bits, long at) {}

  /** Kept here, since a desk that is read again from the store makes its policy again. */
  private final Map<Use, SlowCalls> lately = new ConcurrentHashMap<>();

  private final LongSupplier nanoTime;
  private final Set<Timer> running = ConcurrentHashMap.newKeySet();
  private Set<Timer> overdue = Set.of();
  private volatile Set<Timer> hung = Set.of();

  PluginWatchdog(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
  }

  PolicyTimer timer(Use use) {
    return new Timer(use);
  }

  /** Whether every call to a plug-in has returned, or still may, as of the last {@link #check}. */
  boolean isLive() {
    return hung.isEmpty();
  }

  /** Looks for calls that are stuck. Only one thread may call it, and that must run no plug-in. */
  void check() {
    long now = nanoTime.getAsLong();
    Set<Timer> late =
        running.stream().filter(it -> now - it.started > HUNG.toNanos()).collect(toSet());
    // Twice in a row, or a process that was itself paused would accuse a sound plug-in.
    Set<Timer> stuck = late.stream().filter(overdue::contains).collect(toSet());
    stuck.stream().filter(it -> !hung.contains(it)).forEach(Timer::reportHung);
    lately.values().removeIf(slow -> now - slow.at() > 10 * SUSPENSION.toNanos());
    overdue = late;
    hung = stuck;
  }

  private final class Timer implements PolicyTimer {
    private final Use use;
    private volatile Thread thread = Thread.currentThread();
    private volatile long started;

    /** A bit for each of the last 64 calls. It outlasts a suspension, so one more renews that. */
    private long slowCalls;

    private boolean suspended;
    private long suspendedAt;

    Timer(Use use) {
      this.use = use;
      SlowCalls earlier = lately.get(use);
      if (earlier != null) {
        suspendIfDue(earlier);
      }
    }

    @Override
    public void start() {
      thread = Thread.currentThread();
      started = nanoTime.getAsLong();
      running.add(this);
    }

    @Override
    public void stop() {
      running.remove(this);
      long now = nanoTime.getAsLong();
      boolean slow = now - started > SLOW.toNanos();
      slowCalls = (slowCalls << 1) | (slow ? 1 : 0);
      if (slow) {
        SlowCalls latest = new SlowCalls(slowCalls, now);
        lately.put(use, latest);
        suspendIfDue(latest);
        if (suspended) {
          LOG.log(WARNING, "On desk '" + use.desk() + "', " + suspension());
        }
      }
    }

    @Override
    public String suspension() {
      suspended = suspended && nanoTime.getAsLong() - suspendedAt < SUSPENSION.toNanos();
      return suspended
          ? "%s is suspended for %d s: %d of its last %d calls took over %d ms"
              .formatted(
                  use, SUSPENSION.toSeconds(), Long.bitCount(slowCalls), Long.SIZE, SLOW.toMillis())
          : "";
    }

    private void suspendIfDue(SlowCalls slow) {
      slowCalls = slow.bits();
      suspended = Long.bitCount(slowCalls) >= SLOW_CALLS;
      suspendedAt = slow.at();
    }

    private void reportHung() {
      Throwable where = new Throwable("where " + thread.getName() + " is stuck");
      where.setStackTrace(thread.getStackTrace());
      LOG.log(
          ERROR,
          "On desk '%s', %s has not returned for %d s. Remove or mend it, and restart the server."
              .formatted(use.desk(), use, HUNG.toSeconds()),
          where);
    }
  }
}
