package dev.tandem.logs.reading;

import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.DurationParser;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Sheet;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A kind of export that needs no options. Wherever it names a column it may list several with bars,
 * of which a file need have only one.
 *
 * @param signature the headings by which it is known
 * @param positions its columns in order, if it may come with no header
 * @param tell a test that its rows pass, by which it is known then
 * @param trims what to cut from a field's cells
 * @param calendar the columns that give the desk's own, if there are any
 * @param isAsterisk whether its rows are {@link AsteriskRecords}
 * @param caution what its rows cannot show
 */
record Vendor(
    String name,
    List<String> signature,
    List<String> positions,
    Optional<RowFilter> tell,
    Map<LogField, String> columns,
    List<RowFilter> filters,
    Map<LogFormat.Mark, RowFilter> marks,
    DurationParser.Unit unit,
    Map<LogField, Pattern> trims,
    Optional<CalendarColumns> calendar,
    boolean isAsterisk,
    Optional<ReadingProblem> caution) {
  private static final int ROWS_TO_TELL = 1000;

  boolean made(Sheet sheet) {
    if (sheet.hasHeader()) {
      return signature.stream().noneMatch(headings -> present(sheet, headings).isEmpty());
    }
    if (tell.isEmpty()) {
      return false;
    }
    Column column = new Column(positions.indexOf(tell.get().heading()), tell.get().heading());
    List<String> words = Splitter.on('|').splitToList(tell.get().value());
    List<Row> rows = sheet.sample(ROWS_TO_TELL);
    return rows.stream().filter(row -> words.contains(row.peek(column))).count() * 2 > rows.size();
  }

  /** The sheet, with headings. */
  Sheet label(Sheet sheet) {
    return sheet.hasHeader()
        ? sheet
        : sheet.named(positions.subList(0, Math.min(positions.size(), sheet.columns().size())));
  }

  /** The user's format, with this filling in whatever it leaves unsaid. */
  LogFormat under(LogFormat given, Sheet sheet, List<ReadingProblem> problems) {
    Optional<AsteriskRecords> records =
        isAsterisk ? Optional.of(new AsteriskRecords(sheet)) : Optional.empty();
    records.ifPresent(AsteriskRecords::addIds);
    caution.ifPresent(problems::add);
    Map<LogField, String> mapped = new EnumMap<>(LogField.class);
    columns.forEach((field, headings) -> mapped.put(field, present(sheet, headings)));
    mapped.values().removeIf(String::isEmpty);
    if (given.maps(LogField.TIME) || given.maps(LogField.DATE)) {
      mapped.remove(LogField.ARRIVED_AT);
    }
    if (given.maps(LogField.END)) {
      mapped.remove(LogField.HANDLE_SECONDS);
    }
    mapped.putAll(given.columns());

    List<RowFilter> wanted = new ArrayList<>(given.filters());
    filters.stream()
        .filter(filter -> sheet.column(filter.heading()).isPresent())
        .filter(
            filter ->
                given.filters().stream()
                    .noneMatch(
                        own -> sheet.column(own.heading()).equals(sheet.column(filter.heading()))))
        .forEach(wanted::add);

    Map<LogFormat.Mark, RowFilter> marked = new EnumMap<>(LogFormat.Mark.class);
    marked.putAll(Maps.filterValues(marks, filter -> sheet.column(filter.heading()).isPresent()));
    marked.putAll(given.marks());
    return new LogFormat(
        mapped,
        given.details(),
        wanted,
        marked,
        given
            .spelling()
            .orElse(
                unit,
                () -> calendar.flatMap(stated -> stated.zone(sheet)),
                () -> records.flatMap(it -> it.zone(given.spelling(), problems))),
        given
            .assumptions()
            .orOpen(
                () ->
                    calendar
                        .map(stated -> stated.open(sheet, given.assumptions().calendars()))
                        .orElse(List.of())));
  }

  private static String present(Sheet sheet, String headings) {
    return Splitter.on('|')
        .splitToStream(headings)
        .filter(heading -> Cells.find(sheet, heading).isPresent())
        .collect(Collectors.joining("|"));
  }

  static Builder named(String name, String... signature) {
    return new Builder(name, List.of(signature));
  }

  /** Lets {@link Vendors} read as a table. */
  static final class Builder {
    private final String name;
    private final List<String> signature;
    private final Map<LogField, String> columns = new EnumMap<>(LogField.class);
    private final List<RowFilter> filters = new ArrayList<>();
    private final Map<LogFormat.Mark, RowFilter> marks = new EnumMap<>(LogFormat.Mark.class);
    private final Map<LogField, Pattern> trims = new EnumMap<>(LogField.class);
    private List<String> positions = List.of();
    private Optional<RowFilter> tell = Optional.empty();
    private Optional<CalendarColumns> calendar = Optional.empty();
    private DurationParser.Unit unit = DurationParser.Unit.SECONDS;

    private boolean isAsterisk;
    private Optional<ReadingProblem> caution = Optional.empty();

    private Builder(String name, List<String> signature) {
      this.name = name;
      this.signature = signature;
    }

    Builder orHeaderless(String headings, String filter) {
      positions = Splitter.on(' ').splitToList(headings);
      tell = Optional.of(RowFilter.parse(filter));
      return this;
    }

    Builder column(LogField field, String... headings) {
      columns.put(field, String.join("|", headings));
      return this;
    }

    Builder trim(LogField field, String regex) {
      trims.put(field, Pattern.compile(regex));
      return this;
    }

    Builder where(String filter) {
      filters.add(RowFilter.parse(filter));
      return this;
    }

    Builder mark(LogFormat.Mark mark, String filter) {
      marks.put(mark, RowFilter.parse(filter));
      return this;
    }

    Builder calendar(String zone, String hours) {
      calendar = Optional.of(new CalendarColumns(zone, hours));
      return this;
    }

    Builder inMilliseconds() {
      unit = DurationParser.Unit.MILLISECONDS;
      return this;
    }

    Builder ofAsterisk(ReadingProblem caution) {
      this.caution = Optional.of(caution);
      isAsterisk = true;
      return this;
    }

    Vendor build() {
      return new Vendor(
          name,
          signature,
          positions,
          tell,
          columns,
          filters,
          marks,
          unit,
          trims,
          calendar,
          isAsterisk,
          caution);
    }
  }
}
