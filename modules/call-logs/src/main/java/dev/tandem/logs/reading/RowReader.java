package dev.tandem.logs.reading;

import static dev.tandem.logs.log.LoggedCall.UNKNOWN;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import dev.tandem.api.Name;
import dev.tandem.logs.log.LeftOut;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.Remedy;
import dev.tandem.logs.sheet.BadRowException;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.DurationParser;
import dev.tandem.logs.sheet.NumberParser;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Sheet;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Reads the rows of one sheet, in that sheet's own spellings. */
final class RowReader {
  private static final long LONGEST = Duration.ofDays(365).toMillis();

  /** What exports write where no agent took the call. */
  private static final Pattern NOBODY =
      Pattern.compile("(?i)|-+|none|null|n/?a|no[ _-]?(server|agent|one|body)|unassigned|unknown");

  /** What exports write in place of a time or a duration: a word, zeroes, or -1. */
  private static final Pattern NO_VALUE = Pattern.compile("[0\\P{Nd}]*|-\\d+");

  private final Sheet sheet;
  private final LogColumns layout;
  private final LogFormat format;
  private final Map<LogField, Pattern> trims;
  private final Map<LogField, DurationParser> durations = new EnumMap<>(LogField.class);
  private final Set<ReadingProblem> statedUnits = new LinkedHashSet<>();
  private final NumberParser counts;
  private final TimestampParser timestamps;
  private final BotColumns botColumns;
  private final Map<String, Predicate<Row>> filters = new LinkedHashMap<>();
  private final Map<LogFormat.Mark, Predicate<Row>> marks = new EnumMap<>(LogFormat.Mark.class);
  private final Interner<Name> types = Interners.newStrongInterner();
  private final Interner<Name> agents = Interners.newStrongInterner();
  private int unreadableWaits;

  RowReader(Export export) {
    sheet = export.sheet();
    layout = export.layout();
    format = export.format();
    trims = export.vendor().map(Vendor::trims).orElse(Map.of());
    LogFormat.Spelling spelling = format.spelling();
    botColumns = new BotColumns(export);
    LogField[] timed = {
      LogField.HANDLE_SECONDS, LogField.TOTAL_HANDLE_SECONDS, LogField.WAIT_SECONDS
    };
    NumberParser numbers = new NumberParser(sheet, layout.of(timed), spelling.decimalMark());
    for (LogField field : timed) {
      layout
          .find(field)
          .ifPresent(cells -> durations.put(field, new DurationParser(numbers, unit(cells))));
    }
    counts = NumberParser.ofCounts(sheet, layout.of(LogField.COUNT), spelling.decimalMark());
    List<Column> dates =
        layout.of(LogField.ARRIVED_AT, LogField.DATE, LogField.START, LogField.END);
    timestamps = new TimestampParser(spelling.dates(sheet, dates), spelling);
    format.filters().forEach(filter -> filters.put("filtered by " + filter, test(filter)));
    format.marks().forEach((mark, filter) -> marks.put(mark, test(filter)));
  }

  /** Why a row is not wanted, if it is not. */
  Optional<String> filtered(Row row) {
    return filters.entrySet().stream()
        .filter(filter -> !filter.getValue().test(row))
        .map(Map.Entry::getKey)
        .findFirst()
        .or(
            () ->
                Optional.of("cancelled before anybody worked on it")
                    .filter(
                        unused ->
                            marks.getOrDefault(LogFormat.Mark.CANCELLED, any -> false).test(row)
                                && text(row, LogField.HANDLE_SECONDS).isEmpty()));
  }

  ReadRow read(Row row) {
    Optional<Column> date = layout.find(LogField.DATE).map(cells -> cells.in(row));
    ZonedDateTime arrival =
        timestamps.read(
            row, layout.get(LogField.ARRIVED_AT).in(row), date, format.assumptions().isDaily());
    Name type = type(row);
    LogFormat.Mark mark =
        marks.entrySet().stream()
            .filter(test -> test.getValue().test(row))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElse(null);
    double count = count(row);
    String agent = text(row, LogField.AGENT);
    boolean named = isSomebody(agent);

    boolean neverStarted =
        layout.has(LogField.START)
            && text(row, LogField.START).isEmpty()
            && !text(row, LogField.END).isEmpty();
    boolean abandoned = mark == LogFormat.Mark.ABANDONED || neverStarted;
    Optional<ZonedDateTime> start =
        abandoned ? Optional.empty() : start(row, arrival, mark != LogFormat.Mark.UNTIMED);
    long waited =
        waited(row, arrival, neverStarted ? Optional.of(after(arrival, row, LogField.END)) : start);
    abandoned |= waited != UNKNOWN && !named && isUnanswered(row);

    boolean byBot = mark == LogFormat.Mark.BY_BOT;
    boolean untimed = abandoned || byBot || mark == LogFormat.Mark.UNTIMED || count == 0;

    return new ReadRow(
        row.file(),
        row.line(),
        new LoggedCall(
            arrival.toInstant().toEpochMilli(),
            type,
            untimed ? UNKNOWN : handle(row, start, count),
            waited,
            abandoned,
            byBot,
            named && !abandoned && !byBot ? agents.intern(Name.of(agent)) : null,
            botColumns.score(row),
            botColumns.resolvedBy(row),
            botColumns.costs(row),
            botColumns.contents(row)),
        count,
        layout
            .find(LogField.ID)
            .map(cells -> format.hasOutcomes() ? cells.prose(row) : cells.key(row))
            .orElse(""),
        mark);
  }

