package dev.tandem.desk.model;

/** What has become of a bot's attempt. The order is stored, so a new one goes last. */
public enum AttemptState {
  /** Only in the older stored formats, for a task that went to no bot. */
  NONE,
  PENDING,
  /** Timed out; the outcome is still welcome. */
  OVERDUE,
  SUCCEEDED,
  FAILED,
  /** Succeeded, but the task came back. */
  WITHDRAWN,
  /** Overtaken by events; the outcome would teach nothing. */
  MOOT,
  /** The bot could not run. */
  ERRED;

  /** Whether an outcome would still settle it. */
  public boolean isOpen() {
    return this == PENDING || this == OVERDUE;
  }

  /** Whether it counts as evidence of how good the bot is. */
  public boolean isJudged() {
    return this == SUCCEEDED || this == FAILED || this == WITHDRAWN;
  }
}
