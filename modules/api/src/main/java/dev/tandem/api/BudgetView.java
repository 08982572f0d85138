package dev.tandem.api;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** The present window of a budget. The desk refuses an attempt that costs more than remains. */
public interface BudgetView {
  /** The most that one window may spend. */
  double limit();

  /** Spent and reserved in this window. Attempts that cost more than expected can overrun it. */
  double spent();

  /**
   * Whether the desk would let an attempt reserve this much. It counts in decimals, so ask this
   * rather than subtract: in binary, 0.3 less 0.2 is not enough for 0.1.
   *
   * @since 0.3.0
   */
  default boolean affords(double cost) {
    return cost == 0 || spent() + cost <= limit();
  }

  /** When this window began. */
  Instant start();

  /** How long this window lasts; days and months differ. Empty when the budget never renews. */
  Optional<Duration> period();
}
