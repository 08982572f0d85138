package dev.tandem.logs.reading;

import dev.tandem.logs.problem.Remedy;
import dev.tandem.logs.sheet.BadRowException;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.DateParser;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.TimestampText;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

/** Reads one log's dates and times of day, and works out their zone. */
final class TimestampParser {
  /** The server's clock ends in 2200, and a replay must have room to finish. */
  private static final int LAST_YEAR = 2198;

  /** A time of day this far before the one that it follows is on the next day. */
  private static final Duration WRAP = Duration.ofHours(12);

  private final DateParser dates;
  private final Optional<ZoneId> zone;
  private final Optional<ZoneId> written;
  private final Set<Optional<ZoneOffset>> offsets = new LinkedHashSet<>();

  private final Set<String> abbreviations = new HashSet<>();

  TimestampParser(DateParser dates, LogFormat.Spelling spelling) {
    this.dates = dates;
    zone = spelling.zone().or(spelling::logZone);
    written = spelling.logZone().or(spelling::zone);
  }

  /** The moment in a column, which may leave its date to another. */
  ZonedDateTime read(Row row, Column column, Optional<Column> dateColumn) {
    return read(row, column, dateColumn, false);
  }

  /** The same, but if {@code daily}, a date alone stands for the start of its day. */
  ZonedDateTime read(Row row, Column column, Optional<Column> dateColumn, boolean daily) {
    TimestampText parts =
        split(row, column, dateColumn.filter(date -> !date.equals(column)).isPresent());
    Column source = parts.date().isEmpty() ? dateColumn.orElse(column) : column;
    String written =
        source.equals(column) ? parts.date() : TimestampText.of(row.require(source)).date();
    LocalDate date =
        dates
            .parse(row, written)
            .orElseThrow(
                () -> new BadRowException(source, "has no date that can be read", row.get(source)));
    LocalTime time =
        daily && parts.time().isEmpty() ? LocalTime.MIDNIGHT : time(row, column, parts);
    ZonedDateTime moment = ZonedDateTime.of(date, time, zoneOf(parts));
    if (moment.toEpochSecond() <= 0 || moment.getYear() > LAST_YEAR) {
      throw new BadRowException(source, "is not from 1970 to " + LAST_YEAR, row.get(source));
    }
    offsets.add(parts.offset());
    if (zone.isEmpty() && offsets.size() > 1 && offsets.contains(Optional.<ZoneOffset>empty())) {
      throw row.stop(
          "some times have an offset and some do not, so the others' zone is unknown.",
          Remedy.Kind.ZONE.of());
    }
    abbreviations.add(parts.abbreviation());
    if (zone.isEmpty() && abbreviations.size() > 1) {
      throw row.stop(
          "the times are not all in one zone, and the desk's is unknown.", Remedy.Kind.ZONE.of());
    }
    return moment;
  }

  /** The moment in a column that comes after another, and may give only the time of day. */
  ZonedDateTime readAfter(ZonedDateTime earlier, Row row, Column column) {
    TimestampText parts = split(row, column, row.require(column).length() > 2);
    if (!parts.date().isEmpty()) {
      return read(row, column, Optional.empty());
    }
    ZonedDateTime sameDay = earlier.with(time(row, column, parts));
    return sameDay.plus(WRAP).isBefore(earlier) ? sameDay.plusDays(1) : sameDay;
  }

  /** The given zone, or else the log's first offset. Times with none are on a clock with no DST. */
  ZoneId zone() {
    return zone.or(() -> offsets.stream().flatMap(Optional::stream).findFirst())
        .orElse(ZoneOffset.UTC);
  }

  /** Whether the log's local hours are in doubt. */
  boolean hasSeveralOffsets() {
    return zone.isEmpty() && offsets.size() > 1;
  }

  private ZoneId zoneOf(TimestampText parts) {
    return parts.offset().isPresent() ? parts.offset().get() : written.orElse(ZoneOffset.UTC);
  }

  /** Where the date is elsewhere, six digits are hhmmss, and one or two are an hour. */
  private static TimestampText split(Row row, Column column, boolean mayBeTimeAlone) {
    String cell = row.require(column);
    if (mayBeTimeAlone && cell.length() <= 2 && cell.matches("\\d+")) {
      return TimestampText.of(cell + ":00");
    }
    boolean packed = mayBeTimeAlone && cell.length() == 6 && cell.matches("\\d+");
    return TimestampText.of(packed ? cell.replaceAll("(..)(..)(..)", "$1:$2:$3") : cell);
  }

  private static LocalTime time(Row row, Column column, TimestampText parts) {
    return parts
        .time()
        .orElseThrow(() -> new BadRowException(column, "has no time of day", row.get(column)));
  }
}
