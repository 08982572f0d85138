package dev.tandem.policy.price.auction;

import static dev.tandem.policy.price.basis.Constant.DUAL_SLACK;
import static dev.tandem.policy.price.basis.Constant.PLAINLY_BETTER;

import dev.tandem.api.BotView;
import dev.tandem.api.BudgetView;
import dev.tandem.api.Prediction;
import dev.tandem.api.TypeView;
import dev.tandem.policy.price.estimate.Estimates;
import dev.tandem.policy.price.estimate.TrackRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The bids for one task from each bot that is up and can be paid for. */
public final class Auction {
  private final Estimates estimates;
  private final TypeView type;
  private final List<BotView> bots;
  private final double worthAgain;
  private final List<Bid> bids;
  private final @Nullable Bid best;
  private final boolean won;

  /**
   * Brings the records up to date, and takes the bids.
   *
   * @param worth that of the agent's time for the whole task
   * @param guessed whether that is only a guess. It then decides whether to try a bot, but pays for
   *     a dearer one only if that is plainly better, and for a second attempt only if the desk
   *     needs those in any case.
   */
  private Auction(
      Estimates estimates,
      TypeView type,
      List<BotView> bots,
      double worth,
      boolean guessed,
      boolean first) {
    this.estimates = estimates;
    this.type = type;
    this.bots = bots;
    double needed = (1 + estimates.tuning().of(DUAL_SLACK)) * estimates.dualPrice();
    this.worthAgain = guessed ? Math.min(worth, needed * estimates.leastHandling(type)) : worth;
    double offered = guessed ? Math.min(worth, mostForAGuess(estimates, type)) : worth;
    this.bids = bids(bots, first ? offered : worthAgain, 0, first);
    this.best = best(bids);
    this.won =
        best != null
            && best.isSound()
            && best.success() * (first ? worth : worthAgain) >= best.cost();
  }

  /** For a new task. */
  public static Auction first(Estimates estimates, TypeView type, double worth, boolean guessed) {
    Auction auction = new Auction(estimates, type, type.bots(), worth, guessed, true);
    auction.bids.forEach(bid -> bid.record().lifts().see(bid.lift()));
    return auction;
  }

  /** For one that a bot has failed. */
  public static Auction again(
      Estimates estimates, TypeView type, List<BotView> bots, double worth, boolean guessed) {
    return new Auction(estimates, type, bots, worth, guessed, false);
  }

  /** Those that were asked to bid. */
  public List<BotView> bots() {
    return bots;
  }

  /** The one with the greatest gain, even if that is a loss. */
  public @Nullable Bid best() {
    return best;
  }

  public boolean isWon() {
    return won;
  }

  /** Whether a lower price would buy less. */
  public boolean isPaidFor() {
    return best != null && won && best.cost() + best.fallback().map(Bid::cost).orElse(0.0) > 0;
  }

  /** Whether a higher price would buy a better chance. */
  public boolean couldBuyMore() {
    double bought = best != null && won ? best.reach() : 0;
    return bids.stream().anyMatch(bid -> bid.isSound() && bid.furthestReach() > bought);
  }

  /** A loser to try in spite of that. One that would lose even if it never failed is left alone. */
  public @Nullable Bid probe() {
    for (Bid bid : bids) {
      double breakEven = bid.breakEven(best != null && won ? best.gain() : 0);
      if (!(won && bid.equals(best))
          && breakEven < 1
          && (bid.lift() < 0
              ? bid.record().lifts().isTrialDue()
              : bid.record().probe(breakEven - (bid.likely() - bid.record().successRate())))) {
        return bid;
      }
    }
    return null;
  }

  /** With {@code spent} what the attempts before these will have cost. */
  private List<Bid> bids(List<BotView> bidders, double worth, double spent, boolean lookAhead) {
    BudgetView budget = estimates.desk().budget().orElse(null);
    List<Bid> taken = new ArrayList<>(bidders.size());
    for (BotView bot : bidders) {
      TrackRecord record = estimates.record(bot);
      record.update();
      if (bot.isUp()
          && (budget == null || budget.affords(spent + bot.cost() + bot.costPerResolution()))) {
        Optional<Prediction> prediction = estimates.desk().task().flatMap(it -> it.prediction(bot));
        double bound = estimates.optimism().success(estimates.demand(type), record);
        Bid next = lookAhead ? best(bids(bot.followers(), worthAgain, bot.cost(), false)) : null;
        taken.add(
            new Bid(
                record,
                moved(record.successRate(), prediction),
                moved(bound, prediction),
                worth,
                prediction,
                Optional.ofNullable(next)));
      }
    }
    return taken.size() == 1
        ? taken
        : taken.stream().filter(bid -> taken.stream().noneMatch(it -> it.precedes(bid))).toList();
  }

  private static @Nullable Bid best(List<Bid> bids) {
    Bid best = null;
    for (Bid bid : bids) {
      best = best == null || bid.beats(best) ? bid : best;
    }
    return best;
  }

  /** The worth at which the dearest bot's whole cost buys just a plain difference in success. */
  private static double mostForAGuess(Estimates estimates, TypeView type) {
    double dearest = 0;
    for (BotView bot : type.bots()) {
      TrackRecord record = estimates.record(bot);
      dearest = Math.max(dearest, record.cost(record.successRate()));
    }
    return dearest / estimates.tuning().of(PLAINLY_BETTER);
  }

  /** Multiplies the odds of a rate by as much as the prediction does those of an average task. */
  private static double moved(double rate, Optional<Prediction> prediction) {
    double sound = Math.max(0, Math.min(1, rate));
    if (prediction.isEmpty() || prediction.get().lift() == 0) {
      return sound;
    }
    double resolves = sound * prediction.get().chance() * (1 - prediction.get().usual());
    double fails = (1 - sound) * (1 - prediction.get().chance()) * prediction.get().usual();
    return resolves == 0 ? 0 : resolves / (resolves + fails);
  }
}
