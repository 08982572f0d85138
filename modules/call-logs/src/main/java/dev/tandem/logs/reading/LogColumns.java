package dev.tandem.logs.reading;

import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Sheet;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Where a log keeps each field. A column that has been named wins over one that is only headed like
 * a field, and of two ways to say one thing only the winner is kept.
 */
final class LogColumns {
  private final Map<LogField, Cells> fields = new EnumMap<>(LogField.class);
  private final List<String> unknown = new ArrayList<>();
  private final List<Column> parts = new ArrayList<>();
  private final LogFormat format;

  LogColumns(Sheet sheet, LogFormat format) {
    this.format = format;
    for (LogField field : LogField.values()) {
      String named = format.columns().get(field);
      if (named != null) {
        Cells.find(sheet, named)
            .map(cells -> cells.summed() && field.isTime() ? joined(sheet, cells, field) : cells)
            .filter(
                cells ->
                    !cells.summed()
                        || field == LogField.ID
                        || field == LogField.TEXT
                        || field.toString().endsWith("_seconds"))
            .ifPresentOrElse(cells -> fields.put(field, cells), () -> unknown.add(named));
      } else if (field.goesByItsName()) {
        Cells.find(sheet, field.toString()).ifPresent(cells -> fields.put(field, cells));
      }
    }
    Stream.of(
            format.details().columns().values().stream(),
            format.filters().stream().map(RowFilter::heading),
            format.marks().values().stream().map(RowFilter::heading))
        .flatMap(headings -> headings)
        .filter(heading -> sheet.column(heading).isEmpty())
        .forEach(unknown::add);
    winner(LogField.ARRIVED_AT, LogField.TIME)
        .or(() -> find(LogField.DATE))
        .ifPresent(cells -> fields.put(LogField.ARRIVED_AT, cells));
    fields.remove(LogField.TIME);
    if (format.maps(LogField.TOTAL_HANDLE_SECONDS)
        || (format.maps(LogField.END) && !format.maps(LogField.HANDLE_SECONDS))) {
      fields.remove(LogField.HANDLE_SECONDS);
    }
    if (has(LogField.HANDLE_SECONDS)) {
      Stream.of(LogField.START, LogField.END)
          .filter(field -> !format.maps(field))
          .forEach(fields::remove);
    }
  }

  private Cells joined(Sheet sheet, Cells cells, LogField field) {
    parts.addAll(cells.columns());
    Function<Row, String> joiner = DateParts.joiner(cells.columns(), field == LogField.TIME);
    return new Cells(List.of(sheet.addColumn(cells.toString(), joiner)), false);
  }

  /** Every column that is read. */
  Set<Column> used() {
    return Stream.concat(parts.stream(), of(LogField.values()).stream())
        .collect(Collectors.toSet());
  }

  /** The headings that were named, and that the sheet does not have. */
  List<String> unknown() {
    return unknown.stream().distinct().toList();
  }

  boolean has(LogField field) {
    return fields.containsKey(field);
  }

  Optional<Cells> find(LogField field) {
    return Optional.ofNullable(fields.get(field));
  }

  Cells get(LogField field) {
    return Objects.requireNonNull(fields.get(field));
  }

  /** The column that gives the work as a duration. */
  Optional<Cells> work() {
    return find(LogField.HANDLE_SECONDS).or(() -> find(LogField.TOTAL_HANDLE_SECONDS));
  }

  /** Whether there is any way to tell how much work a call was. */
  boolean showsWork() {
    return work().isPresent()
        || (has(LogField.START) && has(LogField.END))
        || format.hasEvents()
        || format.assumptions().handleTime().isPresent();
  }

  List<Column> of(LogField... some) {
    return Stream.of(some)
        .flatMap(field -> find(field).stream())
        .flatMap(cells -> cells.columns().stream())
        .toList();
  }

  private Optional<Cells> winner(LogField usual, LogField other) {
    return format.maps(other) && !format.maps(usual)
        ? find(other)
        : find(usual).or(() -> find(other));
  }
}
