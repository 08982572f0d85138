package dev.tandem.policy.price.basis;

import java.util.Locale;

/**
 * Every number in the policy that was chosen by trial. A second value is the one that takes its
 * part out of the policy, to measure what that part is worth. docs/contribute/tuning.md has the
 * results.
 */
public enum Constant {
  // Estimates

  /** Scales the level of the confidence bounds. */
  OPTIMISM(0.35, 0),
  /**
   * The observations that an estimate starts from, if there is an {@code expected_work} or {@code
   * expected_success}.
   */
  GUESS_WEIGHT(10),
  /**
   * Those that it starts from with no guess: of the desk's mean work, or of success and failure
   * alike.
   */
  DEFAULT_WEIGHT(2),
  /** The seconds that a task is taken to need until one has been done. */
  UNKNOWN_HANDLING(300),
  /** The tasks that the evidence covers on a desk with no horizon. */
  SPAN(5000),
  /** It covers at least this many for each type. */
  SPAN_PER_TYPE(200),
  /** The latest attempts, which are compared with a bot's record. */
  RECENT_ATTEMPTS(24),
  /** Their squared distance from it, over its variance, at which the bot has changed. */
  CHANGE(12.5, Double.POSITIVE_INFINITY),
  /** The successes that an attempt counts for once it has outlasted failures. */
  PRESUMED_SUCCESS(1, 0),
  /** The tasks over which it is seen how far predictions stray from a type's rate. */
  SPREAD_TASKS(200, Double.POSITIVE_INFINITY),
  /** The services from which it is learned who is usually there, and whether they work unseen. */
  RECENT_STAFF(24),
  /** The services for each person over which the average staff is taken. */
  STAFF_MEMORY(100, 0),
  /** The most people who are presumed to work unseen, when no wait is known. */
  MOST_UNSEEN(24),
  /** The standard errors by which the need for bots may be overstated. */
  DUAL_ERRORS(2, 0),
  /** The most that the dual exceeds the price for that lower need, as a share of it. */
  DUAL_SLACK(0.3),
  /**
   * With several bots, the typical price is at least this share of the price just beyond the need.
   * This part is for a desk that needs a bot at ten times the usual price.
   */
  MARGINAL(0.7, 0),
  /**
   * How far beyond, as a share of all the work, since a goal needs people to have time to spare.
   */
  HEADROOM(0.4),
  /**
   * The tasks that are worth a bot, with none resolved, that make an outage. This part is for the
   * day after one.
   */
  OUTAGE_AFTER(24, Double.POSITIVE_INFINITY),
  /** The waits that each further one excuses. */
  EXCUSED_PER_TASK(2),
  /** The most waits that can be left to excuse. */
  MOST_EXCUSED(1500),

  // The price

  /** The waiting tasks that it counts for that every seat is taken. */
  BUSY(2.5, 0),
  /** How quickly free seats take that away. */
  IDLE_DECAY(3),
  /** What a task with a slower goal adds to a quicker goal's full seats, as a share. */
  GIVING_WAY(0.4),
  /** The seconds that people are expected to stay away when nobody is on duty. */
  ABSENCE(7200),
  /** The weight of the recent delay beside the present one. */
  SMOOTHING(0.2, 0),
  /** The tasks for each person that the recent delay covers. */
  SMOOTHED_TASKS(3),
  /** The power of the delay in the price. */
  BEND(0.8, 1),
  /** Scales the queue that is kept for tasks with no goal. */
  CUSHION(2),
  /** The shortest horizon that the cushion is sized for, as on a desk with none. */
  LEAST_HORIZON(1500),
  /** How flat the price is around the cushion. */
  FLATNESS(2, 0.01),
  /** The share of the budget for the traffic to come that may be spent early. */
  BUDGET_LEAD(0.1),

  // A goal's controller

  /** Scales the mean wait that a service level is taken to allow. */
  LEVEL_WAIT(1.85),
  /** How far one person's delay swings, in mean waits that the goal allows. */
  GOAL_SWING(1.8),
  /** And further, in average tasks. */
  WORK_SWING(1.5),
  /** How hard a debt pushes the tolerance. */
  GAIN(13, 0),
  /** The hardest that it pushes, so that a bad spell is made up for gently. */
  MOST_PUSH(1.4),
  /** How quickly a debt moves the level. */
  DRIFT(18, 0),
  /** The weight in the debt of the tasks that still wait. */
  FORECAST(1, 0),
  /** The greatest excess that is forecast for one of them. */
  WORST_FORECAST(9),
  /** The tasks that a goal is meant to hold over from the start. */
  INERTIA(2400),
  /** And more for each person, since a large desk gets through those in hours. */
  INERTIA_PER_PERSON(40),
  /** And more for each task in a queue that is on target, which is slow to show a change. */
  INERTIA_PER_QUEUED(40),
  /** The power of the goal's share of the tasks that scales all three. */
  INERTIA_BY_SHARE(0.8, 0),
  /** The least that those come to, for a rare type. */
  LEAST_INERTIA(300),
  /** The most tasks that a controller remembers. */
  MOST_SERVED(22_500),
  /** The most that a result counts as worse than its goal, as a share of it. */
  MOST_DEBT(0.3),
  /** The most that it counts as better. */
  MOST_CREDIT(0.4),
  /** The tasks after which the level stands still, if moving it could have changed none. */
  HOLD_AFTER(500, Double.POSITIVE_INFINITY),
  /**
   * A goal of fewer seconds is for customers on the line, so closed hours excuse a wait. This part
   * is for calls at night.
   */
  LIVE_GOAL(900, 0),
  /** The greatest excess that an excused wait counts for. */
  EXCUSED_EXCESS(1),
  /** The tasks over which a goal's overtaking, and whether it is out of reach, are judged. */
  RECENT_TASKS(24),
  /**
   * A missed goal is out of reach when a higher price would change under this share of routings.
   */
  LITTLE_LEFT(0.25),

  // The auction

  /** Below this chance, an attempt wastes the customer's time at any price. */
  LEAST_SUCCESS(0.08, 0),
  /** With nobody on duty, the extra chance of success that is worth the dearest bot's cost. */
  PLAINLY_BETTER(0.3),
  /** A bot that is passed over gets one task in this many. */
  PROBE_EVERY(50, Double.POSITIVE_INFINITY),
  /**
   * The further trials that each unforeseen success on a written-off task earns. This part is for
   * tickets that a bot has learned to resolve.
   */
  RECHECK(3, 0),
  /** The most of those that can be owed, either way. */
  MOST_RECHECKS(5),

  // The order of service

  /** The power of a type's handling time in its turn. */
  QUICKEST_FIRST(1, 0),
  /** The share by which a turn comes sooner as a task is about to be late for a service level. */
  DEADLINE(0.7, 0),
  /**
   * The first tolerances after which a queue goes before all others, so that a slow type cannot
   * starve.
   */
  OVERDUE(5, Double.POSITIVE_INFINITY),
  /** The same in cushions, for a type with no goal. */
  OVERDUE_CUSHIONS(4);

  private final double standard;
  private final double off;

  Constant(double standard) {
    this(standard, standard);
  }

  Constant(double standard, double off) {
    this.standard = standard;
    this.off = off;
  }

  public double standard() {
    return standard;
  }

  /** The value that takes its part out, or the standard one if none does. */
  public double off() {
    return off;
  }

  /** As users write it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
