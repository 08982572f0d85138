package dev.tandem.sim.log;

import java.util.Locale;

/** What a column of a call log can hold. */
public enum LogField {
  ARRIVED_AT,
  /** With {@link #TIME}, in place of {@link #ARRIVED_AT}. */
  DATE,
  TIME,
  TYPE,
  HANDLE_SECONDS,
  /** With {@link #END}, in place of {@link #HANDLE_SECONDS}. */
  START,
  END,
  WAIT_SECONDS,
  AGENT,
  SCORE;

  /** The heading that it goes by unless it is mapped to another. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
