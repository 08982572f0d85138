package dev.tandem.estimators;

import dev.tandem.api.Estimator;

/**
 * Chernoff's bounds: every rate q for which n KL(mean, q) &lt;= level, where KL is the relative
 * entropy of two coins. They hold wherever Hoeffding's do and are never wider.
 */
public final class KullbackLeibler implements Estimator {
  /** Enough for nine decimal places. */
  private static final int BISECTIONS = 30;

  @Override
  public String name() {
    return "kl";
  }

  @Override
  public String description() {
    return "Bounds as safe as Hoeffding's and never wider, but slower to compute.";
  }

  @Override
  public double upper(double successes, double trials, double level) {
    return trials > 0 ? above(Empirical.mean(successes, trials), level / trials) : 1;
  }

  @Override
  public double lower(double successes, double trials, double level) {
    return trials > 0 ? 1 - above(1 - Empirical.mean(successes, trials), level / trials) : 0;
  }

  private static double above(double mean, double slack) {
    double inside = mean;
    double outside = 1;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (inside + outside) / 2;
      if (term(mean, middle) + term(1 - mean, 1 - middle) <= slack) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return inside;
  }

  private static double term(double seen, double supposed) {
    return seen > 0 ? seen * Math.log(seen / supposed) : 0;
  }
}
