package dev.tandem.sim.slots;

import dev.tandem.sim.scenario.Baseline;
import dev.tandem.sim.scenario.Scenario;
import dev.tandem.sim.trial.Average;
import dev.tandem.sim.trial.Roster;
import dev.tandem.sim.trial.Trials;
import dev.tandem.sim.wire.Runner;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** Policies compared on one scenario. The outcomes are in the order of the contenders. */
public record Experiment(Baseline baseline, Trials trials, List<Outcome> outcomes) {
  /** A change that moves the plan's share by less leaves nothing to follow. */
  private static final double LEAST_MOVE = 0.1;

  /** Routing has followed a change once this much of the plan's move, or less, remains. */
  private static final double REMAINING_MOVE = 0.25;

  public static Experiment run(Runner runner, Baseline baseline, Trials trials) {
    Scenario scenario = baseline.scenario();
    Roster roster = new Roster(scenario.rates());
    List<Outcome> outcomes =
        trials.contenders().stream()
            .map(contender -> new Outcome(contender, scenario, roster.bots().size()))
            .toList();
    runner.run(
        scenario.name(),
        trials.jobs(
            (contender, seeds) -> new SlotRun(baseline, roster, contender, seeds),
            outcomes.stream().<Consumer<Trace>>map(outcome -> outcome::add).toList()),
        scenario.horizon());
    return new Experiment(baseline, trials, outcomes);
  }

  public Scenario scenario() {
    return baseline.scenario();
  }

  /** The slots after which the curves have a point. */
  public List<Integer> checkpoints() {
    return Trace.checkpointSlots(scenario().horizon());
  }

  /** What the plan in force in a slot gives to the bot that a change is about. */
  public double plannedShare(Scenario.Change change, int slot) {
    List<Double> shares = baseline.phaseAt(slot).plan().types().get(change.type()).botShares();
    return change.bot().isPresent()
        ? shares.get(change.bot().getAsInt())
        : shares.stream().mapToDouble(share -> share).sum();
  }

  /** Whether a change moves the plan's share enough for routing to have something to follow. */
  public boolean movesThePlan(Scenario.Change change) {
    return Math.abs(plannedShare(change, change.after()) - plannedShare(change, change.after() - 1))
        >= LEAST_MOVE;
  }

  /**
   * The tasks from a change to the first checkpoint at which the policy's mean share has come three
   * quarters of the way from the old plan's to the new one's. Empty if it never does, or if the
   * plan hardly moves. It is 0 for a policy that was there before the change.
   */
  public OptionalInt followedAfter(Outcome outcome, int index) {
    Scenario.Change change = scenario().changes().get(index);
    double goal = plannedShare(change, change.after());
    double move = goal - plannedShare(change, change.after() - 1);
    List<Integer> checkpoints = checkpoints();
    List<Average> shares = outcome.changedShare(index);
    for (int at = 0; at < checkpoints.size() && movesThePlan(change); at++) {
      boolean bearsOnChange =
          at + 1 == checkpoints.size() || checkpoints.get(at + 1) > change.after();
      if (bearsOnChange && (goal - shares.get(at).mean()) / move <= REMAINING_MOVE) {
        return OptionalInt.of(Math.max(0, checkpoints.get(at) - change.after()));
      }
    }
    return OptionalInt.empty();
  }
}
