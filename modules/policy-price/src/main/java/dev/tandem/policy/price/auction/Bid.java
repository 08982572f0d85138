package dev.tandem.policy.price.auction;

import static dev.tandem.policy.price.basis.Constant.LEAST_SUCCESS;

import dev.tandem.api.BotView;
import dev.tandem.api.Prediction;
import dev.tandem.policy.price.estimate.TrackRecord;
import java.util.Optional;

/**
 * One bot, weighed for one task.
 *
 * @param likely its chance of success, as far as is known
 * @param success the chance that it is credited with
 * @param worth what the agent's time for the whole task is worth
 * @param next the follower with the greatest gain, should this bot fail
 */
public record Bid(
    TrackRecord record,
    double likely,
    double success,
    double worth,
    Optional<Prediction> prediction,
    Optional<Bid> next) {

  public BotView bot() {
    return record.bot();
  }

  public double saving() {
    return success * worth;
  }

  public double cost() {
    return record.cost(success);
  }

  /** What the task's own words and details add to both chances. */
  public double lift() {
    return prediction.map(Prediction::lift).orElse(0.0);
  }

  /** Whether it is worth its cost, whatever may follow. */
  boolean pays() {
    return isSound() && saving() >= cost();
  }

  /** The follower that would be tried, at this price. */
  public Optional<Bid> fallback() {
    return pays() ? next.filter(Bid::pays) : Optional.empty();
  }

  /**
   * Whether the other would do better to follow this one than to go first. It would lose no task by
   * that, and cost less, however well it might do on fresh tasks.
   */
  boolean precedes(Bid other) {
    return fallback().filter(it -> it.bot().name().equals(other.bot().name())).isPresent()
        && record.cost(likely) < likely * other.record.cost(other.likely);
  }

  /** The chance that it, or else its fallback, resolves the task. */
  double reach() {
    return success + (1 - success) * fallback().map(Bid::success).orElse(0.0);
  }

  /** The same at any price. */
  double furthestReach() {
    return success + (1 - success) * next.filter(Bid::isSound).map(Bid::success).orElse(0.0);
  }

  double gain() {
    return saving() - cost() + (1 - success) * fallback().map(Bid::gain).orElse(0.0);
  }

  /** Whether it succeeds often enough to be worth a customer's time at any price. */
  public boolean isSound() {
    return success >= record.tuning().of(LEAST_SUCCESS);
  }

  /** Free bots gain nothing at a price of 0, and the better one should still win. */
  boolean beats(Bid other) {
    if (isSound() != other.isSound()) {
      return isSound();
    }
    return gain() > other.gain() || (gain() == other.gain() && success > other.success);
  }

  /** The success rate at which it would gain so much; above 1 if none would do. */
  double breakEven(double gain) {
    double ifFailed = next.filter(Bid::pays).map(Bid::gain).orElse(0.0) - record.cost(0);
    double ifResolved = worth - record.cost(1);
    return ifResolved <= Math.max(gain, ifFailed)
        ? Double.POSITIVE_INFINITY
        : Math.max(record.tuning().of(LEAST_SUCCESS), (gain - ifFailed) / (ifResolved - ifFailed));
  }
}