  ZoneId zone() {
    return timestamps.zone();
  }

  /** What kind of fault a row has, for which it could not be read. */
  LeftOut.Fault fault(Row row, BadRowException problem) {
    List<Column> column = problem.column().stream().toList();
    String cell = problem.value();
    boolean ofArrival =
        !Collections.disjoint(column, layout.of(LogField.ARRIVED_AT, LogField.DATE));
    if (sheet.isHeader(row) || (ofArrival && isRemark(row))) {
      return LeftOut.Fault.NONE;
    } else if (ofArrival && cell.isEmpty()) {
      return LeftOut.Fault.NO_TIME;
    } else if (column.equals(layout.of(LogField.ARRIVED_AT))
        && !format.assumptions().isDaily()
        && Guesses.Look.DAY.test(cell)) {
      return LeftOut.Fault.DATE_ALONE;
    } else if (column.isEmpty() || !NO_VALUE.matcher(cell).matches()) {
      return LeftOut.Fault.MISSPELLED;
    }
    List<Column> work =
        layout.of(
            LogField.HANDLE_SECONDS, LogField.TOTAL_HANDLE_SECONDS, LogField.START, LogField.END);
    return work.containsAll(column) ? LeftOut.Fault.NO_WORK : LeftOut.Fault.BLANK;
  }

  /** A total, a subheading or a footer. */
  private boolean isRemark(Row row) {
    List<String> cells =
        sheet.columns().stream().map(row::peek).filter(cell -> !cell.isEmpty()).toList();
    return cells.stream().anyMatch(Intervals.TOTAL.asMatchPredicate())
        || (cells.size() <= (sheet.columns().size() > 3 ? 2 : 1)
            && row.peek(sheet.columns().get(0)).matches("\\D[^;\t|]*"));
  }

  static boolean isSomebody(String agent) {
    return !NOBODY.matcher(agent).matches();
  }

  List<ReadingProblem> notes() {
    List<ReadingProblem> notes = new ArrayList<>();
    botColumns.notes().forEach(note -> notes.add(ReadingProblem.warning(note)));
    notes.addAll(statedUnits);
    if (durations.values().stream().anyMatch(DurationParser::assumedMinutes)) {
      notes.add(
          ReadingProblem.warning(
              "Durations such as 3:05 were read as minutes and seconds, but may be hours and minutes.",
              Remedy.Kind.DURATION_UNIT.of("hours")));
    }
    if (timestamps.hasSeveralOffsets()) {
      notes.add(
          ReadingProblem.warning(
              "The log has several offsets. Hours and shifts go by %s, which may not be local time."
                  .formatted(timestamps.zone()),
              Remedy.Kind.ZONE.of()));
    }
    if (unreadableWaits > 0) {
      notes.add(
          ReadingProblem.warning(
              "Recorded waits that could not be read: %s. Those rows are used without one."
                  .formatted(unreadableWaits)));
    }
    return notes;
  }

  private Name type(Row row) {
    if (!layout.has(LogField.TYPE)) {
      return format.assumptions().type();
    }
    return types.intern(layout.get(LogField.TYPE).in(row).name(text(row, LogField.TYPE)));
  }

  /** Reports leave the cell blank where there were no calls. */
  private double count(Row row) {
    if (!layout.has(LogField.COUNT)) {
      return 1;
    }
    Column column = layout.get(LogField.COUNT).in(row);
    double count = row.get(column).isEmpty() ? 0 : counts.read(row, column);
    if (count < 0 || row.get(column).contains("%")) {
      throw new BadRowException(column, "is not a number of calls", row.get(column));
    }
    return count;
  }

  /** When the work began. It may be left empty unless the work is timed from it. */
  private Optional<ZonedDateTime> start(Row row, ZonedDateTime arrival, boolean timed) {
    boolean needed =
        timed && layout.has(LogField.START) && spans() && !mayLackWork(row, LogField.START);
    return needed || !text(row, LogField.START).isEmpty()
        ? Optional.of(after(arrival, row, LogField.START))
        : Optional.empty();
  }

