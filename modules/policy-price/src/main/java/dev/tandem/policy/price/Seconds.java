package dev.tandem.policy.price;

import java.time.Duration;

/** Time as a number to do arithmetic on. */
final class Seconds {
  private Seconds() {}

  static double in(Duration duration) {
    return (double) duration.toSeconds() + duration.toNanosPart() * 1e-9;
  }
}
