package dev.tandem.policy.price;

import dev.tandem.api.DeskView;

/**
 * Which queue goes first. Serving the quickest type first gives the least mean wait for the same
 * work, so the order is by sqrt(weight) / handling time. The root keeps most of that gain where
 * weights grow with handling time, as the paper's do.
 *
 * <p>Alone, that would starve the slowest type. So a queue that is overdue goes before all that are
 * not, and the most overdue goes first.
 */
final class Schedule {
  /** With a target, a task is overdue after this many targets plus this many completions. */
  private static final double PATIENCE_IN_TARGETS = 5;

  private static final double PATIENCE_IN_TASKS = 24;

  /** Without one, after the time that the agents need for this many cushions. */
  private static final double PATIENCE_IN_CUSHIONS = 6;

  private Schedule() {}

  /** Negative for a queue that is not overdue. */
  static double priority(Demand demand, Outlook outlook) {
    double lateness = lateness(demand, outlook);
    if (lateness >= 1) {
      return lateness;
    }
    return -demand.handling(outlook.handling()) / Math.sqrt(demand.type().backlogWeight());
  }

  private static double lateness(Demand demand, Outlook outlook) {
    DeskView desk = demand.desk();
    double age = Seconds.in(demand.type().oldestWait());
    double pace = outlook.pace(desk);
    if (desk.targetWait().isPresent()) {
      return age
          / (PATIENCE_IN_TARGETS * Seconds.in(desk.targetWait().get()) + PATIENCE_IN_TASKS * pace);
    }
    // The clock may stand still, and then the queue's length has to speak for its age.
    double tasksMissed = Math.max(age / pace, demand.queueAtScale(outlook.completions()));
    return tasksMissed / (PATIENCE_IN_CUSHIONS * QueueTarget.cushion(desk));
  }
}
