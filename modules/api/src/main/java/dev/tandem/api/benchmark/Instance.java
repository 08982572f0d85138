package dev.tandem.api.benchmark;

import java.util.List;

/**
 * A desk with known rates. Time is measured in slots.
 *
 * @param agents the slots of human work on offer in each slot; 1 in the paper
 */
public record Instance(List<Type> types, double agents) {
  public Instance {
    types = List.copyOf(types);
  }

  /**
   * One type of task.
   *
   * @param arrivalRate the paper's lambda: tasks per slot
   * @param serviceRate the paper's mu: completions per slot of work; positive
   * @param bots the bots that may attempt it; none for a human-only type
   */
  public record Type(String name, double arrivalRate, double serviceRate, List<Bot> bots) {
    public Type {
      bots = List.copyOf(bots);
    }
  }

  /**
   * One bot on one type.
   *
   * @param successRate the paper's p
   * @param cost of one attempt; 1 in the paper
   */
  public record Bot(String name, double successRate, double cost) {}

  /** The agents kept busy when no bot is used. */
  public double loadWithoutBots() {
    return types.stream().mapToDouble(type -> type.arrivalRate() / type.serviceRate()).sum();
  }

  /** The agents kept busy when every task goes to its most successful bot. */
  public double leastLoad() {
    double load = 0;
    for (Type type : types) {
      double best = type.bots().stream().mapToDouble(Bot::successRate).max().orElse(0);
      load += type.arrivalRate() * (1 - best) / type.serviceRate();
    }
    return load;
  }
}
