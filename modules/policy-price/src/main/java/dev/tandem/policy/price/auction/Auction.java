package dev.tandem.policy.price.auction;

import static dev.tandem.policy.price.basis.Constant.PLAINLY_BETTER;

import dev.tandem.api.BotView;
import dev.tandem.api.BudgetView;
import dev.tandem.api.DeskView;
import dev.tandem.api.TaskView;
import dev.tandem.api.TypeView;
import dev.tandem.policy.price.estimate.Estimates;
import dev.tandem.policy.price.estimate.Scores;
import dev.tandem.policy.price.estimate.TrackRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The bids for one task from each bot that is up and can be paid for. */
public final class Auction {

  private final List<Bid> bids = new ArrayList<>();
  private @Nullable Bid best;
  private final boolean won;

  /**
   * Brings the records up to date, and takes the bids.
   *
   * @param worth that of the agent's time for the whole task
   * @param guessed whether that is only a guess. It then decides whether to try a bot, but pays for
   *     a dearer one only if that is plainly better.
   */
  public Auction(Estimates estimates, TypeView type, double worth, boolean guessed) {
    DeskView desk = estimates.desk();
    OptionalDouble score = desk.task().map(TaskView::score).orElse(OptionalDouble.empty());
    Scores scores = new Scores(type.memory());
    // With no score, a task is taken for a middling one.
    double rank = score.isPresent() ? scores.rank(score.getAsDouble()) : 0;
    score.ifPresent(scores::add);
    double offered = guessed ? Math.min(worth, mostForAGuess(estimates, type)) : worth;
    BudgetView budget = desk.budget().orElse(null);
    for (BotView bot : type.bots()) {
      TrackRecord record = estimates.record(bot);
      record.update();
      if (bot.isUp() && (budget == null || budget.affords(bot.cost() + bot.costPerResolution()))) {
        double lift = record.scoreFit().lift(rank);
        double bound = estimates.optimism().success(estimates.demand(type), record);
        Bid bid =
            new Bid(record, chance(record.successRate() + lift), chance(bound + lift), offered);
        bids.add(bid);
        best = best == null || bid.beats(best) ? bid : best;
      }
    }
    won = best != null && best.isSound() && best.success() * worth >= best.cost();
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
    return best != null && won && best.cost() > 0;
  }

  /** Whether a higher price would buy a better chance. */
  public boolean couldBuyMore() {
    double bought = best != null && won ? best.success() : 0;
    return bids.stream().anyMatch(bid -> bid.isSound() && bid.success() > bought);
  }

  /** A loser to try in spite of that. One that would lose even if it never failed is left alone. */
  public @Nullable Bid probe() {
    for (Bid bid : bids) {
      double breakEven = bid.breakEven(best != null && won ? best.gain() : 0);
      // A probe's results are judged without their scores, so a low score raises the bar.
      double handicap = Math.max(0, bid.record().successRate() - bid.likely());
      if (!(won && bid.equals(best)) && breakEven < 1 && bid.record().probe(breakEven + handicap)) {
        return bid;
      }
    }
    return null;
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

  private static double chance(double value) {
    return Math.max(0, Math.min(1, value));
  }
}
