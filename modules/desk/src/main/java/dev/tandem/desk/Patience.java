package dev.tandem.desk;

import dev.tandem.desk.model.GoalPeriod;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.TypeState;

/** How long a type's queue may stand still before that is a trouble. Times are open seconds. */
final class Patience {
  /** With nobody on duty for it. This also stands in for the time of a type that has no goal. */
  private static final double LEAST_UNATTENDED = 5 * 60;

  private static final double LEAST_STUCK = 10 * 60;

  /**
   * Multiplies the goal's time, since a policy may rightly let one type wait at a peak, and the
   * usual time until somebody is free, since a small team may all be on long tasks.
   */
  private static final double LEEWAY = 5;

  /** Or a goal of hours would go unserved for days. */
  private static final double MOST_PAST_GOAL = 4 * 3600;

  private Patience() {}

  static boolean isExhausted(DeskState desk, TypeState type) {
    double stalled = type.stalledSeconds();
    return stalled > LEAST_UNATTENDED
        && stalled > limit(desk, type)
        && desk.clock().isOpen(desk.view.now());
  }

  private static double limit(DeskState desk, TypeState type) {
    GoalPeriod.Target target = type.target();
    double goal = target.isSet() ? target.seconds() : LEAST_UNATTENDED;
    int people = desk.view.peopleOnDuty(type, type);
    if (people == 0) {
      return goal;
    }
    double untilFree = type.workSeconds().orElse(0) / people;
    double byGoal = Math.min(LEEWAY * goal, goal + MOST_PAST_GOAL);
    return Math.max(LEAST_STUCK, Math.max(byGoal, LEEWAY * untilFree));
  }
}
