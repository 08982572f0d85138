package dev.tandem.logs.sheet;

import java.util.ArrayList;
import java.util.List;

/** The first rows of a scan. It is full at a number of rows, or sooner if they are huge. */
final class RowSample {
  private static final int BYTES_OF_A_STRING = 48;

  private final int wanted;
  private final List<Row> rows = new ArrayList<>();
  private long bytes;

  RowSample(int wanted) {
    this.wanted = wanted;
  }

  /** Keeps a row, and answers whether there is room for another. */
  boolean add(Row row) {
    if (rows.size() < wanted) {
      rows.add(row);
    }
    for (String cell : row.cells()) {
      bytes += cell.isEmpty() ? Integer.BYTES : BYTES_OF_A_STRING + 2L * cell.length();
    }
    return rows.size() < wanted && bytes < SheetLimits.SAMPLE_BYTES;
  }

  List<Row> rows() {
    return List.copyOf(rows);
  }
}
