package dev.tandem.api.benchmark;

import java.util.List;

/** What a {@link Benchmark} finds. */
public sealed interface Solution {
  /**
   * The cheapest fixed use of the bots that keeps the average load within capacity. Failure
   * penalties count towards what is cheapest, and so are in both prices.
   *
   * @param spend the paper's OPT, per slot, without the penalties
   * @param capacityPrice the paper's nu: the spend that one more slot of human work saves. Where
   *     the dual is not unique, this is the smallest.
   * @param slack the paper's epsilon: the most by which every queue's service can exceed its
   *     arrivals, with the bots at full use
   * @param types in the instance's order
   */
  record Optimal(double spend, double capacityPrice, double slack, List<TypePlan> types)
      implements Solution {
    public Optimal {
      types = List.copyOf(types);
    }
  }

  /**
   * No use of the bots brings the load within capacity.
   *
   * @param excess the agents that are missing even with the bots at full use
   */
  record Infeasible(double excess) implements Solution {}

  /**
   * The plan for one type.
   *
   * @param botShares the paper's c for each of the type's bots, in order; their sum is at most 1
   * @param agents the paper's rho: the agents that this type keeps busy
   * @param taskPrice the paper's y: the spend that one more such task in the queue causes
   */
  record TypePlan(List<Double> botShares, double agents, double taskPrice) {
    public TypePlan {
      botShares = List.copyOf(botShares);
    }
  }
}
