package dev.tandem.policy.price;

import static dev.tandem.policy.price.MemoryLayout.OfDesk.DEBT;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.GOAL_SHARE;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.GOAL_WAIT;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.LEVEL;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.OLD_EXPERIENCE;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.OLD_INTEGRAL;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.OLD_TARGET;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.RECENT_DECLINED;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.RECENT_EXCESS;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.SERVED;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.SINCE_BOUGHT;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.SINCE_DECLINED;

import dev.tandem.api.DeskView;
import dev.tandem.api.Memory;
import dev.tandem.api.ServiceLevelView;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A target wait or a service level, and the tolerance that meets it: the delay at which a typical
 * attempt just pays. With the debt the share by which the result so far is worse than the goal,
 *
 * <pre>
 * tolerance = first tolerance * exp(level) / (1 + debt)^GAIN
 * </pre>
 *
 * <p>The level drifts until there is no debt. Both move less with each task served, because a
 * steady tolerance spends least: quiet hours then pay for the peaks.
 *
 * @param seconds the mean wait to aim for, or the longest wait that is in time
 * @param share of the tasks to answer in time; 0 for a mean wait
 */
record Goal(Memory memory, double seconds, double share) {

  /** The desk's goal, if it has one. */
  static @Nullable Goal of(DeskView desk) {
    ServiceLevelView level = desk.serviceLevel().orElse(null);
    Duration wait = level == null ? desk.targetWait().orElse(null) : level.within();
    return wait == null
        ? null
        : new Goal(desk.memory(), Seconds.in(wait), level == null ? 0 : level.share());
  }

  /** The goal, plus what the delay swings by, which falls with the root of the team's size. */
  double firstTolerance(Pace pace) {
    return seconds
        + (Tuning.MARGIN * seconds + Tuning.BUSY * pace.handling()) / Math.sqrt(pace.people());
  }

  double tolerance(Pace pace) {
    return firstTolerance(pace)
        * (isNew() ? 1 : Math.exp(memory.get(LEVEL) - Tuning.GAIN * Math.log1p(memory.get(DEBT))));
  }

  /**
   * Notes whether a higher tolerance could have changed a routing, and whether a lower one could.
   */
  void routed(boolean bought, boolean declined, Pace pace) {
    beginIfNew(pace);
    memory.set(SINCE_BOUGHT, bought ? 0 : memory.get(SINCE_BOUGHT) + 1);
    memory.set(SINCE_DECLINED, declined ? 0 : memory.get(SINCE_DECLINED) + 1);
    Recent.blend(memory, RECENT_DECLINED, declined ? 1 : 0, false);
  }

  /**
   * Learns from a wait. A task's later waits add to its first, and cannot make that late.
   *
   * @param excused whether no price could have prevented it, so that it counts for little
   */
  void served(double wait, boolean first, boolean excused, Pace pace) {
    beginIfNew(pace);
    if (share > 0 && !first) {
      return;
    }
    double excess = excess(wait, first);
    Recent.blend(memory, RECENT_EXCESS, excess, false);
    excess = excused ? Math.min(excess, Tuning.MARGIN - 1) : excess;
    double inertia = inertia(pace);
    double tasks = inertia + memory.get(SERVED);
    double served = Math.min(Tuning.GAIN * Tuning.SPAN, memory.get(SERVED) + 1);
    double debt = (memory.get(DEBT) * tasks + excess) / (inertia + served);
    if (Math.abs(debt) > Tuning.LEEWAY) {
      // The desk is no longer the one that this experience is of.
      debt = Math.copySign(Tuning.LEEWAY, debt);
      served = Math.max(0, memory.get(SERVED) - 1);
    }
    memory.set(SERVED, served);
    memory.set(DEBT, debt);
    // While the bots take nothing, or all that they can, moving on would only wind the level up.
    if (memory.get(debt > 0 ? SINCE_DECLINED : SINCE_BOUGHT) < Tuning.INERTIA / Tuning.GAIN) {
      // Half the gain squared is the quickest that does not ring.
      memory.set(
          LEVEL, memory.get(LEVEL) - Tuning.GAIN * Tuning.GAIN / 2 * Math.log1p(debt) / tasks);
    }
  }

  /** Unlearns a first wait that was not over. It may have been excused, so it is taken to be. */
  void takeBack(double wait, Pace pace) {
    if (!isNew()) {
      double excess = Math.min(excess(wait, true), Tuning.MARGIN - 1);
      double debt = memory.get(DEBT) - excess / (inertia(pace) + memory.get(SERVED));
      memory.set(DEBT, Math.max(-Tuning.LEEWAY, Math.min(Tuning.LEEWAY, debt)));
    }
  }

  /** The share by which one wait is worse than the goal. */
  private double excess(double wait, boolean first) {
    return share > 0
        ? (wait > seconds ? 1 : 0) / (1 - share) - 1
        : wait / seconds - (first ? 1 : 0);
  }

  /** A long queue is slow to show a change of price. */
  private double inertia(Pace pace) {
    return Tuning.INERTIA + Tuning.LATEST * seconds / pace.gap();
  }

  /** Whether tasks are late although the bots, or the budget, have little more to give. */
  boolean isOutOfReach(double meanAge) {
    return !isNew()
        && (memory.get(RECENT_EXCESS) > 0 || meanAge > seconds)
        && memory.get(RECENT_DECLINED) < 0.25;
  }

  /** Whether what is remembered, if anything, was learned for another goal. */
  private boolean isNew() {
    return memory.get(GOAL_WAIT) != seconds || memory.get(GOAL_SHARE) != share;
  }

  private void beginIfNew(Pace pace) {
    if (!isNew()) {
      return;
    }
    for (int cell = SERVED; cell <= SINCE_DECLINED; cell++) {
      memory.set(cell, 0);
    }
    if (share == 0 && memory.get(OLD_TARGET) == seconds) {
      double root = 1 + memory.get(OLD_INTEGRAL);
      memory.set(LEVEL, Math.log((seconds + 4 * pace.gap()) * root * root / firstTolerance(pace)));
      memory.set(SERVED, memory.get(OLD_EXPERIENCE));
    }
    memory.set(RECENT_DECLINED, 1);
    memory.set(OLD_TARGET, 0);
    memory.set(GOAL_WAIT, seconds);
    memory.set(GOAL_SHARE, share);
  }
}
