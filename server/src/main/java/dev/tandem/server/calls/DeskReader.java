package dev.tandem.server.calls;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.Inspection;
import dev.tandem.desk.model.DeskSummary;
import dev.tandem.server.access.Grant;
import dev.tandem.server.desks.Desks;
import dev.tandem.server.desks.UnloadedDesk;
import dev.tandem.v1.SnapshotResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads desks for an onlooker: the status page or a scrape. Each method blocks, but not for long,
 * and throws a {@link Refusal} when the store is away. None keeps an ephemeral desk alive.
 */
public final class DeskReader {
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  /** With one more wait before it and one after, a scrape is within Prometheus's ten seconds. */
  private static final Duration PATIENCE_FOR_ALL = Duration.ofSeconds(5);

  /** So many reads at once leave a shard's turns short. */
  private static final int BATCH = 50;

  /** One look at all the desks loads no more of those whose stored figures are out of date. */
  private static final int MOST_LOADS = 500;

  /**
   * A look at many desks.
   *
   * @param unread those that gave no summary, or none in time
   * @param snapshots for those of the desks asked in detail that have an exact one to give
   */
  public record Summaries(
      List<DeskSummary> read, List<Name> unread, List<SnapshotResponse> snapshots) {}

  private record Glance(DeskSummary summary, Optional<SnapshotResponse> snapshot) {}

  private final Desks desks;
  private final AdminCalls admin;
  private final DeskCalls calls;

  public DeskReader(Desks desks, AdminCalls admin, DeskCalls calls) {
    this.desks = desks;
    this.admin = admin;
    this.calls = calls;
  }

  /** The desks that the caller reaches: durable ones, then ephemeral ones, each by name. */
  public List<Name> names(Grant caller) {
    return await(admin.names(caller), deadline());
  }

  /** Reads those of the desks that still exist. */
  public <T> List<T> read(Grant caller, List<Name> desks, Function<Inspection, T> reader) {
    var reads = desks.stream().map(desk -> calls.peek(caller, desk.toString(), reader)).toList();
    long deadline = deadline();
    List<T> results = new ArrayList<>();
    for (Future<T> read : reads) {
      try {
        results.add(await(read, deadline));
      } catch (Refusal refusal) {
        if (!isGone(refusal)) {
          throw refusal;
        }
      }
    }
    return results;
  }

  /**
   * Summarises those of the desks that still exist, and the first {@code detailed} in full. One
   * that is slow does not hide the others. A desk that is not in memory is shown by its stored
   * figures. It is loaded only if those are out of date or the desks are few, and never at
   * another's expense.
   */
  public Summaries summaries(Grant caller, List<Name> names, int detailed) {
    long end = System.nanoTime() + PATIENCE_FOR_ALL.toNanos();
    Summaries found = new Summaries(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    int loadsLeft = MOST_LOADS;
    for (int from = 0, to; from < names.size(); from = to) {
      boolean detail = from < detailed;
      to = Math.min(from + BATCH, detail ? Math.min(detailed, names.size()) : names.size());
      List<Name> batch = names.subList(from, to);
      if (end - System.nanoTime() < 0) {
        found.unread().addAll(batch);
        continue;
      }
      long deadline = deadline();
      List<Name> unloaded = batch.stream().filter(name -> !desks.isInMemory(name)).toList();
      Map<Name, UnloadedDesk> stored = await(desks.unloaded(unloaded, detail), deadline);
      Map<Name, Future<Glance>> live = new HashMap<>();
      for (Name name : batch) {
        UnloadedDesk desk = stored.get(name);
        if (desk == null) {
          live.put(name, glance(caller, name, detail));
        } else if ((names.size() <= Desks.FEW || !desk.isFresh())
            && loadsLeft > 0
            && desks.heap().isRoomy()) {
          // One at a time, since only loading a desk tells how much room it takes.
          Future<Glance> load = glance(caller, name, detail);
          boolean ended = ends(load, deadline);
          loadsLeft = ended && end - deadline > 0 ? loadsLeft - 1 : 0;
          if (ended) {
            live.put(name, load);
          }
        }
      }
      batch.forEach(name -> add(found, name, live.get(name), stored.get(name), deadline));
    }
    return found;
  }

  private Future<Glance> glance(Grant caller, Name name, boolean detail) {
    return calls.peek(
        caller,
        name.toString(),
        desk ->
            new Glance(desk.summary(), detail ? Optional.of(desk.snapshot()) : Optional.empty()));
  }

  private static boolean ends(Future<Glance> read, long deadline) {
    try {
      var unused = await(read, deadline);
      return true;
    } catch (Refusal refusal) {
      return read.isDone();
    }
  }

  private static void add(
      Summaries found,
      Name name,
      @Nullable Future<Glance> live,
      @Nullable UnloadedDesk stored,
      long deadline) {
    Optional<Glance> glance;
    try {
      glance =
          live != null
              ? Optional.of(await(live, deadline))
              : Objects.requireNonNull(stored)
                  .summary()
                  .map(it -> new Glance(it, stored.snapshot()));
    } catch (Refusal refusal) {
      if (isGone(refusal)) {
        return;
      }
      glance = Optional.empty();
    }
    glance.ifPresentOrElse(
        it -> {
          found.read().add(it.summary());
          it.snapshot().ifPresent(found.snapshots()::add);
        },
        () -> found.unread().add(name));
  }

  public <T> T read(Grant caller, String desk, Function<Inspection, T> reader) {
    return await(calls.peek(caller, desk, reader), deadline());
  }

  /** A simulator's token is told DENIED of a desk that has gone, so that it cannot probe names. */
  private static boolean isGone(Refusal refusal) {
    return refusal.kind() == Refusal.Kind.NOT_FOUND || refusal.kind() == Refusal.Kind.DENIED;
  }

  private static long deadline() {
    return System.nanoTime() + PATIENCE.toNanos();
  }

  private static <T> T await(Future<T> read, long deadline) {
    try {
      return read.get(deadline - System.nanoTime(), NANOSECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Refusal refusal ? refusal : new IllegalStateException(e);
    } catch (TimeoutException e) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, "the store is not answering");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Refusal(Refusal.Kind.UNAVAILABLE, "the server is stopping");
    }
  }
}
