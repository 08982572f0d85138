package dev.tandem.benchmark.lp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.api.benchmark.Instance;
import dev.tandem.api.benchmark.Instance.Bot;
import dev.tandem.api.benchmark.Solution;
import dev.tandem.api.benchmark.Solution.Optimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;

class StaticLpTest {
  @Test
  void solvesThePapersInstance() {
    Optimal plan =
        solve(
            1,
            type(0.32, 0.82, 0.3),
            type(0.08, 0.35, 0.85),
            type(0.25, 0.68, 0.45),
            type(0.20, 0.25, 0.75),
            type(0.15, 0.9, 0.28));

    assertThat(plan.spend()).isCloseTo(0.57714718, within(1e-8));
    assertThat(plan.capacityPrice()).isCloseTo(0.66176471, within(1e-8));
    assertThat(shares(plan)).containsExactly(new double[] {1, 0, 0.4286, 0, 1}, within(1e-4));
    assertThat(plan.types().stream().mapToDouble(Solution.TypePlan::taskPrice).toArray())
        .containsExactly(new double[] {2.2059, 0.7785, 1.4706, 0.8824, 2.3634}, within(1e-4));
  }

  @Test
  void aPenaltySteersThePlanAndIsInItsPricesButNotItsSpend() {
    // By its price alone the slow type would go first, since a resolution saves more work there.
    Instance.Type slow =
        new Instance.Type("slow", 0.2, 0.4, List.of(new Instance.Bot("b", 0.1, 0, 1, 0.1)));
    Instance.Type quick =
        new Instance.Type("quick", 0.45, 0.5, List.of(new Instance.Bot("b", 0.8, 0, 1, 0.1)));

    Optimal plan = solve(1, slow, quick);

    // The load is 1.4, so 0.2 quick tasks a slot must be resolved.
    assertThat(shares(plan)).containsExactly(new double[] {0, 0.2 / 0.8 / 0.45}, within(1e-9));
    assertThat(plan.spend()).isCloseTo(0.2, within(1e-9));
    assertThat(plan.types().get(1).taskPrice()).isCloseTo((0.8 + 0.02) / 0.8, within(1e-9));
  }

  @Test
  void aLoadOfExactlyOneNeedsNoBotAndHasNoPrice() {
    Optimal plan = solve(1, type(0.1, 0.5, 0.3), type(0.2, 0.5, 0.3));

    assertThat(plan.spend()).isZero();
    assertThat(plan.capacityPrice()).isZero();
    assertThat(plan.slack()).isCloseTo(0.075, within(1e-12));
  }

  @Test
  void tiedTypesShareTheBotEqually() {
    Optimal plan = solve(1, type(0.5, 0.6, 0.6), type(0.5, 0.9, 0.9));

    assertThat(shares(plan)).containsExactly(new double[] {7 / 18.0, 7 / 18.0}, within(1e-12));
  }

  @Test
  void atAKinkThePriceIsWhatMoreCapacitySaves() {
    Optimal plan = solve(1, type(0.5, 1, 0.25), type(0.5, 0.25, 0.5));

    assertThat(shares(plan)).containsExactly(1, 0);
    assertThat(plan.capacityPrice()).isEqualTo(0.25);
    assertThat(plan.types().get(0).taskPrice()).isEqualTo(1);
  }

  @Test
  void anInstanceThatOnlyJustFitsHasNoSlack() {
    Optimal plan = solve(1, type(1, 0.7, 0.3));

    assertThat(shares(plan)).containsExactly(1);
    assertThat(plan.slack()).isCloseTo(0, within(1e-12));
  }

  @Test
  void saysHowFarOverCapacityAnInstanceIs() {
    assertThat(new StaticLp().solve(new Instance(List.of(type(1, 0.25, 0.25)), 1)))
        .isEqualTo(new Solution.Infeasible(2));
  }

  @Test
  void mixesTheTwoBotsAroundTheNeedAndSkipsOneThatTheyBeat() {
    List<Bot> bots =
        List.of(new Bot("best", 0.9, 5), new Bot("poor value", 0.7, 4), new Bot("cheap", 0.5, 1));

    Optimal plan = solve(3, new Instance.Type("only", 1, 0.1, bots));

    assertThat(shares(plan)).containsExactly(new double[] {0.5, 0, 0.5}, within(1e-12));
    assertThat(plan.spend()).isCloseTo(3, within(1e-12));
  }

