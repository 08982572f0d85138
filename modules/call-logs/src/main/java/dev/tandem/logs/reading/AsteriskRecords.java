package dev.tandem.logs.reading;

import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.Remedy;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.DateParser;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Sheet;
import dev.tandem.logs.sheet.TimestampText;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What Asterisk's call detail records leave to the switch's configuration: ids, and the zone. */
final class AsteriskRecords {
  /** The heading of the column that {@link #addIds} makes. */
  static final String CALL = "channel's call";

  /** Perhaps the switch's name, then the Unix time at which the call began, and a serial number. */
  private static final Pattern UNIQUE_ID = Pattern.compile("(?:.*-)?(\\d{10})\\.\\d+");

  /** When a call began by its id, and by its row. A later leg's row is some minutes on. */
  private record Start(Instant real, LocalDateTime written) {
    long ahead() {
      return written.toEpochSecond(ZoneOffset.UTC) - real.getEpochSecond();
    }

    boolean isIn(ZoneId zone) {
      return Math.abs(ahead() - zone.getRules().getOffset(real).getTotalSeconds()) < 900;
    }
  }

  private final Sheet sheet;
  private final List<Column> ids;
  private final Optional<Column> start;

  AsteriskRecords(Sheet sheet) {
    this.sheet = sheet;
    start = sheet.column("start").or(() -> sheet.column("calldate"));
    // After the 16th column each is optional, so with no header only its look shows which is an id.
    ids =
        sheet.hasHeader()
            ? sheet.column("uniqueid").stream().toList()
            : sheet.columns().stream().skip(16).toList();
  }

  /** A call that rings several phones has a row for each, all with the caller's channel. */
  void addIds() {
    Optional<Column> channel = sheet.column("channel");
    sheet.addColumn(
        CALL,
        row -> {
          String caller = channel.map(row::peek).orElse("");
          return id(row)
              .or(() -> start.map(row::peek).filter(time -> !caller.isEmpty()))
              .map(id -> id + " " + caller)
              .orElse("");
        });
  }

  /**
   * The zone of the times, if it is not the desk's. The sample configuration writes Master.csv in
   * UTC and many others in local time, and only the unique ids can show which.
   */
  Optional<ZoneId> zone(LogFormat.Spelling spelling, List<ReadingProblem> problems) {
    List<Row> rows = sheet.sample(1000);
    Column column = start.orElseThrow();
    if (rows.stream().anyMatch(row -> TimestampText.of(row.peek(column)).offset().isPresent())) {
      return Optional.empty();
    }
    DateParser dates = spelling.dates(sheet, List.of(column));
    List<Start> starts = rows.stream().flatMap(row -> start(row, column, dates).stream()).toList();
    boolean known = Guesses.mostly(starts, it -> Math.abs(it.ahead()) < 15 * 3600);
    boolean utc = Guesses.mostly(starts, it -> it.isIn(ZoneOffset.UTC));
    ZoneId desk = spelling.zone().orElse(null);
    Remedy inUtc = Remedy.Kind.LOG_ZONE.of("UTC");
    if (desk == null) {
      if (utc || !known) {
        problems.add(
            ReadingProblem.warning(
                "Hours and shifts go by the times as written, which %s in UTC. The desk may be in another zone."
                    .formatted(utc ? "are" : "may be"),
                inUtc,
                Remedy.Kind.ZONE.of()));
      }
    } else if (utc) {
      return Optional.of(ZoneOffset.UTC);
    } else if (known && !Guesses.mostly(starts, it -> it.isIn(desk))) {
      problems.add(
          ReadingProblem.grave(
              "Its unique ids show that its times are neither in UTC nor in %s.".formatted(desk),
              Remedy.Kind.LOG_ZONE.of()));
    } else if (!known && !desk.normalized().equals(ZoneOffset.UTC)) {
      problems.add(
          ReadingProblem.warning(
                  "Its times are taken to be in %s, but Asterisk's sample configuration writes UTC (usegmtime in cdr.conf), and the file does not show which."
                      .formatted(desk),
                  inUtc)
              // A database of records is usually in local time.
              .graveIf(!sheet.hasHeader()));
    }
    return Optional.empty();
  }

  private Optional<Start> start(Row row, Column column, DateParser dates) {
    TimestampText parts = TimestampText.of(row.peek(column));
    return id(row)
        .map(UNIQUE_ID::matcher)
        .filter(Matcher::matches)
        .map(id -> Instant.ofEpochSecond(Long.parseLong(id.group(1))))
        .flatMap(
            real ->
                dates
                    .parse(row, parts.date())
                    .flatMap(date -> parts.time().map(time -> new Start(real, date.atTime(time)))));
  }

  private Optional<String> id(Row row) {
    return ids.stream()
        .map(row::peek)
        .filter(id -> sheet.hasHeader() ? !id.isEmpty() : UNIQUE_ID.matcher(id).matches())
        .filter(id -> !id.equalsIgnoreCase("null") && !id.equals("\\N"))
        .findFirst();
  }
}
