package dev.tandem.estimators;

import dev.tandem.api.Estimator;

/**
 * Wilson's score interval: every rate q for which n (mean - q)² &lt;= 2 level q (1 - q).
 *
 * <p>Hoeffding's bound is this with the largest variance, 1/4, in place of q (1 - q). Using the
 * real one, as Bernstein's inequality does, narrows the interval towards 0 and 1. It comes close to
 * {@link KullbackLeibler} for one square root, but rests on the normal approximation.
 */
public final class Wilson implements Estimator {
  @Override
  public String name() {
    return "wilson";
  }

  @Override
  public String description() {
    return "Approximate bounds that narrow for a rate near 0 or 1, and are quick to compute.";
  }

  @Override
  public double upper(double successes, double trials, double level) {
    return trials > 0 ? above(Empirical.mean(successes, trials), level / trials) : 1;
  }

  @Override
  public double lower(double successes, double trials, double level) {
    return trials > 0 ? 1 - above(1 - Empirical.mean(successes, trials), level / trials) : 0;
  }

  /** The larger root of (mean - q)² = 2 slack q (1 - q). */
  private static double above(double mean, double slack) {
    double radius = Math.sqrt(slack * (slack + 2 * mean * (1 - mean)));
    return Math.min(1, (mean + slack + radius) / (1 + 2 * slack));
  }
}
