package dev.tandem.desk.model;

import dev.tandem.contract.Setting;

/**
 * How much one desk may hold. Past these it refuses to take more, and loses nothing that it has.
 *
 * @param openTasks tasks with a bot, waiting, in service or on hold
 */
public record Capacity(int types, int openTasks, int agents) {
  /** Well above real use. */
  public static final Capacity DEFAULT = new Capacity(Setting.MAX_TYPES, 2_000_000, 100_000);
}
