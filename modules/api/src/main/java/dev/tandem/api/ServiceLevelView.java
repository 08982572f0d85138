package dev.tandem.api;

import java.time.Duration;

/**
 * A goal such as "80% within 20 s", and the record since {@link #within} was last changed. The
 * level so far is {@code inTime() / (reachedAgent() + abandonedLate())}.
 *
 * @since 0.2.0
 */
public interface ServiceLevelView {

  /** The share of tasks to answer in time: above 0 and below 1. */
  double share();

  /** The longest wait that is in time. */
  Duration within();

  /** How many tasks have reached an agent. */
  long reachedAgent();

  /** How many of those did so in time. */
  long inTime();

  /**
   * How many tasks were abandoned after waiting too long. They count as late.
   *
   * @since 0.3.0
   */
  default long abandonedLate() {
    return 0;
  }
}
