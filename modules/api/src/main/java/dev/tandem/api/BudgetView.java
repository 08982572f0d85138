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

  /** When this window began. */
  Instant start();

  /** How long this window lasts; days and months differ. Empty when the budget never renews. */
  Optional<Duration> period();
}
