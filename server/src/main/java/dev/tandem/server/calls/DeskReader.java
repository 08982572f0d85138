package dev.tandem.server.calls;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.common.collect.Lists;
import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.Inspection;
import dev.tandem.desk.model.DeskSummary;
import dev.tandem.server.access.Grant;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/**
 * Reads desks for an onlooker: the status page or a scrape. Each method blocks, but not for long,
 * and throws a {@link Refusal} when the store is away. None keeps an ephemeral desk alive.
 */
public final class DeskReader {
  /** A scrape waits three times, and must still answer well within Prometheus's ten seconds. */
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  /** So many reads at once leave a shard's queue with room for calls. */
  private static final int BATCH = 200;

  /** The desks that gave a summary, and those that did not in time. */
  public record Summaries(List<DeskSummary> read, List<Name> unread) {}

  private final AdminCalls admin;
  private final DeskCalls calls;

  public DeskReader(AdminCalls admin, DeskCalls calls) {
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

  /** Summarises those of the desks that still exist. One that is slow does not hide the others. */
  public Summaries summaries(Grant caller, List<Name> desks) {
    long deadline = deadline();
    List<DeskSummary> read = new ArrayList<>();
    List<Name> unread = new ArrayList<>();
    for (List<Name> batch : Lists.partition(desks, BATCH)) {
      if (deadline - System.nanoTime() < 0) {
        unread.addAll(batch);
        continue;
      }
      var reads =
          batch.stream().map(it -> calls.peek(caller, it.toString(), Inspection::summary)).toList();
      for (int i = 0; i < batch.size(); i++) {
        try {
          read.add(await(reads.get(i), deadline));
        } catch (Refusal refusal) {
          if (!isGone(refusal)) {
            unread.add(batch.get(i));
          }
        }
      }
    }
    return new Summaries(read, unread);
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
