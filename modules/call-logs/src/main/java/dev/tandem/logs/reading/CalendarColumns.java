package dev.tandem.logs.reading;

import com.google.common.base.Splitter;
import dev.tandem.files.UserError;
import dev.tandem.logs.log.DeclaredHours;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.Remedy;
import dev.tandem.logs.sheet.Sheet;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;

/** The headings under which every row of an export repeats the desk's zone and opening hours. */
record CalendarColumns(String zoneHeading, String hoursHeading) {
  Optional<ZoneId> zone(Sheet sheet) {
    Optional<String> name = first(sheet, zoneHeading);
    try {
      return name.map(ZoneId::of);
    } catch (DateTimeException e) {
      throw ReadingProblem.grave(
              "%s: %s must be an IANA time zone such as 'Europe/Rome', not '%s'."
                  .formatted(sheet.source().name(), zoneHeading, name.orElseThrow()),
              Remedy.Kind.ZONE.of())
          .stop();
    }
  }

  List<String> open(Sheet sheet, DeclaredHours.Parser calendars) {
    List<String> lines =
        first(sheet, hoursHeading)
            .map(Splitter.on(';').trimResults()::splitToList)
            .orElse(List.of());
    try {
      return calendars.read(ZoneOffset.UTC, lines).lines();
    } catch (UserError e) {
      throw ReadingProblem.grave(
              "%s: %s %s.".formatted(sheet.source().name(), hoursHeading, e.getMessage()),
              Remedy.Kind.OPEN.of())
          .stop();
    }
  }

  private static Optional<String> first(Sheet sheet, String heading) {
    return sheet
        .column(heading)
        .flatMap(
            column ->
                sheet.sample(100).stream()
                    .map(row -> row.peek(column))
                    .filter(cell -> !cell.isEmpty())
                    .findFirst());
  }
}
