package dev.tandem.policy.price.control;

import static dev.tandem.policy.price.basis.Constant.GAIN;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.OLD_EXPERIENCE;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.OLD_INTEGRAL;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.OLD_TARGET;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.CURRENT;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.DEBT;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.LEVEL;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.SERVED;

import dev.tandem.api.Memory;
import dev.tandem.policy.price.estimate.Estimates;
import dev.tandem.policy.price.estimate.Staff;

/** Restates the tolerance that an earlier release had learned for the desk's goal. */
final class EarlierReleases {

  private EarlierReleases() {}

  static void convert(Estimates estimates, Goal goal) {
    Memory cells = estimates.desk().memory();
    GoalMemory memory = GoalMemory.of(estimates.desk(), goal);
    double people = Math.max(1, Staff.average(estimates.desk()));
    double tolerance;
    if (!memory.isEmpty()) {
      // Version 0.2 had the same cells, with other constants.
      double swing = 2 * goal.seconds() + 2.5 * estimates.handling();
      tolerance = (goal.seconds() + swing / Math.sqrt(people)) * Math.exp(memory.get(LEVEL));
      double gain = Math.max(1, estimates.tuning().of(GAIN));
      memory.set(DEBT, Math.pow(1 + memory.get(DEBT), 4.5 / gain) - 1);
      memory.set(CURRENT, 1);
    } else if (goal.share() == 0 && cells.get(OLD_TARGET) == goal.seconds()) {
      memory.adopt(goal);
      memory.set(SERVED, cells.get(OLD_EXPERIENCE));
      double root = 1 + cells.get(OLD_INTEGRAL);
      tolerance = (goal.seconds() + 4 * estimates.gap(people)) * root * root;
    } else {
      return;
    }
    double first = new GoalController(estimates, goal).firstTolerance(people);
    memory.set(LEVEL, Math.log(tolerance / first));
  }
}
