package dev.tandem.policy.price.control;

import static dev.tandem.policy.price.basis.Constant.DRIFT;
import static dev.tandem.policy.price.basis.Constant.EXCUSED_EXCESS;
import static dev.tandem.policy.price.basis.Constant.GAIN;
import static dev.tandem.policy.price.basis.Constant.GOAL_SWING;
import static dev.tandem.policy.price.basis.Constant.HOLD_AFTER;
import static dev.tandem.policy.price.basis.Constant.INERTIA;
import static dev.tandem.policy.price.basis.Constant.INERTIA_BY_SHARE;
import static dev.tandem.policy.price.basis.Constant.INERTIA_PER_PERSON;
import static dev.tandem.policy.price.basis.Constant.INERTIA_PER_QUEUED;
import static dev.tandem.policy.price.basis.Constant.LEAST_INERTIA;
import static dev.tandem.policy.price.basis.Constant.LEVEL_WAIT;
import static dev.tandem.policy.price.basis.Constant.LITTLE_LEFT;
import static dev.tandem.policy.price.basis.Constant.LIVE_GOAL;
import static dev.tandem.policy.price.basis.Constant.MOST_CREDIT;
import static dev.tandem.policy.price.basis.Constant.MOST_DEBT;
import static dev.tandem.policy.price.basis.Constant.MOST_PUSH;
import static dev.tandem.policy.price.basis.Constant.MOST_SERVED;
import static dev.tandem.policy.price.basis.Constant.RECENT_TASKS;
import static dev.tandem.policy.price.basis.Constant.SMOOTHED_TASKS;
import static dev.tandem.policy.price.basis.Constant.SMOOTHING;
import static dev.tandem.policy.price.basis.Constant.WORK_SWING;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.CURRENT;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.DEBT;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.LEVEL;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.OVERTAKING;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.RECENT_DECLINED;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.RECENT_DELAY;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.RECENT_EXCESS;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.SERVED;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.SINCE_BOUGHT;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.SINCE_DECLINED;

import dev.tandem.api.DeskView;
import dev.tandem.api.TypeView;
import dev.tandem.api.WaitView;
import dev.tandem.policy.price.basis.Seconds;
import dev.tandem.policy.price.basis.Tuning;
import dev.tandem.policy.price.estimate.Estimates;
import dev.tandem.policy.price.estimate.Staff;
import java.time.Duration;

/**
 * Finds the tolerance that meets one goal: the delay at which a typical attempt just pays. With the
 * debt the share by which the result so far is worse than the goal, plus any margin,
 *
 * <pre>
 * tolerance = first tolerance * exp(level) / (1 + debt)^GAIN
 * </pre>
 *
 * <p>The level drifts until there is no debt. Both move less with each task served, because a
 * steady tolerance spends least: quiet hours then pay for the peaks.
 */
public final class GoalController {
  private final Estimates estimates;
  private final DeskView desk;
  private final Tuning tuning;
  private final Goal goal;
  private final GoalMemory memory;

  public GoalController(Estimates estimates, Goal goal) {
    this.estimates = estimates;
    this.desk = estimates.desk();
    this.tuning = estimates.tuning();
    this.goal = goal;
    this.memory = GoalMemory.of(desk, goal);
  }

  /** The mean wait allowed, plus a swing that falls with the root of the team's size. */
  double firstTolerance(double people) {
    double allowed =
        goal.share() > 0
            ? tuning.of(LEVEL_WAIT) * goal.seconds() / -Math.log1p(-goal.share())
            : goal.seconds();
    double swing = tuning.of(GOAL_SWING) * allowed + tuning.of(WORK_SWING) * estimates.handling();
    return allowed + swing / Math.sqrt(Math.max(1, people));
  }

  /** With {@code forecast} the excess that the waiting tasks are expected to add. */
  double tolerance(double people, double forecast) {
    double debt =
        memory.get(DEBT) + (forecast == 0 ? 0 : forecast / (inertia() + memory.get(SERVED)));
    return firstTolerance(people) * Math.exp(memory.get(LEVEL) - push(debt));
  }

  /** Above 1 while the goal is being missed, and below 1 while it is being beaten. */
  double pressure() {
    return Math.exp(push(memory.get(DEBT)));
  }

  /** The share of a slower goal's queue that this one's tasks get ahead of. */
  double overtaking() {
    return memory.get(OVERTAKING);
  }

  /** A delay, drawn towards those that tasks have lately met. */
  double smoothed(double delay) {
    return delay + tuning.of(SMOOTHING) * (memory.get(RECENT_DELAY) - delay);
  }

  /** Notes a routing, and whether a higher tolerance could have changed it, or a lower one. */
  void routed(double delay, boolean bought, boolean declined) {
    adopt();
    // A long delay may be one small team's, or soon over, so it must not linger in other prices.
    double people = Staff.average(desk);
    double lingering = Math.min(delay, firstTolerance(people));
    memory.blend(RECENT_DELAY, lingering, 1 + tuning.of(SMOOTHED_TASKS) * people);
    noteChoice(bought, declined);
  }

  private void noteChoice(boolean bought, boolean declined) {
    memory.set(SINCE_BOUGHT, bought ? 0 : memory.get(SINCE_BOUGHT) + 1);
    memory.set(SINCE_DECLINED, declined ? 0 : memory.get(SINCE_DECLINED) + 1);
    memory.blend(RECENT_DECLINED, declined ? 1 : 0, tuning.of(RECENT_TASKS));
  }

