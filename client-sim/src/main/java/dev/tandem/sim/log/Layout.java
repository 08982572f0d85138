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
record Layout(
    Column arrival,
    Optional<Column> date,
    Column type,
    Column handle,
    Optional<Column> start,
    Optional<Column> waited,
    Optional<Column> agent) {

  static Layout of(Sheet sheet, Map<Field, String> mapping) {
    Finder finder = new Finder(sheet, mapping);
    mapping.values().forEach(sheet::require);
    Field arrival = finder.choose(Field.ARRIVED_AT, Field.TIME, Field.DATE);
    boolean spans = finder.choose(Field.HANDLE_SECONDS, Field.END) == Field.END;
    return new Layout(
        finder.require(arrival),
        finder.find(Field.DATE),
        finder.require(Field.TYPE),
        finder.require(spans ? Field.END : Field.HANDLE_SECONDS),
        spans
            ? Optional.of(finder.find(Field.START).orElseThrow(() -> finder.missing(Field.START)))
            : Optional.empty(),
        finder.find(Field.WAIT_SECONDS),
        finder.find(Field.AGENT));
  }

  List<Column> dateColumns() {
    return Stream.of(Optional.of(arrival), date, start, start.map(unused -> handle))
        .flatMap(Optional::stream)
        .toList();
  }

  List<Column> numberColumns() {
    return Stream.concat(Stream.of(handle), waited.stream()).toList();
  }

  private record Finder(Sheet sheet, Map<Field, String> mapping) {
    Optional<Column> find(Field field) {
      return sheet.column(mapping.getOrDefault(field, field.toString()));
    }

    Column require(Field field) {
      return find(field).orElseThrow(() -> missing(field));
    }

    RuntimeException missing(Field field) {
      return sheet.lacks(field.toString(), "; name it with --column " + field + "=HEADING");
    }

    /** The first of these that is mapped, or else present, or else the first. */
    Field choose(Field... alternatives) {
      return Stream.concat(
              Stream.of(alternatives)
                  .filter(field -> field != Field.DATE && mapping.containsKey(field)),
              Stream.of(alternatives).filter(field -> find(field).isPresent()))
          .findFirst()
          .orElse(alternatives[0]);
    }
  }
}
