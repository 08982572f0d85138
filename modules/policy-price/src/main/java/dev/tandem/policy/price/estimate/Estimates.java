package dev.tandem.policy.price.estimate;

import static dev.tandem.policy.price.basis.Constant.DUAL_ERRORS;
import static dev.tandem.policy.price.basis.Constant.DUAL_SLACK;
import static dev.tandem.policy.price.basis.Constant.HEADROOM;
import static dev.tandem.policy.price.basis.Constant.LEAST_SUCCESS;
import static dev.tandem.policy.price.basis.Constant.MARGINAL;
import static dev.tandem.policy.price.basis.Constant.UNKNOWN_HANDLING;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.DUAL_PRICE;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.HANDLING;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.NEXT_REVIEW;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.TYPICAL_PRICE;

import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Memory;
import dev.tandem.api.TypeView;
import dev.tandem.policy.price.basis.Seconds;
import dev.tandem.policy.price.basis.Tuning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * What is known of a desk, for one call. Its figures move slowly, and are reviewed every so many
 * tasks. Prices are in the desk's money for one second of an agent's time.
 *
 * @param handling the seconds that an agent needs for the average task
 * @param dualPrice the LP's dual: the price at which bots take just what the agents cannot
 * @param typicalPrice what a second saved by a bot usually costs
 */
