package dev.tandem.logs.sheet;

import java.util.Locale;
import java.util.Optional;

/** The limits that keep a table of any size within a small heap. */
final class SheetLimits {
  static final int CELL_CHARACTERS = 1_000_000;
  static final int ROW_CHARACTERS = 4_000_000;

  /** As many as Excel has. */
  static final int COLUMNS = 16_384;

  /** Rows that are kept as a sample stop at about this many bytes of the heap. */
  static final long SAMPLE_BYTES = 32 << 20;

  static final String CELL_TOO_LONG =
      String.format(Locale.ROOT, "a cell is longer than %,d characters", CELL_CHARACTERS);
  static final String ROW_TOO_LONG =
      String.format(Locale.ROOT, "the row is longer than %,d characters", ROW_CHARACTERS);
  static final String ROW_TOO_WIDE =
      String.format(Locale.ROOT, "the row has more than %,d cells", COLUMNS);

  private SheetLimits() {}

  /** The limit that a row passes, if any, given its newest cell and its totals so far. */
  static Optional<String> passed(int cellLength, int cells, long rowLength) {
    if (cellLength > CELL_CHARACTERS) {
      return Optional.of(CELL_TOO_LONG);
    }
    if (cells > COLUMNS) {
      return Optional.of(ROW_TOO_WIDE);
    }
    return rowLength > ROW_CHARACTERS ? Optional.of(ROW_TOO_LONG) : Optional.empty();
  }
}
