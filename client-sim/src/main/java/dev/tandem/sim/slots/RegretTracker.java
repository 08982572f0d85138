package dev.tandem.sim.slots;

import dev.tandem.sim.scenario.Optimum;
import java.util.List;

/**
 * The regret of one run, kept two ways.
 *
 * <p>Price each task left to the agent at its dual y. A routing then costs c + y (1 - p) on average
 * and a slot of work earns y mu = nu, whichever queue is served. The plan pays the least such cost
 * for every task and never idles, so those two gaps, and what the final backlog costs beyond y, add
 * up to the regret. They use the true means where raw regret uses coin flips, hence the lower
 * noise. Where one bot may follow another, each step is judged by the least that the task can cost
 * after it, and a failed task counts as left to the agent until it is given to the next.
 *
 * <p>Failure penalties are part of c, for the policy and the plan alike, but not of the spend.
 */
final class RegretTracker {
  private final List<Double> backlogWeights;
  private Optimum.Phase phase;

  private long slots;
  private long backlog;
  private double backlogSum;
  private double spend;
  private double penalties;
  private double planCost;
  private double routing;
  private double idleness;
  private double openAtWeights;
  private double openAtDuals;

  RegretTracker(Optimum optimum) {
    backlogWeights = optimum.backlogWeights();
    phase = optimum.phases().get(0);
  }

  void enter(Optimum.Phase next) {
    phase = next;
  }

  /**
   * A task was routed, at this expected cost and with this chance of being resolved; 0 and 0 for no
   * bot.
   *
   * @param before the least that it could be expected to cost
   * @param ifUnresolved the same from then on, if it is not resolved
   */
  void routed(double before, double cost, double chance, double ifUnresolved) {
    routing += cost + ifUnresolved * (1 - chance) - before;
  }

  /** What an attempt came to, once its coin had fallen. */
  void charged(double amount, double penalty) {
    spend += amount;
    penalties += penalty;
  }

  /** A task is bound for the agent, though a late bot may not have handed it over yet. */
  void leftToAgent(int type) {
    openAtWeights += backlogWeights.get(type);
    openAtDuals += phase.taskPrice(type);
  }

  /** The agent has completed it, or another bot has taken it. */
  void completed(int type) {
    openAtWeights -= backlogWeights.get(type);
    openAtDuals -= phase.taskPrice(type);
  }

  void idled() {
    idleness += phase.plan().capacityPrice();
  }

  void endSlot(int waiting) {
    slots++;
    backlog = waiting;
    backlogSum += waiting;
    planCost += phase.cost();
  }

  double read(SlotMetric metric) {
    return switch (metric) {
      case REGRET -> routing + idleness + read(SlotMetric.REGRET_LEFTOVER);
      case REGRET_RAW -> spend + penalties + openAtWeights - planCost;
      case REGRET_ROUTING -> routing;
      case REGRET_IDLENESS -> idleness;
      case REGRET_LEFTOVER -> openAtWeights - openAtDuals;
      case SPEND -> spend;
      case MEAN_BACKLOG -> backlogSum / slots;
      case BACKLOG -> (double) backlog;
    };
  }
}
