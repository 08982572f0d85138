package dev.tandem.policy.price;

import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.TaskView;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The bids for one task from each bot that is up and can be paid for. */
final class Auction {

  private final List<Bid> bids = new ArrayList<>();
  private @Nullable Bid best;

  /**
   * Brings the records up to date. {@code worth} is that of the agent's time for the whole task.
   */
  Auction(Demand demand, Optimism optimism, double worth) {
    DeskView desk = demand.desk();
    OptionalDouble score = desk.task().map(TaskView::score).orElse(OptionalDouble.empty());
    Scores scores = new Scores(demand.type().memory());
    // With no score, a task is taken for a middling one.
    double rank = score.isPresent() ? scores.rank(score.getAsDouble()) : 0;
    score.ifPresent(scores::add);
    for (BotView bot : demand.type().bots()) {
      TrackRecord record = new TrackRecord(bot);
      record.update(desk.now());
      if (bot.isUp() && BudgetPace.affords(desk, bot)) {
        double lift = new ScoreFit(bot.memory()).lift(rank);
        Bid bid =
            new Bid(
                record,
                chance(record.successRate() + lift),
                chance(optimism.success(demand, record) + lift),
                worth);
        bids.add(bid);
        best = best == null || bid.beats(best) ? bid : best;
      }
    }
  }

  /** The one with the greatest gain, even if that is a loss. */
  @Nullable Bid best() {
    return best;
  }

  boolean isWon() {
    return best != null && best.isSound() && best.gain() >= 0;
  }

  /** Whether a lower price would buy less. */
  boolean isPaidFor() {
    return best != null && isWon() && best.cost() > 0;
  }

  /** Whether a higher price would buy a better chance. */
  boolean couldBuyMore() {
    double bought = best != null && isWon() ? best.success() : 0;
    return bids.stream().anyMatch(bid -> bid.isSound() && bid.success() > bought);
  }

  /** A loser to try in spite of that. One that would lose even if it never failed is left alone. */
  @Nullable Bid probe() {
    for (Bid bid : bids) {
      double breakEven = bid.breakEven(best != null && isWon() ? best.gain() : 0);
      // A probe's results are judged without their scores, so a low score raises the bar.
      double handicap = Math.max(0, bid.record().successRate() - bid.likely());
      if (!(isWon() && bid.equals(best))
          && breakEven < 1
          && bid.record().probe(breakEven + handicap)) {
        return bid;
      }
    }
    return null;
  }

  private static double chance(double value) {
    return Math.max(0, Math.min(1, value));
  }
}