  /** A log with one column for the arrival and the start says nothing of the wait. */
  private long waited(Row row, ZonedDateTime arrival, Optional<ZonedDateTime> until) {
    if (layout.has(LogField.WAIT_SECONDS)) {
      return recordedWait(row, layout.get(LogField.WAIT_SECONDS));
    }
    return until.isEmpty() || layout.get(LogField.START).equals(layout.get(LogField.ARRIVED_AT))
        ? UNKNOWN
        : Math.max(0, between(arrival, until.get()));
  }

  /** Unless it is told which calls were abandoned, it takes those that brought no work. */
  private boolean isUnanswered(Row row) {
    return !marks.containsKey(LogFormat.Mark.ABANDONED)
        && !layout.has(LogField.COUNT)
        && layout.has(LogField.HANDLE_SECONDS)
        && (!isSomebody(text(row, LogField.HANDLE_SECONDS))
            || millis(row, LogField.HANDLE_SECONDS) == 0);
  }

  private long handle(Row row, Optional<ZonedDateTime> start, double count) {
    if (format.hasEvents() || format.assumptions().handleTime().isPresent()) {
      return UNKNOWN;
    }
    LogField field =
        spans()
            ? LogField.END
            : layout.has(LogField.HANDLE_SECONDS)
                ? LogField.HANDLE_SECONDS
                : LogField.TOTAL_HANDLE_SECONDS;
    if (mayLackWork(row, field)) {
      return UNKNOWN;
    }
    long millis =
        spans()
            ? between(start.orElseThrow(), after(start.orElseThrow(), row, field))
            : millis(row, field);
    long each = field == LogField.TOTAL_HANDLE_SECONDS ? Math.round(millis / count) : millis;
    if (millis < 0 || each > LONGEST) {
      throw new BadRowException(
          layout.get(field).in(row),
          "gives a handle time that is negative or over a year",
          layout.get(field).get(row));
    }
    return each;
  }

  /** Whether a cell is empty where other rows, or an assumption, can make up for that. */
  private boolean mayLackWork(Row row, LogField field) {
    return text(row, field).isEmpty()
        && (layout.has(LogField.ID)
            || layout.has(LogField.COUNT)
            || format.assumptions().handleTime().isPresent());
  }

  /** Whether the work is the time from one column to another. */
  private boolean spans() {
    return layout.work().isEmpty();
  }

  /** A replay does not need the recorded wait, so a bad one does not cost the row. */
  private long recordedWait(Row row, Cells cells) {
    if (cells.get(row).isEmpty()) {
      return UNKNOWN;
    }
    try {
      long millis = millis(row, LogField.WAIT_SECONDS);
      if (millis >= 0 && millis <= LONGEST) {
        return millis;
      }
      unreadableWaits++;
    } catch (BadRowException e) {
      unreadableWaits++;
    }
    return UNKNOWN;
  }

  private long millis(Row row, LogField field) {
    return layout.get(field).millis(row, Objects.requireNonNull(durations.get(field)));
  }

  /** What a bare number counts: as the user or the vendor says, or else the heading. */
  private DurationParser.Unit unit(Cells cells) {
    Optional<DurationParser.Unit> given = format.spelling().durationUnit();
    Optional<DurationParser.Unit> stated = Guesses.unit(cells.columns().get(0));
    if (given.isEmpty() && stated.isPresent()) {
      statedUnits.add(
          ReadingProblem.warning(
              "Bare numbers in %s are read as %s, as its heading says, though it may be wrong."
                  .formatted(cells, stated.get().name().toLowerCase(Locale.ROOT)),
              Remedy.Kind.DURATION_UNIT.of()));
    }
    return given.or(() -> stated).orElse(DurationParser.Unit.SECONDS);
  }

  private ZonedDateTime after(ZonedDateTime earlier, Row row, LogField field) {
    return timestamps.readAfter(earlier, row, layout.get(field).in(row));
  }

  private String text(Row row, LogField field) {
    // A desk takes any id for an agent, even one of several lines.
    boolean prose = field == LogField.AGENT && format.hasOutcomes();
    String cell =
        layout.find(field).map(cells -> prose ? cells.prose(row) : cells.get(row)).orElse("");
    Pattern trim = trims.get(field);
    return trim == null ? cell : trim.matcher(cell).replaceFirst("");
  }

  private Predicate<Row> test(RowFilter filter) {
    List<Column> column = List.of(sheet.require(filter.heading()));
    boolean prose = layout.of(LogField.TEXT).containsAll(column);
    return filter.on(
        row -> prose ? row.peek(column.get(0)) : row.get(column.get(0)),
        new DurationParser(
            new NumberParser(sheet, column, format.spelling().decimalMark()),
            unit(new Cells(column, false))),
        format.spelling().dates(sheet, column));
  }

  private static long between(ZonedDateTime from, ZonedDateTime to) {
    return Duration.between(from, to).toMillis();
  }
}
