package dev.tandem.policy.price.basis;

import java.time.Duration;

/** Time as a number to do arithmetic on. */
public final class Seconds {
  private Seconds() {}

  public static double in(Duration duration) {
    return (double) duration.toSeconds() + duration.toNanosPart() * 1e-9;
  }
}
