package dev.tandem.desk.state;

import dev.tandem.api.Name;
import java.util.OptionalDouble;

/**
 * How one bot does after another has failed, summed over all types. Second attempts are few, so
 * this is each type's starting guess.
 */
final class Succession {
  private static final int LEAST_ATTEMPTS = 10;

  final Name failed;
  private long attempts;
  private long successes;

  Succession(Name failed) {
    this.failed = failed;
  }

  void add(long moreAttempts, long moreSuccesses) {
    attempts += moreAttempts;
    successes += moreSuccesses;
  }

  /** Without one type's own part, which would otherwise count twice. */
  OptionalDouble rateApartFrom(long ownAttempts, long ownSuccesses) {
    long others = attempts - ownAttempts;
    return others < LEAST_ATTEMPTS
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.min(1, (double) (successes - ownSuccesses) / (double) others));
  }
}