public record Estimates(
    DeskView desk, Optimism optimism, double handling, double dualPrice, double typicalPrice) {

  /** For a decision, after a review if one is due. */
  public static Estimates current(DeskView desk, Optimism optimism) {
    Memory memory = desk.memory();
    if ((double) desk.tasks() >= memory.get(NEXT_REVIEW)) {
      forgetOldEvidence(desk, optimism);
      compute(desk, optimism).save(memory);
      // Often while the desk is young; later seldom enough to cost little for each task.
      long interval = 1 + Math.min(desk.tasks() / 8, 64L + desk.types().size());
      memory.set(NEXT_REVIEW, (double) (desk.tasks() + interval));
    }
    return last(desk, optimism);
  }

  /** Those that decisions last went by, without writing to memory. */
  public static Estimates last(DeskView desk, Optimism optimism) {
    Memory memory = desk.memory();
    return memory.get(NEXT_REVIEW) > 0
        ? new Estimates(
            desk, optimism, memory.get(HANDLING), memory.get(DUAL_PRICE), memory.get(TYPICAL_PRICE))
        : compute(desk, optimism);
  }

  public Tuning tuning() {
    return optimism.tuning();
  }

  public Demand demand(TypeView type) {
    return new Demand(desk, type, tuning());
  }

  public TrackRecord record(BotView bot) {
    return new TrackRecord(bot, tuning());
  }

  public BotOutage outage() {
    return new BotOutage(desk.memory(), tuning());
  }

  /** The seconds that an agent needs for one task of this type. */
  public double handling(TypeView type) {
    return demand(type).handling(handling);
  }

  /** The least that they plausibly need. */
  public double leastHandling(TypeView type) {
    return optimism.handling(demand(type), handling);
  }

  /** The seconds between two completions when so many people, or at least one, are all busy. */
  public double gap(double people) {
    return handling / Math.max(1, people);
  }

  /** The tasks of all types that have come in the time that this type's queue took to form. */
  public double arrivalsMissed(TypeView type) {
    return type.waiting() * (desk.tasks() + 1.0) / (type.tasks() + 1.0);
  }

  /**
   * Solves the LP without knowing the agents' capacity, which would take a clock and a roster. What
   * they could not do is what the bots took plus what still waits, and that is the need.
   */
  private static Estimates compute(DeskView desk, Optimism optimism) {
    Tuning tuning = optimism.tuning();
    double deskHandling = meanHandling(desk, tuning);
    SupplyCurve supply = new SupplyCurve();
    SupplyCurve byType = new SupplyCurve();
    double need = 0;
    double load = 0;
    double tasks = 0;

    for (TypeView type : desk.types()) {
      Demand demand = new Demand(desk, type, tuning);
      double handling = optimism.handling(demand, deskHandling);
      need += handling * demand.excess();
      load += handling * demand.tasks();
      tasks += demand.tasks();

      if (!type.humanOnly()) {
        // One task more than was seen, so that a new type has its steps.
        double count = demand.tasks() + 1;
        List<SupplyCurve.Offer> average = offers(demand, handling, optimism, 0);
        byType.add(count, average);
        if (type.bots().stream().allMatch(bot -> new Lifts(bot.memory(), tuning).spread() == 0)) {
          supply.add(count, average);
        } else {
          // Where tasks differ, the type is taken for an easier half and a harder one.
          supply.add(count / 2, offers(demand, handling, optimism, 1));
          supply.add(count / 2, offers(demand, handling, optimism, -1));
        }
      }
    }
    double uncertainty = tuning.of(DUAL_ERRORS) * load / Math.sqrt(tasks + 1);
    double dual = supply.dualPrice(need, uncertainty, tuning.of(DUAL_SLACK));
    // A desk that needs a far dearer bot than its usual one must not have to find that out slowly.
    boolean choice = desk.types().stream().anyMatch(type -> type.bots().size() > 1);
    double marginal = choice ? byType.priceBeyond(need, tuning.of(HEADROOM) * load) : 0;
    double typical = Math.max(byType.typicalPrice(), tuning.of(MARGINAL) * marginal);
    return new Estimates(desk, optimism, deskHandling, dual, typical);
  }

  private static double meanHandling(DeskView desk, Tuning tuning) {
    double work = 0;
    double completions = 0;
    for (TypeView type : desk.types()) {
      Demand demand = new Demand(desk, type, tuning);
      Duration guess = type.expectedWork().orElse(Duration.ZERO);
      work += demand.work() + Seconds.in(guess);
      completions += demand.completions() + (guess.isZero() ? 0 : 1);
    }
    return work > 0 ? work / Math.max(1, completions) : tuning.of(UNKNOWN_HANDLING);
  }

  /** Each bot alone, and with each that could follow it. */
  private static List<SupplyCurve.Offer> offers(
      Demand demand, double handling, Optimism optimism, int half) {
    List<SupplyCurve.Offer> offers = new ArrayList<>();
    for (BotView bot : demand.type().bots()) {
      TrackRecord record = new TrackRecord(bot, optimism.tuning());
      double lift = half * record.lifts().spread();
      double success = Math.min(1, optimism.success(demand, record) + lift);
      if (success < optimism.tuning().of(LEAST_SUCCESS)) {
        continue;
      }
      offers.add(new SupplyCurve.Offer(handling * success, record.cost(success)));
      for (BotView follower : bot.followers()) {
        TrackRecord next = new TrackRecord(follower, optimism.tuning());
        double rescue = optimism.success(demand, next);
        if (rescue >= optimism.tuning().of(LEAST_SUCCESS)) {
          offers.add(
              new SupplyCurve.Offer(
                  handling * (success + (1 - success) * rescue),
                  record.cost(success) + (1 - success) * next.cost(rescue)));
        }
      }
    }
    return offers;
  }

  private static void forgetOldEvidence(DeskView desk, Optimism optimism) {
    Tuning tuning = optimism.tuning();
    double covered = 0;
    for (TypeView type : desk.types()) {
      covered += new Demand(desk, type, tuning).tasks();
    }
    // Forgetting rewrites every type, so the evidence may overgrow its span a little first.
    if (covered > 1.1 * optimism.span(desk)) {
      double share = optimism.span(desk) / covered;
      for (TypeView type : desk.types()) {
        new Demand(desk, type, tuning).decay(share);
        // Followers' records are thin, and a hopeless one that faded would earn a new run of
        // trials.
        type.bots().forEach(bot -> new TrackRecord(bot, tuning).decay(share));
      }
    }
  }

  private void save(Memory memory) {
    memory.set(HANDLING, handling);
    memory.set(DUAL_PRICE, dualPrice);
    memory.set(TYPICAL_PRICE, typicalPrice);
  }
}
