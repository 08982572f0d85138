package dev.tandem.policy.price.control;

import static dev.tandem.policy.price.basis.Constant.DEADLINE;
import static dev.tandem.policy.price.basis.Constant.OVERDUE;
import static dev.tandem.policy.price.basis.Constant.OVERDUE_CUSHIONS;
import static dev.tandem.policy.price.basis.Constant.QUICKEST_FIRST;

import dev.tandem.api.TypeView;
import dev.tandem.policy.price.basis.Seconds;
import dev.tandem.policy.price.basis.Tuning;
import dev.tandem.policy.price.estimate.Estimates;

/** Which queue a free agent takes next. */
public final class ServiceOrder {

  /** Longer than any goal, so that the types with none give way to all others. */
  private static final double NO_GOAL = 1e15;

  private ServiceOrder() {}

  /**
   * Serving the quickest type first gives the least mean wait for the same work. The root keeps
   * most of that gain where weights grow with handling time, as the paper's do. Alone, that would
   * starve the slowest type, so an overdue queue goes before all others, the most overdue first.
   */
  public static double priority(Estimates estimates, TypeView type) {
    Tuning tuning = estimates.tuning();
    int people = estimates.desk().peopleOnDuty();
    double age = Seconds.in(type.oldestWait());
    Goal goal = Goal.of(estimates.desk(), type);
    double overdue;
    double patience;
    if (goal == null) {
      double allowed = Cushion.tasks(estimates, people) * tuning.of(OVERDUE_CUSHIONS);
      overdue = age / estimates.gap(people) / allowed;
      // On a desk with no goal the clock may stand still, so a queue's length speaks for its age.
      double byLength = estimates.arrivalsMissed(type) / allowed;
      if (byLength >= Math.max(1, overdue)
          && estimates.desk().types().stream().allMatch(it -> Goal.ownedBy(it) == null)) {
        overdue = byLength;
      }
      patience = NO_GOAL;
    } else {
      GoalController controller = new GoalController(estimates, goal);
      overdue = age / controller.firstTolerance(people) / tuning.of(OVERDUE);
      patience = goal.seconds() / controller.pressure() * deadline(goal, age, tuning);
    }
    double work = Math.pow(estimates.handling(type), tuning.of(QUICKEST_FIRST));
    return overdue >= 1 ? overdue : -patience * work / Math.sqrt(type.backlogWeight());
  }

  /** A service level gains most from a task that is about to be late, and none from one that is. */
  private static double deadline(Goal goal, double age, Tuning tuning) {
    boolean inTime = goal.share() > 0 && age <= goal.seconds();
    return inTime ? 1 - tuning.of(DEADLINE) * age / goal.seconds() : 1;
  }
}
