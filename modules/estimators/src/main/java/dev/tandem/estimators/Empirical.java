package dev.tandem.estimators;

import dev.tandem.api.Estimator;

/** No interval at all: both bounds are the plain mean, which is 0 before the first trial. */
public final class Empirical implements Estimator {
  @Override
  public String name() {
    return "empirical";
  }

  @Override
  public String description() {
    return "The plain mean, with no allowance for chance.";
  }

  @Override
  public double upper(double successes, double trials, double level) {
    return mean(successes, trials);
  }

  @Override
  public double lower(double successes, double trials, double level) {
    return mean(successes, trials);
  }

  /** Held to 1, which partial efforts and tasks shorter than a slot can exceed. */
  static double mean(double successes, double trials) {
    return trials > 0 ? Math.min(1, successes / trials) : 0;
  }
}
