package dev.tandem.logs.reading;

import dev.tandem.logs.problem.Remedy;
import java.util.List;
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
  SCORE,
  /** The calls that a row of an interval report stands for. */
  COUNT,
  /** With {@link #COUNT}: the handle time of them all, in place of their mean. */
  TOTAL_HANDLE_SECONDS,
  /** What the rows of one ticket share. */
  ID,
  /** The customer's first words. */
  TEXT;

  /** Those that change what a row is must be asked for, whatever the headings say. */
  boolean goesByItsName() {
    return this != COUNT && this != TOTAL_HANDLE_SECONDS && this != ID;
  }

  /** The remedy of reading this from a column, or from one that the user must choose. */
  Remedy in(String... heading) {
    return new Remedy(Remedy.Kind.COLUMN, toString(), List.of(heading));
  }

  boolean isTime() {
    return List.of(ARRIVED_AT, DATE, TIME, START, END).contains(this);
  }

  /** The heading that it goes by unless it is mapped to another. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
