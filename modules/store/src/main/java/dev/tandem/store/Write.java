package dev.tandem.store;

import org.jspecify.annotations.Nullable;

/** One change to the store. */
public sealed interface Write {
  /** Starts a desk's journal with a checkpoint. */
  record Create(String name, Entry checkpoint) implements Write {}

  /** Adds the entry that follows a desk's head. Fails the commit if the head has moved. */
  record Append(Entry entry) implements Write {}

  /**
   * Lets go of the entries before a checkpoint that is now complete. It goes with the {@link
   * Append} that completes it, which proves that the writer knows the journal.
   */
  record Prune(String name, long deskId, long base) implements Write {}

  /**
   * Adds a row, which must not be empty, to a desk's history. It goes with the write of that entry.
   *
   * @param end the position at which the history ends with this row
   * @param writtenAt in milliseconds since the epoch
   */
  @SuppressWarnings("ArrayRecordComponent") // Too large to copy, and never compared.
  record Events(Head entry, long end, long writtenAt, byte[] events) implements Write {}

  /** Lets go of a desk's events up to a place. */
  record Expire(String name, long deskId, HistoryRow.Place floor) implements Write {}

  /** Dates a row of events again. */
  record Redate(long deskId, long position, long writtenAt) implements Write {}

  /**
   * Replaces what is kept beside a locked desk's journal.
   *
   * @param at the desk's head once this commit is made
   * @param figures or null to leave the last ones
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Summary(Head at, byte[] settings, StoredSummary.@Nullable Figures figures)
      implements Write {}

  /** Removes a desk and its journal, and lets go of its events. */
  record Delete(long deskId) implements Write {}
}
