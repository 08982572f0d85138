package dev.tandem.policy.price.estimate;

import static dev.tandem.policy.price.basis.Constant.CHANGE;
import static dev.tandem.policy.price.basis.Constant.DEFAULT_WEIGHT;
import static dev.tandem.policy.price.basis.Constant.GUESS_WEIGHT;
import static dev.tandem.policy.price.basis.Constant.PRESUMED_SUCCESS;
import static dev.tandem.policy.price.basis.Constant.PROBE_EVERY;
import static dev.tandem.policy.price.basis.Constant.RECENT_ATTEMPTS;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.DECLARED_COST;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.LATEST_SUCCESSES;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.LATEST_TRIALS;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.PASSED_OVER;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.PROBING;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.SPEND;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.SUCCESSES;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.TRIALS;

import dev.tandem.api.BotView;
import dev.tandem.api.Memory;
import dev.tandem.policy.price.basis.Tuning;

/**
 * How one bot has done on one type since it last changed. Its success rate is that on an average
 * task, however easy or hard the ones were that it was given.
 *
 * <p>Beside the whole record it follows the latest attempts. When those differ from the whole by
 * more than chance allows, the bot has changed, and they become the record.
 */
public record TrackRecord(BotView bot, Tuning tuning) {

  /** The attempts that {@link #successRate} rests on, counting those that a guess stands for. */
  double evidence() {
    return trials() + guessed();
  }

  /** The attempts that may still go either way. */
  double inDoubt() {
    return bot.inFlight() - presumed();
  }

  /** With no guess this is Laplace's estimate, which starts at a half and is never quite 0 or 1. */
  public double successRate() {
    double successes = Math.min(trials(), SUCCESSES.of(bot.memory(), allSuccesses()));
    return (successes + 1 + (guessed() - 2) * bot.expectedSuccess().orElse(0)) / evidence();
  }

  /**
   * What an attempt with this chance is expected to cost. The declared cost counts as one attempt.
   */
  public double cost(double success) {
    return bot.expectedCost(success) - bot.cost() + attemptCost();
  }

  public Lifts lifts() {
    return new Lifts(bot.memory(), tuning);
  }

  /** Takes in what has happened since the last call. */
  public void update() {
    noticeNewCost();
    double latest = latestTrials();
    if (latest > tuning.of(RECENT_ATTEMPTS)) {
      decayLatest(tuning.of(RECENT_ATTEMPTS) / latest);
    }
    if (latest > 0 && surprise() > tuning.of(CHANGE)) {
      SPEND.set(bot.memory(), attemptSpend(), attemptCost() * latestTrials());
      TRIALS.set(bot.memory(), allTrials(), latestTrials());
      SUCCESSES.set(bot.memory(), allSuccesses(), latestSuccesses());
    }
  }

  /**
   * Whether a bot that is being passed over should get this task, to show that it has got better. A
   * probe starts with one attempt, and goes on while its own results would make the bot the best
   * choice. So a bot that is still bad costs an attempt or two, and a good one soon has a new
   * record.
   *
   * @param breakEven the success rate at which the bot would be the best choice
   */
  public boolean probe(double breakEven) {
    Memory memory = bot.memory();
    double lead = latestSuccesses() - breakEven * latestTrials();
    // Attempts in flight count as failures, so that late outcomes cannot stretch a probe.
    if (memory.get(PROBING) == 1 && lead > breakEven * inDoubt()) {
      return true;
    }
    memory.set(PASSED_OVER, (memory.get(PASSED_OVER) + 1) % tuning.of(PROBE_EVERY));
    boolean due = memory.get(PASSED_OVER) == 0;
    if (due && (lead <= 0 || memory.get(PROBING) == 0)) {
      decayLatest(0);
      memory.set(PROBING, 1);
    }
    return due;
  }

  /** A bot that is in use needs no probe. */
  public void chosen() {
    bot.memory().set(PASSED_OVER, 0);
    bot.memory().set(PROBING, 0);
  }

  /** Forgets all but the given share. */
  void decay(double share) {
    decayLatest(share);
    TRIALS.decay(bot.memory(), allTrials(), share);
    SUCCESSES.decay(bot.memory(), allSuccesses(), share);
    SPEND.decay(bot.memory(), attemptSpend(), share);
  }

  private double trials() {
    return TRIALS.of(bot.memory(), allTrials());
  }

  private double guessed() {
    return tuning.of(bot.expectedSuccess().isPresent() ? GUESS_WEIGHT : DEFAULT_WEIGHT);
  }

  private double latestTrials() {
    return LATEST_TRIALS.of(bot.memory(), allTrials());
  }

  private double latestSuccesses() {
    return Math.min(latestTrials(), LATEST_SUCCESSES.of(bot.memory(), allSuccesses()));
  }

  private double attemptSpend() {
    return bot.spend() - bot.resolutionSpend() + presumed() * bot.cost();
  }

  private double allTrials() {
    return bot.exposure() + presumed();
  }

  private double allSuccesses() {
    return (double) bot.successes() + presumed() - bot.lift();
  }

  private double presumed() {
    return tuning.of(PRESUMED_SUCCESS) * bot.presumedSuccesses();
  }

  private double attemptCost() {
    return (SPEND.of(bot.memory(), attemptSpend()) + bot.cost()) / (trials() + 1);
  }

  /**
   * The latest attempts' squared distance from the whole record, over its variance. Taking the
   * variance a third of the way between the two allows for the skew near 0 and 1.
   */
  private double surprise() {
    double gap = latestSuccesses() / latestTrials() - successRate();
    double between = successRate() + gap / 3;
    return latestTrials() * gap * gap / (between * (1 - between));
  }

  /** A newly declared cost replaces what was learned under the old one. */
  private void noticeNewCost() {
    Memory memory = bot.memory();
    double known = memory.get(DECLARED_COST);
    if (known != bot.cost()) {
      // A cell at 0 beside real spend is an empty memory rather than a bot that was free.
      if (known > 0 || SPEND.of(memory, attemptSpend()) == 0) {
        SPEND.set(memory, attemptSpend(), bot.cost() * trials());
      }
      memory.set(DECLARED_COST, bot.cost());
    }
  }

  private void decayLatest(double share) {
    LATEST_TRIALS.decay(bot.memory(), allTrials(), share);
    LATEST_SUCCESSES.decay(bot.memory(), allSuccesses(), share);
  }
}