  /** Learns from as much of a wait as the price could have changed. */
  public void ended(WaitView wait, boolean abandoned) {
    adopt();
    if (wait.type().humanOnly()
        && desk.types().stream().allMatch(type -> type.humanOnly() || !goal.covers(type))) {
      // Its own tasks are never routed, and no price would have changed where this one went.
      noteChoice(false, false);
    }
    boolean unseen = Staff.worksUnseen(desk);
    if (wait.cameUnstaffed() && !unseen) {
      return;
    }
    Duration length = wait.length().orElse(Duration.ZERO);
    double seconds = Seconds.in(length.minus(unseen ? Duration.ZERO : wait.unstaffed()));
    // What a night or an outage leaves behind is not for other tasks to make up for, and of people
    // who work unseen there is no telling when they are away.
    boolean excused =
        estimates.outage().excuses()
            || unseen
            || (goal.seconds() < tuning.of(LIVE_GOAL) && !desk.openingHours().isOpen(wait.since()));
    if (!abandoned) {
      noteOvertaking(length);
    }
    if (goal.share() > 0 && (!wait.isFirst() || (abandoned && seconds <= goal.seconds()))) {
      return;
    }
    double excess = goal.excess(seconds, wait.isFirst());
    memory.blend(RECENT_EXCESS, excess, tuning.of(RECENT_TASKS));
    learn(tuning.margin() + (excused ? Math.min(excess, tuning.of(EXCUSED_EXCESS)) : excess));
  }

  /**
   * Unlearns a first wait that was not over. A long one may have been excused, so is taken to be.
   */
  public void resumed(WaitView wait) {
    adopt();
    double seconds = Seconds.in(wait.length().orElse(Duration.ZERO));
    double excess = goal.excess(seconds, true);
    excess =
        tuning.margin() + (goal.share() > 0 ? excess : Math.min(excess, tuning.of(EXCUSED_EXCESS)));
    memory.set(DEBT, limited(memory.get(DEBT) - excess / (inertia() + memory.get(SERVED))));
  }

  /** Whether tasks are late although the bots, or the budget, have little more to give. */
  public boolean isOutOfReach(double meanAge) {
    return !memory.isEmpty()
        && (memory.get(RECENT_EXCESS) > 0 || meanAge > goal.seconds())
        && memory.get(RECENT_DECLINED) < tuning.of(LITTLE_LEFT);
  }

  private void learn(double excess) {
    double inertia = inertia();
    double before = memory.get(SERVED);
    double served = Math.min(tuning.of(MOST_SERVED), before + 1);
    double debt = (memory.get(DEBT) * (inertia + before) + excess) / (inertia + served);
    // Past a limit, the desk is no longer the one that this experience is of.
    memory.set(SERVED, debt == limited(debt) ? served : Math.max(0, before - 1));
    memory.set(DEBT, limited(debt));
    // While the bots take nothing, or all that they can, moving on would only wind the level up.
    if (memory.get(debt > 0 ? SINCE_DECLINED : SINCE_BOUGHT) < tuning.of(HOLD_AFTER)) {
      double drift = tuning.of(DRIFT) * Math.log1p(limited(debt)) / (inertia + before);
      memory.set(LEVEL, memory.get(LEVEL) - drift);
    }
  }

  private double push(double debt) {
    return Math.min(tuning.of(MOST_PUSH), tuning.of(GAIN) * Math.log1p(limited(debt)));
  }

  private double limited(double debt) {
    return Math.max(-tuning.of(MOST_CREDIT), Math.min(tuning.of(MOST_DEBT), debt));
  }

  /** The tasks that the debt is spread over before any has been served. */
  private double inertia() {
    double people = Staff.average(desk);
    double tasks =
        tuning.of(INERTIA)
            + tuning.of(INERTIA_PER_PERSON) * people
            + tuning.of(INERTIA_PER_QUEUED) * goal.seconds() / estimates.gap(people);
    return Math.max(
        tuning.of(LEAST_INERTIA), tasks * Math.pow(shareOfTasks(), tuning.of(INERTIA_BY_SHARE)));
  }

  private double shareOfTasks() {
    double own = 1;
    double all = 1;
    for (TypeView type : desk.types()) {
      double tasks = estimates.demand(type).tasks();
      own += goal.covers(type) ? tasks : 0;
      all += tasks;
    }
    return own / all;
  }

  /** Sees whether a task was served before an older one with a slower goal, if any such waits. */
  private void noteOvertaking(Duration wait) {
    double oldest = -1;
    for (TypeView type : desk.types()) {
      Goal other = type.waiting() > 0 ? Goal.of(desk, type) : goal;
      if (other == null || other.seconds() > goal.seconds()) {
        oldest = Math.max(oldest, Seconds.in(type.oldestWait()));
      }
    }
    if (oldest >= 0) {
      memory.blend(OVERTAKING, oldest > Seconds.in(wait) ? 1 : 0, tuning.of(RECENT_TASKS));
    }
  }

  private void adopt() {
    if (goal.owner() == null && memory.get(CURRENT) == 0) {
      EarlierReleases.convert(estimates, goal);
    }
    memory.adopt(goal);
  }
}
