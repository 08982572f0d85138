package dev.tandem.sim.log;

import dev.tandem.sim.sheet.Column;
import dev.tandem.sim.sheet.Sheet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Where a log keeps each field. A column that the user has named wins over one that is only headed
 * like a field.
 *
 * @param arrival a whole timestamp, or the time of day alone
 * @param date supplies the date where {@code arrival} has none
 * @param handle a duration, or else the end of the work that {@code start} begins
 */
record LogColumns(
    Column arrival,
    Optional<Column> date,
    Column type,
    Column handle,
    Optional<Column> start,
    Optional<Column> waited,
    Optional<Column> agent,
    Optional<Column> score) {

  static LogColumns of(Sheet sheet, Map<LogField, String> mapping) {
    Finder finder = new Finder(sheet, mapping);
    mapping.values().forEach(sheet::require);
    LogField arrival = finder.choose(LogField.ARRIVED_AT, LogField.TIME, LogField.DATE);
    boolean spans = finder.choose(LogField.HANDLE_SECONDS, LogField.END) == LogField.END;
    return new LogColumns(
        finder.require(arrival),
        finder.find(LogField.DATE),
        finder.require(LogField.TYPE),
        finder.require(spans ? LogField.END : LogField.HANDLE_SECONDS),
        spans
            ? Optional.of(
                finder.find(LogField.START).orElseThrow(() -> finder.missing(LogField.START)))
            : Optional.empty(),
        finder.find(LogField.WAIT_SECONDS),
        finder.find(LogField.AGENT),
        finder.find(LogField.SCORE));
  }

  List<Column> dateColumns() {
    return Stream.of(Optional.of(arrival), date, start, start.map(unused -> handle))
        .flatMap(Optional::stream)
        .toList();
  }

  List<Column> numberColumns() {
    return Stream.concat(Stream.of(handle), waited.stream()).toList();
  }

  private record Finder(Sheet sheet, Map<LogField, String> mapping) {
    Optional<Column> find(LogField field) {
      return sheet.column(mapping.getOrDefault(field, field.toString()));
    }

    Column require(LogField field) {
      return find(field).orElseThrow(() -> missing(field));
    }

    RuntimeException missing(LogField field) {
      return sheet.lacks(field.toString(), "; name it with --column " + field + "=HEADING");
    }

    /** The first of these that is mapped, or else present, or else the first. */
    LogField choose(LogField... alternatives) {
      return Stream.concat(
              Stream.of(alternatives)
                  .filter(field -> field != LogField.DATE && mapping.containsKey(field)),
              Stream.of(alternatives).filter(field -> find(field).isPresent()))
          .findFirst()
          .orElse(alternatives[0]);
    }
  }
}
