package dev.tandem.sim.slots;

import dev.tandem.api.benchmark.Instance;
import dev.tandem.sim.scenario.Optimum;
import java.util.List;

/**
 * The regret of one run, kept two ways.
 *
 * <p>Price each task left to the agent at its dual y. A routing then costs c + y (1 - p) on average
 * and a slot of work earns y mu = nu, whichever queue is served. The plan pays the least such cost
 * for every task and never idles, so those two gaps, and what the final backlog costs beyond y, add
 * up to the regret. They use the true means where raw regret uses coin flips, hence the lower
 * noise.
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
  private double planCostPerSlot;
  private double routing;
  private double idleness;
  private double openAtWeights;
  private double openAtDuals;

  RegretTracker(Optimum optimum) {
    backlogWeights = optimum.backlogWeights();
    phase = optimum.phases().get(0);
    planCostPerSlot = phase.cost();
  }

  void enter(Optimum.Phase next) {
    phase = next;
    planCostPerSlot = next.cost();
  }

  /**
   * A task was routed, at this expected cost and with this chance of being resolved; 0 and 0 for no
   * bot.
   */
  void routed(int type, double cost, double chance) {
    double price = phase.taskPrice(type);
    double cheapest = price;
    for (Instance.Bot bot : phase.rates().types().get(type).bots()) {
      cheapest = Math.min(cheapest, bot.expectedCost() + price * (1 - bot.successRate()));
    }
    routing += cost + price * (1 - chance) - cheapest;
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
    planCost += planCostPerSlot;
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
