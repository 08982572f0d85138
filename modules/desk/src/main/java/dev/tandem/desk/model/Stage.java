package dev.tandem.desk.model;

/** The one place where a task is. The order is stored, so a new one goes last. */
public enum Stage {
  WITH_BOT,
  WAITING,
  IN_SERVICE,
  CLOSED_BY_BOT,
  CLOSED_BY_AGENT,
  CANCELLED,
  ON_HOLD,
  /** Already closed when the desk heard of it, and perhaps counted once before it was forgotten. */
  CLOSED;

  public boolean isOpen() {
    return this == WITH_BOT || this == WAITING || this == IN_SERVICE || this == ON_HOLD;
  }
}
