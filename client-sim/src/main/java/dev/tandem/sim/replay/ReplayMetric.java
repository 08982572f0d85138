package dev.tandem.sim.replay;

/**
 * What a replay measures on a group of calls. The percentiles and the longest wait are over the
 * calls that reached an agent. The JSON and CSV files use these names.
 */
public enum ReplayMetric {
  TASKS,
  SPEND,
  /** As a desk counts it: with the callers who hung up, for as long as they waited. */
  MEAN_WAIT_SECONDS,
  P95_WAIT_SECONDS,
  MAX_WAIT_SECONDS,
  /** Of the calls that queued, the share that an agent took within the threshold. */
  ANSWERED_WITHIN_THRESHOLD,
  SENT_TO_BOT_SHARE,
  RESOLVED_BY_BOT_SHARE,
  HUNG_UP_SHARE,
  /** Calls still waiting when the last agent had gone. */
  UNSERVED,
  P99_WAIT_SECONDS,
  /**
   * The same as {@link #ANSWERED_WITHIN_THRESHOLD}, but as a desk counts it: without the callers
   * who hung up within the threshold.
   */
  SERVICE_LEVEL
}
