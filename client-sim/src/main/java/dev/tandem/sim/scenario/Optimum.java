package dev.tandem.sim.scenario;

import dev.tandem.api.benchmark.Benchmark;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.api.benchmark.Solution;
import dev.tandem.files.UserError;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A scenario with the static plans that its regret is measured against.
 *
 * @param phases the stretches between changes, in order
 * @param backlogWeights the paper's r for each type, defaults filled in
 * @param warnings what a reader must know to trust the regret
 */
public record Optimum(
    Scenario scenario, List<Phase> phases, List<Double> backlogWeights, List<String> warnings) {
  /** The paper's appendix sets each weight this far above its dual. */
  private static final double WEIGHT_MARGIN = 1.05;

  /**
   * The slots from {@code start} up to {@code end}, in which the rates stay the same.
   *
   * @param cost what the plan minimises, per slot: its spend and its failure penalties
   */
  public record Phase(int start, int end, Instance rates, Solution.Optimal plan, double cost) {
    /** The paper's y. */
    public double taskPrice(int type) {
      return plan.types().get(type).taskPrice();
    }
  }

  /** Solves each phase, and refuses a scenario that no policy could cope with. */
  public static Optimum of(Scenario scenario, Benchmark benchmark) {
    List<Phase> phases = new ArrayList<>();
    int start = 0;
    Instance rates = scenario.rates();
    for (Scenario.Change change : scenario.changes()) {
      if (change.after() > start) {
        phases.add(phase(scenario, start, change.after(), rates, benchmark));
      }
      start = change.after();
      rates = change.rates();
    }
    phases.add(phase(scenario, start, scenario.horizon(), rates, benchmark));
    return weighted(scenario, phases);
  }

  /** The paper's OPT: the plans' spend per slot, over the whole run. */
  public double opt() {
    return phases.stream()
        .mapToDouble(p -> p.plan().spend() * ((p.end() - p.start()) / (double) scenario.horizon()))
        .sum();
  }

  /** The phase that a slot, counted from 0, falls in. */
  public Phase phaseAt(int slot) {
    return phases.stream().filter(phase -> slot < phase.end()).findFirst().orElseThrow();
  }

  private static Phase phase(
      Scenario scenario, int start, int end, Instance rates, Benchmark benchmark) {
    InformedPlan informed = new InformedPlan(scenario, rates);
    Instance problem = informed.problem();
    if (benchmark.solve(problem) instanceof Solution.Optimal solved) {
      return informed.phase(start, end, solved);
    }
    throw new UserError(
        String.format(
            Locale.ROOT,
            "%s is infeasible%s: with the best bot on every task the load is still %.4f agents,"
                + " %.2f%% over capacity",
            scenario.name(),
            start == 0 ? "" : " after slot " + start,
            problem.leastLoad(),
            100 * (problem.leastLoad() - 1)));
  }

  private static Optimum weighted(Scenario scenario, List<Phase> phases) {
    List<Double> weights = new ArrayList<>();
    List<String> underpriced = new ArrayList<>();
    boolean unpriced = false;
    for (Instance.Type type : scenario.rates().types()) {
      int k = weights.size();
      double dual = phases.stream().mapToDouble(phase -> phase.taskPrice(k)).max().orElseThrow();
      double weight = scenario.backlogWeights().get(k).orElse(dual > 0 ? WEIGHT_MARGIN * dual : 1);
      unpriced |= dual == 0 && scenario.backlogWeights().get(k).isEmpty();
      if (weight < dual * (1 - 1e-9)) {
        underpriced.add(String.format(Locale.ROOT, "%s (%.4g < %.4g)", type.name(), weight, dual));
      }
      weights.add(weight);
    }
    List<String> warnings = new ArrayList<>();
    if (!underpriced.isEmpty()) {
      warnings.add(
          "The backlog weight is below the dual for %s, so T*OPT is no lower bound and regret can be negative."
              .formatted(String.join(", ", underpriced)));
    }
    if (unpriced) {
      warnings.add("The plan spends nothing, so every dual is 0 and backlog weights default to 1.");
    }
    if (phases.stream().anyMatch(phase -> phase.plan().slack() < 1e-9)) {
      warnings.add(
          "There is no slack even with the bots at full use, so no policy keeps the queues short.");
    }
    if (phases.size() > 1) {
      warnings.add(
          "Regret is measured against the best plan for each stretch between changes. That is no"
              + " strict lower bound, since work can be carried into a cheaper stretch.");
    }
    return new Optimum(scenario, List.copyOf(phases), List.copyOf(weights), List.copyOf(warnings));
  }
}
