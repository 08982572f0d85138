package dev.tandem.benchmark.lp;

import dev.tandem.api.benchmark.Benchmark;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.api.benchmark.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;

/**
 * The paper's static problem, for any number of agents and bots.
 *
 * <pre>
 * minimise    sum over k, b of lambda[k] cost[k,b] c[k,b]
 * subject to  lambda[k] (1 - sum over b of p[k,b] c[k,b]) &lt;= mu[k] rho[k]     (dual y[k])
 *             sum over k of rho[k] &lt;= agents                                    (dual nu)
 *             sum over b of c[k,b] &lt;= 1
 * </pre>
 *
 * <p>The cost is {@link Instance.Bot#expectedCost}. The spend that is reported leaves its penalty
 * out.
 *
 * <p>Substituting for rho, and writing each type's bots as a series of {@link Upgrade}s, leaves one
 * row: buy the missing agents' worth of relief at the least price. That keeps the tableau small
 * however many types there are.
 *
 * <p>A degenerate instance has many optima, and a simplex solver returns whichever it meets first.
 * This class returns the same one whatever the order of the types:
 *
 * <ul>
 *   <li>nu is the smallest optimal dual, the price of the dearest upgrade in use. It is what more
 *       capacity would save, so it is 0 when the load is exactly the capacity.
 *   <li>y is nu / mu, also for a type whose bot leaves nothing to the agents.
 *   <li>Upgrades of equal price are used in equal proportion, and a free bot only as needed.
 * </ul>
 */
public final class StaticLp implements Benchmark {
  /** Loads and prices this close, relative to their size, differ only by rounding. */
  private static final double TOLERANCE = 1e-11;

  /** Upgrades of one price. */
  private record Tier(double price, List<Upgrade> upgrades) {
    double relief() {
      return upgrades.stream().mapToDouble(Upgrade::relief).sum();
    }
  }

  @Override
  public Solution solve(Instance instance) {
    double rounding = TOLERANCE * instance.loadWithoutBots();
    double spare = instance.agents() - instance.leastLoad();
    if (spare < -rounding) {
      return new Solution.Infeasible(-spare);
    }
    List<Instance.Type> types = instance.types();
    double[][] shares =
        types.stream().map(type -> new double[type.bots().size()]).toArray(double[][]::new);
    double capacityPrice = 0;
    double shortfall = instance.loadWithoutBots() - instance.agents();
    if (shortfall > rounding) {
      List<Tier> tiers = tiers(types);
      double[] bought = buy(tiers, shortfall);
      for (int i = 0; i < bought.length; i++) {
        if (bought[i] > rounding) {
          Tier tier = tiers.get(i);
          double unused = tier.relief() - bought[i];
          apply(tier, unused <= rounding ? 1 : bought[i] / tier.relief(), shares);
          capacityPrice = tier.price();
        }
      }
    }
    return optimal(types, shares, capacityPrice, Math.max(0, spare));
  }

  /** Every upgrade that frees anything, cheapest first. */
  private static List<Tier> tiers(List<Instance.Type> types) {
    List<Upgrade> upgrades =
        IntStream.range(0, types.size())
            .boxed()
            .flatMap(index -> Upgrade.of(index, types.get(index)).stream())
            .filter(upgrade -> upgrade.relief() > 0)
            .sorted(Comparator.comparingDouble(Upgrade::price))
            .toList();
    List<Tier> tiers = new ArrayList<>();
    Tier tier = null;
    for (Upgrade upgrade : upgrades) {
      if (tier == null || upgrade.price() > tier.price() * (1 + TOLERANCE)) {
        tier = new Tier(upgrade.price(), new ArrayList<>());
        tiers.add(tier);
      }
      tier.upgrades().add(upgrade);
    }
    return tiers;
  }

  /** The relief to take from each tier, in agents. */
  private static double[] buy(List<Tier> tiers, double shortfall) {
    double[] reliefs = tiers.stream().mapToDouble(Tier::relief).toArray();
    double onOffer = Arrays.stream(reliefs).sum();
    if (shortfall >= onOffer * (1 - TOLERANCE)) {
      return reliefs;
    }
    // The solver's tolerances are absolute, so the units of money and work are scaled away.
    double priceUnit =
        tiers.stream().mapToDouble(Tier::price).filter(price -> price > 0).min().orElse(1);
    double workUnit = onOffer / 1e4;
    double[] ones = new double[reliefs.length];
    Arrays.fill(ones, 1);
    Optimisation.Result result =
        LinearSolver.newBuilder(tiers.stream().mapToDouble(t -> t.price() / priceUnit).toArray())
            .equality(shortfall / workUnit, ones)
            .lower(new double[reliefs.length])
            .upper(Arrays.stream(reliefs).map(relief -> relief / workUnit).toArray())
            .solve();
    if (!result.getState().isOptimal()) {
      throw new IllegalStateException("a feasible LP ended as " + result.getState());
    }
    return IntStream.range(0, reliefs.length)
        .mapToDouble(i -> result.doubleValue(i) * workUnit)
        .toArray();
  }

  private static void apply(Tier tier, double fraction, double[][] shares) {
    for (Upgrade upgrade : tier.upgrades()) {
      shares[upgrade.type()][upgrade.to()] += fraction;
      if (upgrade.from() != Upgrade.NO_BOT) {
        shares[upgrade.type()][upgrade.from()] -= fraction;
      }
    }
  }

  private static Solution optimal(
      List<Instance.Type> types, double[][] shares, double capacityPrice, double spareAgents) {
    List<Solution.TypePlan> plans = new ArrayList<>();
    double spend = 0;
    double slotsForOneOfEach = 0;
    for (int k = 0; k < types.size(); k++) {
      Instance.Type type = types.get(k);
      double resolved = 0;
      for (int b = 0; b < shares[k].length; b++) {
        resolved += shares[k][b] * type.bots().get(b).successRate();
        spend += shares[k][b] * type.bots().get(b).expectedSpend() * type.arrivalRate();
      }
      plans.add(
          new Solution.TypePlan(
              Arrays.stream(shares[k]).boxed().toList(),
              type.arrivalRate() * (1 - resolved) / type.serviceRate(),
              capacityPrice / type.serviceRate()));
      slotsForOneOfEach += 1 / type.serviceRate();
    }
    double slack = types.isEmpty() ? 0 : spareAgents / slotsForOneOfEach;
    return new Solution.Optimal(spend, capacityPrice, slack, plans);
  }
}
