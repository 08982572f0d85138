package dev.tandem.estimators;

import dev.tandem.api.Estimator;

/** The paper's bounds: mean ± sqrt(level / 2n) after n trials, held between 0 and 1. */
public final class Hoeffding implements Estimator {
  @Override
  public String name() {
    return "hoeffding";
  }

  @Override
  public String description() {
    return "The paper's bounds, which are as wide for a rate near 0 or 1 as for one near a half.";
  }

  @Override
  public double upper(double successes, double trials, double level) {
    return Math.min(1, Empirical.mean(successes, trials) + radius(trials, level));
  }

  @Override
  public double lower(double successes, double trials, double level) {
    return Math.max(0, Empirical.mean(successes, trials) - radius(trials, level));
  }

  private static double radius(double trials, double level) {
    return trials > 0 ? Math.sqrt(level / (2 * trials)) : 1;
  }
}
