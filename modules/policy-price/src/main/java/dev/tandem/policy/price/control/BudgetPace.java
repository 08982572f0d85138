package dev.tandem.policy.price.control;

import static dev.tandem.policy.price.basis.Constant.BUDGET_LEAD;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.FIRST_PART;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.PART;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.PART_TASKS;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.WINDOW;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.WINDOWS;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.WINDOW_LENGTH;

import dev.tandem.api.BudgetView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Memory;
import dev.tandem.api.OpeningHours;
import dev.tandem.policy.price.basis.Seconds;
import dev.tandem.policy.price.estimate.Estimates;
import dev.tandem.policy.price.estimate.Optimism;
import java.time.Duration;

/**
 * Spreads a budget over its window by capping the price, so that scarce money goes to the attempts
 * that save the most. There is no cap while spending is level with the window's traffic or behind
 * it. It may run ahead by a part of the budget for the traffic to come, and with that lead a share
 * used up,
 *
 * <pre>
 * cap = typical price * (1 - used) / used
 * </pre>
 *
 * <p>When the traffic comes is learned from earlier windows. The first two go by open time, since
 * the desk may have seen only the end of the first.
 */
public final class BudgetPace {

  private static final int PARTS = 24;

  private BudgetPace() {}

  /** The highest price that the budget allows: infinite when it is not in the way. */
  static double cap(Estimates estimates) {
    DeskView desk = estimates.desk();
    BudgetView budget = desk.budget().orElse(null);
    if (budget == null) {
      return Double.POSITIVE_INFINITY;
    }
    if (budget.spent() >= budget.limit()) {
      return 0;
    }
    double elapsed = elapsed(desk, budget);
    double ahead = budget.spent() / budget.limit() - elapsed;
    return ahead > 0
        ? estimates.typicalPrice()
            * Math.max(0, estimates.tuning().of(BUDGET_LEAD) * (1 - elapsed) / ahead - 1)
        : Double.POSITIVE_INFINITY;
  }

  /** What the desk will still let an attempt reserve. */
  public static double remaining(DeskView desk) {
    BudgetView budget = desk.budget().orElse(null);
    return budget == null ? Double.POSITIVE_INFINITY : Math.max(0, budget.limit() - budget.spent());
  }

  /**
   * Counts a task in its part of the window. Each part that has passed is averaged with its past.
   */
  public static void countTask(DeskView desk) {
    BudgetView budget = desk.budget().orElse(null);
    if (budget == null || budget.period().isEmpty()) {
      return;
    }
    Memory memory = desk.memory();
    double window = (double) budget.start().toEpochMilli() + 1;
    double length = Seconds.in(budget.period().get());
    // Days and months vary a little in length, but a day's pattern says nothing of a month.
    boolean samePeriod = Math.abs(length - memory.get(WINDOW_LENGTH)) < length / 4;
    if (memory.get(WINDOW) != window || !samePeriod) {
      passParts(memory, PARTS);
      memory.set(WINDOWS, samePeriod ? memory.get(WINDOWS) + 1 : 0);
      memory.set(WINDOW_LENGTH, length);
      memory.set(WINDOW, window);
      memory.set(PART, 0);
    }
    passParts(memory, (int) position(desk, budget));
    memory.set(PART_TASKS, memory.get(PART_TASKS) + 1);
  }

  private static void passParts(Memory memory, int until) {
    for (int part = (int) memory.get(PART); part < until; part++) {
      double tasks = memory.get(PART_TASKS);
      memory.set(
          FIRST_PART + part,
          memory.get(WINDOWS) < 2 ? tasks : (memory.get(FIRST_PART + part) + tasks) / 2);
      memory.set(PART_TASKS, 0);
      memory.set(PART, part + 1);
    }
  }

  /** A budget that never renews is spread over the horizon; with neither, there is no pace. */
  private static double elapsed(DeskView desk, BudgetView budget) {
    Duration period = budget.period().orElse(null);
    if (period == null) {
      return Optimism.isOpenEnded(desk) ? 1 : (double) desk.tasks() / (double) desk.horizon();
    }
    if (desk.memory().get(WINDOWS) < 2) {
      OpeningHours hours = desk.openingHours();
      double open = Seconds.in(hours.openBetween(budget.start(), budget.start().plus(period)));
      return open > 0
          ? Seconds.in(hours.openBetween(budget.start(), desk.now())) / open
          : position(desk, budget) / PARTS;
    }
    double position = position(desk, budget);
    double passed = 0;
    double all = 0;
    for (int part = 0; part < PARTS; part++) {
      double tasks = desk.memory().get(FIRST_PART + part);
      passed += tasks * Math.max(0, Math.min(1, position - part));
      all += tasks;
    }
    return passed / all;
  }

  /** How far the clock is through the window, in parts. */
  private static double position(DeskView desk, BudgetView budget) {
    return PARTS
        * Seconds.in(Duration.between(budget.start(), desk.now()))
        / Seconds.in(budget.period().orElseThrow());
  }
}
