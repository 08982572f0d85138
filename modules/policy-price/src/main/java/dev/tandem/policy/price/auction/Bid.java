package dev.tandem.policy.price.auction;

import static dev.tandem.policy.price.basis.Constant.LEAST_SUCCESS;

import dev.tandem.api.BotView;
import dev.tandem.policy.price.estimate.TrackRecord;

/**
 * One bot, weighed for one task.
 *
 * @param likely its chance of success, as far as is known
 * @param success the chance that it is credited with
 * @param worth what the agent's time for the whole task is worth
 */
public record Bid(TrackRecord record, double likely, double success, double worth) {

  public BotView bot() {
    return record.bot();
  }

  public double saving() {
    return success * worth;
  }

  public double cost() {
    return record.cost(success);
  }

  double gain() {
    return saving() - cost();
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
    double ifFailed = -record.cost(0);
    double ifResolved = worth - record.cost(1);
    return ifResolved <= gain
        ? Double.POSITIVE_INFINITY
        : Math.max(record.tuning().of(LEAST_SUCCESS), (gain - ifFailed) / (ifResolved - ifFailed));
  }
}
