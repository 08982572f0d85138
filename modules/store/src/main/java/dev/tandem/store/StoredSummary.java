package dev.tandem.store;

/**
 * What is kept beside a desk's journal, so that it can be listed and watched without being loaded.
 * It is only a copy: recovery never reads it. A part that was never written, or not asked for, is
 * empty.
 *
 * @param settings always as of the journal's head
 * @param current whether {@code figures} are too
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record StoredSummary(byte[] settings, boolean current, Figures figures) {
  /**
   * How a desk stood at one moment. Times are milliseconds since the epoch.
   *
   * @param dueAt when the passing of time alone may have made them wrong
   */
  public record Figures(long takenAt, long dueAt, byte[] brief, byte[] full) {}
}
