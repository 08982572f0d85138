package dev.tandem.desk.model;

/** What has become of a bot's attempt. The order is stored, so a new one goes last. */
public enum AttemptState {
  /** There has been no attempt. */
  NONE,
  PENDING,
  /** Timed out in an outage, which says nothing of how good the bot is. */
  OVERDUE,
  SUCCEEDED,
  FAILED,
  /** Succeeded, but the task came back. */
  WITHDRAWN,
  /** Overtaken by events; the outcome would teach nothing. */
  MOOT,
  /** The bot could not run. */
  ERRED,
  /** It was never made, and so costs nothing. */
  NOT_RUN,
  /** Timed out, and the bot has not been heard of since it began. Its next answer will tell. */
  UNEXPLAINED,
  /** Timed out while the bot was answering others, and so is taken for a failure. */
  SILENT;

  public boolean hasTimedOut() {
    return this == OVERDUE || this == UNEXPLAINED || this == SILENT;
  }

  /** Whether it counts as evidence of how good the bot is. */
  public boolean isJudged() {
    return this == SUCCEEDED || this == FAILED || this == WITHDRAWN || this == SILENT;
  }
}
