package dev.tandem.logs.reading;

import com.google.common.base.Splitter;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.DurationParser;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Sheet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The columns that hold one field: usually one, or {@code a|b} for the first that is not empty, or
 * {@code a+b} for the sum of durations, or the parts of an id, a text or a date.
 */
record Cells(List<Column> columns, boolean summed) {
  /** The columns, if the sheet has them all. A heading may itself hold a bar or a plus. */
  static Optional<Cells> find(Sheet sheet, String written) {
    boolean summed = written.contains("+");
    List<Optional<Column>> found =
        sheet.column(written).isPresent()
            ? List.of(sheet.column(written))
            : Splitter.on(summed ? '+' : '|')
                .trimResults()
                .splitToStream(written)
                .map(sheet::column)
                .toList();
    return found.stream().allMatch(Optional::isPresent)
        ? Optional.of(
            new Cells(
                found.stream().flatMap(Optional::stream).toList(), summed && found.size() > 1))
        : Optional.empty();
  }

  /** The first that is not empty in a row, or else the last. */
  Column in(Row row) {
    for (int i = 0; i < columns.size() - 1; i++) {
      if (!row.get(columns.get(i)).isEmpty()) {
        return columns.get(i);
      }
    }
    return columns.get(columns.size() - 1);
  }

  String get(Row row) {
    return row.get(in(row));
  }

  /** What tells a row's ticket from others, or empty. */
  String key(Row row) {
    return summed && !get(row).isEmpty()
        ? columns.stream().map(row::get).collect(Collectors.joining("\n"))
        : get(row);
  }

  /** A text, which unlike any other field may run over several lines. */
  String prose(Row row) {
    return columns.stream()
        .map(row::peek)
        .filter(cell -> !cell.isEmpty())
        .limit(summed ? columns.size() : 1)
        .collect(Collectors.joining("\n"));
  }

  long millis(Row row, DurationParser durations) {
    if (!summed || get(row).isEmpty()) {
      return Math.round(1000 * durations.seconds(row, in(row)));
    }
    return Math.round(
        1000
            * columns.stream()
                .filter(column -> !row.get(column).isEmpty())
                .mapToDouble(column -> durations.seconds(row, column))
                .sum());
  }

  @Override
  public String toString() {
    return columns.stream().map(Column::heading).collect(Collectors.joining(summed ? "+" : "|"));
  }
}
