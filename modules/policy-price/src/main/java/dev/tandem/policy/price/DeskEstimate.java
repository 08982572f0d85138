package dev.tandem.policy.price;

import static dev.tandem.policy.price.MemoryLayout.OfDesk.DUAL_PRICE;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.HANDLING;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.NEXT_REVIEW;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.TYPICAL_PRICE;

import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Memory;
import dev.tandem.api.TypeView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The slow-moving figures of the whole desk, which are reviewed every so many tasks. Prices are in
 * the desk's money for one second of an agent's time.
 *
 * @param handling the seconds that an agent needs for the average task
 * @param dualPrice the LP's dual: the price at which bots take just what the agents cannot
 * @param typicalPrice what a second saved by a bot usually costs
 */
record DeskEstimate(double handling, double dualPrice, double typicalPrice) {

  /** Stands in until the first task is completed, unless the desk has guesses of its own. */
  private static final double UNKNOWN_HANDLING = 300;

  /** The estimate for a decision, reviewed if that is due. */
  static DeskEstimate current(DeskView desk, Optimism optimism) {
    Memory memory = desk.memory();
    if ((double) desk.tasks() >= memory.get(NEXT_REVIEW)) {
      forgetOldEvidence(desk);
      compute(desk, optimism).save(memory);
      // Often while the desk is young; later seldom enough to cost little for each task.
      long interval = 1 + Math.min(desk.tasks() / 8, 64L + desk.types().size());
      memory.set(NEXT_REVIEW, (double) (desk.tasks() + interval));
    }
    return last(desk, optimism);
  }

  /** The estimate that decisions last went by, without writing to memory. */
  static DeskEstimate last(DeskView desk, Optimism optimism) {
    Memory memory = desk.memory();
    return memory.get(NEXT_REVIEW) > 0
        ? new DeskEstimate(memory.get(HANDLING), memory.get(DUAL_PRICE), memory.get(TYPICAL_PRICE))
        : compute(desk, optimism);
  }

  /**
   * Solves the LP without knowing the agents' capacity, which would take a clock and a roster. What
   * they could not do is what the bots took plus what still waits, and that is the need.
   */
  private static DeskEstimate compute(DeskView desk, Optimism optimism) {
    double deskHandling = meanHandling(desk);
    SupplyCurve supply = new SupplyCurve();
    double need = 0;
    double load = 0;
    double tasks = 0;

    for (TypeView type : desk.types()) {
      Demand demand = new Demand(desk, type);
      double handling = Optimism.handling(demand, deskHandling);
      need += handling * demand.excess();
      load += handling * demand.tasks();
      tasks += demand.tasks();

      if (!type.humanOnly()) {
        // One task more than was seen, so that a new type has its steps.
        supply.add(demand.tasks() + 1, offers(demand, handling, optimism));
      }
    }
    double uncertainty = Tuning.MARGIN * load / Math.sqrt(tasks + 1);
    return new DeskEstimate(
        deskHandling, supply.dualPrice(need, uncertainty), supply.typicalPrice());
  }

  private static double meanHandling(DeskView desk) {
    double work = 0;
    double completions = 0;
    for (TypeView type : desk.types()) {
      Demand demand = new Demand(desk, type);
      Duration guess = type.expectedWork().orElse(Duration.ZERO);
      work += demand.work() + Seconds.in(guess);
      completions += demand.completions() + (guess.isZero() ? 0 : 1);
    }
    return work > 0 ? work / Math.max(1, completions) : UNKNOWN_HANDLING;
  }

  private static List<SupplyCurve.Offer> offers(Demand demand, double handling, Optimism optimism) {
    List<SupplyCurve.Offer> offers = new ArrayList<>();
    for (BotView bot : demand.type().bots()) {
      TrackRecord record = new TrackRecord(bot);
      double success = optimism.success(demand, record);
      if (success >= Tuning.LEAST_SUCCESS) {
        offers.add(new SupplyCurve.Offer(handling * success, record.cost(success)));
      }
    }
    return offers;
  }

  private static void forgetOldEvidence(DeskView desk) {
    double covered = 0;
    for (TypeView type : desk.types()) {
      covered += new Demand(desk, type).tasks();
    }
    // Forgetting rewrites every type, so the evidence may overgrow its span a little first.
    if (covered > 1.1 * Optimism.span(desk)) {
      double share = Optimism.span(desk) / covered;
      for (TypeView type : desk.types()) {
        new Demand(desk, type).decay(share);
        type.bots().forEach(bot -> new TrackRecord(bot).decay(share));
      }
    }
  }

  private void save(Memory memory) {
    memory.set(HANDLING, handling);
    memory.set(DUAL_PRICE, dualPrice);
    memory.set(TYPICAL_PRICE, typicalPrice);
  }
}
