package com.example.tally;

import dev.tandem.api.Estimator;

/** Bounds that no built-in estimator would give. */
public final class Agnostic implements Estimator {
  @Override
  public String name() {
    return "agnostic";
  }

  @Override
  public String description() {
    return "Learns nothing.";
  }

  @Override
  public double upper(double successes, double trials, double level) {
    return 0.875;
  }

  @Override
  public double lower(double successes, double trials, double level) {
    return 0.125;
  }
}
