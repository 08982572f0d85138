package dev.tandem.server.desks;

import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.Desk;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * The desks that live in this server's memory. A call runs on its own thread, under a lock.
 *
 * <p>On this server, one of them hides a durable desk of the same name that another replica creates
 * later.
 */
final class EphemeralDesks {
  static final Duration DISUSE = Duration.ofHours(1);

  private static final class OwnedDesk {
    final HostedDesk hosted;
    final @Nullable String owner;

    /** Set by each call and cleared by the sweep, which is cheaper than reading a clock. */
    boolean used = true;

    long usedAtMillis;

    OwnedDesk(HostedDesk hosted, @Nullable String owner) {
      this.hosted = hosted;
      this.owner = owner;
    }
  }

  private final DeskHost host;
  private final ConcurrentMap<Name, OwnedDesk> desks = new ConcurrentHashMap<>();

  EphemeralDesks(DeskHost host) {
    this.host = host;
  }

  int size() {
    return desks.size();
  }

  boolean has(Name name) {
    return desks.containsKey(name);
  }

  void requireAbsent(Name name) {
    if (has(name)) {
      throw HostedDesk.exists(name);
    }
  }

  void add(DeskRef ref, Desk desk) {
    HostedDesk hosted = new HostedDesk(ref.name(), host, true, false);
    hosted.replace(desk);
    if (desks.putIfAbsent(ref.name(), new OwnedDesk(hosted, ref.owner())) != null) {
      hosted.replace(null);
      throw HostedDesk.exists(ref.name());
    }
    host.heap.ephemeralDesks.incrementAndGet();
  }

  /** The names of one owner's desks, or of all. */
  List<Name> names(@Nullable String owner) {
    return desks.values().stream()
        .filter(owned -> owner == null || owner.equals(owned.owner))
        .map(owned -> owned.hosted.name)
        .toList();
  }

  /** Runs or refuses the job and returns true, unless it is for a durable desk to answer. */
  boolean offer(DeskRef ref, Job job) {
    OwnedDesk owned = desks.get(ref.name());
    String owner = ref.owner();
    if (owner != null && (owned == null || !owner.equals(owned.owner))) {
      String why = "this token has no ephemeral desk of its own named '" + ref.name() + "'";
      job.reply().completeExceptionally(new Refusal(Refusal.Kind.DENIED, "desk", why));
      return true;
    }
    if (owned != null) {
      run(owned, job);
    }
    return owned != null;
  }

  /**
   * Looks after held polls and replaced plug-ins, and drops the desks that nobody has used for
   * long.
   */
  void sweep() {
    long now = host.now().toEpochMilli();
    for (OwnedDesk owned : desks.values()) {
      boolean polled;
      synchronized (owned) {
        owned.hosted.dropOldPolicies();
        polled = !owned.hosted.polls.isEmpty();
        if (owned.used || polled) {
          owned.used = false;
          owned.usedAtMillis = now;
        } else if (now - owned.usedAtMillis > DISUSE.toMillis()) {
          owned.hosted.replace(null);
          remove(owned);
        }
      }
      if (polled) {
        run(owned, Job.tick(owned.hosted.name));
      }
    }
  }

  private void remove(OwnedDesk owned) {
    if (desks.remove(owned.hosted.name, owned)) {
      host.heap.ephemeralDesks.decrementAndGet();
    }
  }

  private void run(OwnedDesk owned, Job job) {
    PendingReplies replies = new PendingReplies();
    synchronized (owned) {
      owned.used |= job.countsAsUse();
      try {
        job.run(owned.hosted, replies);
      } catch (RuntimeException bug) {
        replies.refuse(job.reply(), bug);
      }
      if (owned.hosted.deskIfAny() == null) {
        remove(owned);
      }
    }
    replies.deliver();
  }
}
