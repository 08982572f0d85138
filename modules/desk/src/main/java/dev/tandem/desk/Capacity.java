package dev.tandem.desk;

/**
 * How much one desk may hold. Past these it refuses to take more, and loses nothing that it has.
 *
 * @param openTasks tasks with a bot, waiting or in service
 */
public record Capacity(int types, int openTasks, int agents) {
  /** The bots that a desk may have at once. */
  public static final int BOTS = 32;

  /** Well above real use. */
  public static final Capacity DEFAULT = new Capacity(1_000, 2_000_000, 100_000);
}
