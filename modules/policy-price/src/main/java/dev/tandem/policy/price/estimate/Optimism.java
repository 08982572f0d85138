package dev.tandem.policy.price.estimate;

import static dev.tandem.policy.price.basis.Constant.OPTIMISM;
import static dev.tandem.policy.price.basis.Constant.SPAN;
import static dev.tandem.policy.price.basis.Constant.SPAN_PER_TYPE;

import dev.tandem.api.Bounds;
import dev.tandem.api.DeskView;
import dev.tandem.api.Estimator;
import dev.tandem.policy.price.basis.Seconds;
import dev.tandem.policy.price.basis.Tuning;

/**
 * The benefit of the doubt, in proportion to what settling the doubt is worth. An estimate from n
 * observations, with m tasks of its type still to come, gets a bound at the level
 *
 * <pre>
 * OPTIMISM * ln(1 + m / n)
 * </pre>
 *
 * <p>That is about one standard error when m = 3 n, and nothing at the horizon. The paper's level
 * must hold at every step at once, which makes it about eight standard errors throughout.
 */
public record Optimism(Estimator estimator, Tuning tuning) {

  /** Whether rates may change. A horizon is taken as a promise that they hold until then. */
  public static boolean isOpenEnded(DeskView desk) {
    return desk.tasks() >= desk.horizon();
  }

  /** How many tasks the evidence should cover. */
  double span(DeskView desk) {
    return isOpenEnded(desk)
        ? Math.max(tuning.of(SPAN), tuning.of(SPAN_PER_TYPE) * desk.types().size())
        : (double) desk.horizon();
  }

  /** The most that the bot plausibly resolves. */
  public double success(Demand demand, TrackRecord record) {
    double trials = trials(record);
    return estimator.upper(record.successRate() * trials, trials, level(demand, trials));
  }

  public Bounds successBounds(Demand demand, TrackRecord record) {
    double trials = trials(record);
    double lower = estimator.lower(record.successRate() * trials, trials, level(demand, trials));
    return new Bounds(lower, success(demand, record));
  }

  /**
   * The least time that an agent plausibly needs. A type that bots mostly resolve seldom reaches an
   * agent, so a few slow tasks could otherwise keep it with the bots for good.
   */
  public double handling(Demand demand, double deskHandling) {
    double handling = demand.handling(deskHandling);
    return handling / speedUp(demand, handling);
  }

  public Bounds serviceBounds(Demand demand, double deskHandling) {
    double handling = demand.handling(deskHandling);
    double rate = Seconds.in(demand.desk().slot()) / handling;
    double speedUp = speedUp(demand, handling);
    return new Bounds(rate / speedUp, rate * speedUp);
  }

  /** The paper's handling times are geometric, with a variance of 1 - mu times the mean squared. */
  private double speedUp(Demand demand, double handling) {
    double slot = Seconds.in(demand.desk().slot());
    double completions = demand.completions() + 2;
    double variance = Math.max(1 / completions, 1 - slot / handling);
    return 1 + Math.sqrt(level(demand, completions) * variance / completions);
  }

  /** Attempts in flight narrow the bound at once: their answers are already paid for. */
  private static double trials(TrackRecord record) {
    return record.evidence() + record.inDoubt();
  }

  private double level(Demand demand, double observations) {
    DeskView desk = demand.desk();
    double past = (double) desk.tasks() + desk.types().size();
    double future =
        isOpenEnded(desk) ? Math.max(1, span(desk) / past) : (desk.horizon() - desk.tasks()) / past;
    return tuning.of(OPTIMISM) * Math.log(1 + (demand.tasks() + 1) * future / observations);
  }
}
