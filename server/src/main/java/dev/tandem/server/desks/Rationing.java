package dev.tandem.server.desks;

import static java.lang.System.Logger.Level.WARNING;

import com.google.common.collect.Maps;
import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.files.Printable;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Refuses a desk that has had its share of the server, and keeps count for the log and metrics. */
public final class Rationing {
  private static final System.Logger LOG = System.getLogger(Rationing.class.getName());
  private static final long QUIET_NANOS = Duration.ofSeconds(10).toNanos();

  /** Callers choose the names, so any more are counted under the empty one. */
  private static final int MOST_NAMED = 1_000;

  /** What desks share. */
  public enum Resource {
    MEMORY(
        "has its whole share of the server's heap; close tasks, shorten its retention, or give the server more memory or a larger --desk-share"),
    TIME("is overloaded with calls; retry after a short wait"),
    POLLS("has its whole share of the server's held polls");

    private final String problem;

    Resource(String problem) {
      this.problem = problem;
    }
  }

  /** What is counted. */
  public record Shortage(Name desk, Resource resource) {}

  private static final class Tally {
    final LongAdder refusals = new LongAdder();
    volatile long nextLog = System.nanoTime();
  }

  private final Map<Shortage, Tally> tallies = new ConcurrentHashMap<>();

  /**
   * The counts of the empty name are always there, so that the metric exists before it is needed.
   */
  Rationing() {
    for (Resource resource : Resource.values()) {
      tallies.put(new Shortage(Name.of(""), resource), new Tally());
    }
  }

  public Map<Shortage, Long> refusals() {
    return Maps.transformValues(Map.copyOf(tallies), tally -> tally.refusals.sum());
  }

  Refusal refuse(Name desk, Resource resource, String field) {
    Shortage shortage = new Shortage(desk, resource);
    if (tallies.size() >= MOST_NAMED && !tallies.containsKey(shortage)) {
      shortage = new Shortage(Name.of(""), resource);
    }
    Tally tally = tallies.computeIfAbsent(shortage, unused -> new Tally());
    tally.refusals.increment();
    String problem = "desk '" + desk + "' " + resource.problem;
    if (System.nanoTime() - tally.nextLog >= 0) {
      tally.nextLog = System.nanoTime() + QUIET_NANOS;
      LOG.log(WARNING, "Refusing calls: " + Printable.of(problem));
    }
    return new Refusal(Refusal.Kind.OVER_LIMIT, field, problem);
  }
}
