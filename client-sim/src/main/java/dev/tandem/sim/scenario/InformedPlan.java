package dev.tandem.sim.scenario;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.api.benchmark.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The static problem of a planner who knows each task's kind, and may chain bots. To the benchmark,
 * each kind is a type and each chain a bot.
 */
final class InformedPlan {
  private record Part(int type, Instance.Type rates, List<Chain> chains) {}

  private final Instance rates;
  private final List<Part> parts = new ArrayList<>();

  InformedPlan(Scenario scenario, Instance rates) {
    this.rates = rates;
    for (int k = 0; k < rates.types().size(); k++) {
      Instance.Type type = rates.types().get(k);
      for (Kind kind : scenario.kinds().get(k)) {
        List<Chain> chains = Chain.all(type, kind, scenario.maxBotAttempts());
        List<Instance.Bot> bots = Lists.transform(chains, Chain::asBot);
        parts.add(
            new Part(
                k,
                new Instance.Type(
                    type.name(), type.arrivalRate() * kind.share(), type.serviceRate(), bots),
                chains));
      }
    }
  }

  Instance problem() {
    return new Instance(Lists.transform(parts, Part::rates), rates.agents());
  }

  /**
   * The problem's solution in the scenario's own types and bots. A bot's share is that of the tasks
   * which it tries, first or later.
   */
  Optimum.Phase phase(int start, int end, Solution.Optimal solved) {
    double spend = 0;
    double penalties = 0;
    double[][] shares =
        rates.types().stream().map(type -> new double[type.bots().size()]).toArray(double[][]::new);
    double[] agents = new double[shares.length];
    double[] prices = new double[shares.length];
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      Solution.TypePlan plan = solved.types().get(i);
      double arrivals = part.rates().arrivalRate();
      double ofType = arrivals / rates.types().get(part.type()).arrivalRate();
      agents[part.type()] += plan.agents();
      prices[part.type()] = plan.taskPrice();
      for (int c = 0; c < part.chains().size(); c++) {
        Chain chain = part.chains().get(c);
        double used = plan.botShares().get(c);
        spend += used * chain.spend() * arrivals;
        penalties += arrivals * used * (chain.cost() - chain.spend());
        for (int turn = 0; turn < chain.bots().size(); turn++) {
          shares[part.type()][chain.bots().get(turn)] += ofType * used * chain.reach().get(turn);
        }
      }
    }
    List<Solution.TypePlan> types =
        IntStream.range(0, shares.length)
            .mapToObj(k -> new Solution.TypePlan(Doubles.asList(shares[k]), agents[k], prices[k]))
            .toList();
    // The slack is spread over the queues, and kinds have none of their own.
    double slack = solved.slack() * (slotsForOneOfEach(problem()) / slotsForOneOfEach(rates));
    return new Optimum.Phase(
        start,
        end,
        rates,
        new Solution.Optimal(spend, solved.capacityPrice(), slack, types),
        spend + penalties);
  }

  private static double slotsForOneOfEach(Instance instance) {
    return instance.types().stream().mapToDouble(type -> 1 / type.serviceRate()).sum();
  }
}