  @Test
  void refusesFiguresOutOfRange() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> type(1, 1.5, 1))
        .withMessageContaining("success rate");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> type(1, 0.5, 0))
        .withMessageContaining("service rate");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Instance(List.of(), Double.NaN))
        .withMessageContaining("agents");
  }

  @Test
  void agreesWithTheClosedFormForOneBot() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      Instance instance = instance(random, 1 + random.nextInt(30), 1, trial % 2 == 0);
      List<Instance.Type> byValue = new ArrayList<>(instance.types());
      byValue.sort(Comparator.comparing(t -> t.bots().get(0).cost() / slotsSaved(t)));
      double shortfall = instance.loadWithoutBots() - instance.agents();
      double spend = 0;
      for (Instance.Type type : byValue) {
        double attempts = Math.min(type.arrivalRate(), Math.max(0, shortfall) / slotsSaved(type));
        spend += attempts * type.bots().get(0).cost();
        shortfall -= attempts * slotsSaved(type);
      }

      assertThat(solve(instance).spend()).isCloseTo(spend, within(1e-9 * (1 + spend)));
    }
  }

  @Test
  void theDualsProveEveryPlanOptimal() {
    Random random = new Random(2);
    for (int trial = 0; trial < 1000; trial++) {
      assertOptimal(instance(random, 1 + random.nextInt(8), random.nextInt(5), trial % 2 == 0));
    }
  }

  @Test
  void solvesTheLargestDesk() {
    assertOptimal(instance(new Random(3), 1000, 32, false));
  }

  /** A feasible plan whose spend equals a dual bound is optimal, and so is that dual. */
  private static void assertOptimal(Instance instance) {
    Optimal plan = solve(instance);
    double bound = -plan.capacityPrice() * instance.agents();
    double load = 0;
    for (int k = 0; k < instance.types().size(); k++) {
      Instance.Type type = instance.types().get(k);
      Solution.TypePlan row = plan.types().get(k);
      double cheapest = row.taskPrice();
      for (Bot bot : type.bots()) {
        cheapest = Math.min(cheapest, bot.cost() + row.taskPrice() * (1 - bot.successRate()));
      }
      bound += type.arrivalRate() * cheapest;
      load += row.agents();
      assertThat(row.botShares()).allMatch(share -> share >= 0);
      assertThat(row.botShares().stream().mapToDouble(share -> share).sum()).isLessThan(1 + 1e-9);
    }
    assertThat(load).isLessThan(instance.agents() + 1e-9 * instance.loadWithoutBots() + 1e-12);
    assertThat(plan.spend()).isCloseTo(bound, within(1e-7 * (1 + plan.spend())));
  }

  /** Coarse figures make ties and kinks common; fine ones have costs of very different sizes. */
  private static Instance instance(Random random, int types, int bots, boolean coarse) {
    DoubleSupplier unit = () -> coarse ? (1 + random.nextInt(4)) / 4.0 : 1 - random.nextDouble();
    List<Instance.Type> all = new ArrayList<>();
    for (int k = 0; k < types; k++) {
      List<Bot> offers = new ArrayList<>();
      for (int b = 0; b < bots; b++) {
        double cost = coarse ? random.nextInt(3) : Math.pow(10, random.nextDouble(-5, 3));
        offers.add(new Bot("b" + b, unit.getAsDouble(), cost));
      }
      all.add(new Instance.Type("t" + k, unit.getAsDouble(), unit.getAsDouble(), offers));
    }
    Instance unstaffed = new Instance(all, 0);
    double range = unstaffed.loadWithoutBots() - unstaffed.leastLoad();
    return new Instance(all, unstaffed.leastLoad() + range * (1 - unit.getAsDouble()));
  }

  private static double slotsSaved(Instance.Type type) {
    return type.bots().get(0).successRate() / type.serviceRate();
  }

  private static Instance.Type type(double arrivalRate, double botSuccess, double serviceRate) {
    return new Instance.Type(
        "type", arrivalRate, serviceRate, List.of(new Bot("bot", botSuccess, 1)));
  }

  private static Optimal solve(double agents, Instance.Type... types) {
    return solve(new Instance(List.of(types), agents));
  }

  private static Optimal solve(Instance instance) {
    return (Optimal) new StaticLp().solve(instance);
  }

  private static double[] shares(Optimal plan) {
    return plan.types().stream()
        .flatMap(type -> type.botShares().stream())
        .mapToDouble(share -> share)
        .toArray();
  }
}
