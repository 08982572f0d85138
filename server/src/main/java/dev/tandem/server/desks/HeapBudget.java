package dev.tandem.server.desks;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The share of the heap that is for desks, and how much of it they have taken. A durable desk can
 * be dropped to make room for another. The others are pinned.
 */
public final class HeapBudget {
  /** The share of a desk that is the only one. The rest lets a second one start. */
  private static final double SOLE_SHARE = 0.9;

  /** Desks are dropped until the budget is this full, so that not every turn has to drop one. */
  private static final double COMFORTABLE = 0.9;

  /** Desks are dropped between turns, so a turn ends once the desks have grown by this share. */
  private static final double TURN = 1.0 / 16;

  /** The share by which the budget may be passed meanwhile, which cautious footprints allow. */
  private static final double OVERDRAFT = 0.5;

  /** No smaller desk is anywhere near its share. */
  private static final int NOTABLE_PARTS = 200;

  private final long limit;
  private final double share;
  private final AtomicLong used = new AtomicLong();
  private final AtomicLong pinned = new AtomicLong();
  private final AtomicLong ephemeral = new AtomicLong();
  private final Set<Account> notable = ConcurrentHashMap.newKeySet();

  // As far as this server knows. Another replica's new desks are counted within a minute.
  final AtomicLong durableDesks = new AtomicLong();
  final AtomicLong ephemeralDesks = new AtomicLong();

  HeapBudget(long limit, double share) {
    this.limit = limit;
    this.share = share;
  }

  /** It can pass the limit: reports, and what another replica has accepted, are never refused. */
  public long used() {
    return used.get();
  }

  /** How near to 1 the desk is that is nearest to being refused new tasks. */
  public double pressure() {
    return notable.stream()
        .mapToDouble(it -> (double) it.bytes / (double) Math.max(it.bytes, it.share()))
        .reduce((double) pinned.get() / (double) limit, Math::max);
  }

  /** Whether desks can be loaded with no risk of pushing others out. */
  public boolean isRoomy() {
    return used() < limit / 2;
  }

  /** The most that a new desk may take. */
  public long roomForAnother(boolean isEphemeral) {
    return Math.min(ownShare(0, isEphemeral, 1), spare(0));
  }

  /** Whether there is no other desk to leave anything for. */
  boolean hasSoleDesk() {
    return desks() <= 1;
  }

  /** Footprints are cautious, but a desk of this size would run the heap out. */
  boolean couldNeverHold(long bytes) {
    return bytes > 2 * limit;
  }

  boolean isOverdrawn() {
    return overdraft() > 0;
  }

  boolean isFarOverdrawn() {
    return overdraft() > TURN * limit;
  }

  long overdraft() {
    return used() - limit;
  }

  /**
   * How much may be in use before a turn that begins now must end, so that desks can be dropped.
   */
  long mostAfterTurn() {
    return used() + (long) (TURN * limit);
  }

  /** What dropping desks should free, once any must go. */
  long excess() {
    return used() - (long) (COMFORTABLE * limit);
  }

  private long desks() {
    return durableDesks.get() + ephemeralDesks.get();
  }

  /**
   * Ephemeral desks cannot be dropped, so beside durable ones they have one share together. They do
   * not count against a durable desk, or a simulation could make it refuse real tasks.
   */
  private long ownShare(long bytes, boolean isEphemeral, int newcomers) {
    long rivals = (isEphemeral ? desks() : durableDesks.get()) + newcomers - 1;
    long whole = (long) (limit * (rivals > 0 ? share : Math.max(share, SOLE_SHARE)));
    return whole - (isEphemeral && durableDesks.get() > 0 ? ephemeral.get() - bytes : 0);
  }

  /** What is free, or can soon be freed without dropping these bytes. */
  private long spare(long ownUnpinned) {
    long droppable = Math.max(0, used() - pinned.get() - ownUnpinned);
    return limit - used() + Math.min(droppable, (long) (OVERDRAFT * limit));
  }

  /** What one desk has been charged. Only one thread at a time changes it. */
  final class Account {
    private final boolean isEphemeral;
    private volatile long bytes;
    private final boolean isPinned;

    Account(boolean isEphemeral, boolean isPinned) {
      this.isPinned = isPinned;
      this.isEphemeral = isEphemeral;
    }

    long bytes() {
      return bytes;
    }

    /** The most that the desk may grow to. */
    long ceiling() {
      return Math.min(share(), bytes + spare(isPinned ? 0 : bytes));
    }

    /** The same, if the heap has room. */
    long share() {
      return ownShare(bytes, isEphemeral, 0);
    }

    void charge(long footprint) {
      long before = bytes;
      if (footprint == before) {
        return;
      }
      used.addAndGet(footprint - before);
      if (isPinned) {
        pinned.addAndGet(footprint - before);
      }
      if (isEphemeral) {
        ephemeral.addAndGet(footprint - before);
      }
      long least = limit / NOTABLE_PARTS;
      if (footprint > least && before <= least) {
        notable.add(this);
      } else if (footprint <= least && before > least) {
        notable.remove(this);
      }
      bytes = footprint;
    }
  }
}
