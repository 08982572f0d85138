package dev.tandem.logs.reading;

import com.google.common.collect.ImmutableMap;
import dev.tandem.logs.problem.Remedy;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.DurationParser;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Sheet;
import dev.tandem.logs.sheet.TimestampText;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the columns of a sheet seem to hold, by their headings and the first rows. A guess is only
 * ever put to the user, and never acted on, unless a heading states its unit.
 */
final class Guesses {
  private static final int ROWS = 5000;

  private static final Pattern NUMBER = Pattern.compile("\\d[\\d.,]*");
  private static final Pattern DATE =
      Pattern.compile(
          "\\d{6}|\\d{8}|\\d{1,4}[-./ ][\\p{L}\\d]{1,9}\\.?[-./ ]\\d{1,4}"
              + "|\\D*\\d\\d?\\.? \\p{L}\\D+\\d{4}\\D*|\\D+ \\d\\d?, \\d{4}");
  private static final Pattern LENGTH =
      Pattern.compile("(?i)\\d+:\\d\\d(:\\d\\d)?([.,]\\d+)?|(\\d+ ?[dhms]\\w* ?)+|PT.*");

  private static final ImmutableMap<DurationParser.Unit, String> UNITS =
      ImmutableMap.of(
          DurationParser.Unit.MILLISECONDS, "ms|msec|millis|milliseconds",
          DurationParser.Unit.MINUTES, "min|mins|minutes",
          DurationParser.Unit.HOURS, "hrs|hours",
          DurationParser.Unit.DAYS, "days");

  /** Ids that repeat on any desk. */
  private static final Pattern OF_OTHERS =
      Pattern.compile(
          "customer|caller|client|user|agent|phone|account|queue|group|parent|project|contact number|number of");

  /** What most cells of a column look like. A cell may look like several. */
  enum Look implements Predicate<String> {
    MOMENT(cell -> !NUMBER.matcher(cell).matches() && isTime(cell, true)),
    /** With the numbers that may be Unix times, which only a heading can confirm. */
    ANY_MOMENT(cell -> isTime(cell, true)),
    DAY(cell -> DATE.matcher(cell).matches()),
    /** A time in the first hour of the day is more likely a duration. */
    CLOCK(cell -> cell.contains(":") && !cell.matches("\\s*0+:.*") && isTime(cell, false)),
    TIME(cell -> ANY_MOMENT.test(cell) || CLOCK.test(cell)),
    AMOUNT(cell -> NUMBER.matcher(cell).matches()),
    DURATION(cell -> AMOUNT.test(cell) || LENGTH.matcher(cell).matches()),
    WORD(cell -> !DURATION.test(cell) && !TIME.test(cell)),
    ANYTHING(cell -> true);

    @SuppressWarnings("ImmutableEnumChecker") // They are pure functions.
    private final Predicate<String> test;

    Look(Predicate<String> test) {
      this.test = test;
    }

    @Override
    public boolean test(String cell) {
      return test.test(cell);
    }

    private static boolean isTime(String cell, boolean dated) {
      TimestampText parts = TimestampText.of(cell);
      return parts.time().isPresent() && parts.date().isEmpty() != dated;
    }
  }

  private final Export export;
  private final Sheet sheet;
  private final List<Row> rows;
  private final Set<Column> taken;

  Guesses(Export export) {
    this.export = export;
    sheet = export.sheet();
    rows = sheet.sample(ROWS);
    taken = new HashSet<>(export.layout().used());
  }

  /**
   * The first free column of some look whose heading has a word that starts as a pattern says,
   * trying the patterns in order. An empty one takes any heading.
   */
  Optional<Column> find(Look look, String... patterns) {
    return Stream.of(patterns)
        .map(pattern -> Pattern.compile("(?<![\\p{L}\\d])(" + pattern + ")"))
        .flatMap(
            pattern ->
                sheet.columns().stream().filter(column -> pattern.matcher(words(column)).find()))
        .filter(column -> !taken.contains(column) && looks(column, look))
        .findFirst();
  }

  /** The remedy that maps a field to a column or a sum of some, which are then no longer free. */
  Remedy take(LogField field, Column... columns) {
    Collections.addAll(taken, columns);
    return field.in(Stream.of(columns).map(this::name).collect(Collectors.joining("+")));
  }

  /** Another column of moments that differ between the rows of a ticket. */
  Optional<Column> timeOfEvent(Column id) {
    return free(Look.MOMENT)
        .filter(column -> distinct(List.of(id, column)) > distinct(List.of(id)))
        .max(Comparator.comparingLong(column -> distinct(List.of(id, column))));
  }

  /**
   * A column of types. One that is mostly empty says something else, such as why a call was lost.
   */
  Optional<Column> type() {
    return Stream.of(
            "queue|skill|campaign",
            "(ticket|issue|request|service) type|category|kind|topic|reason|portfolio|department|group",
            "type")
        .flatMap(headings -> find(Look.WORD, headings).stream())
        .filter(
            column ->
                2 * cells(column).count() > rows.size() && !words(column).contains("direction"))
        .findFirst();
  }

  /** The remedy that leaves out outgoing calls, if a column shows any. */
  Optional<Remedy> inboundOnly() {
    return mark(Remedy.Kind.WHERE, "direction|call type", "out(bound|going)?$")
        .map(remedy -> Remedy.Kind.WHERE.of(remedy.values().get(0).replaceFirst("=", "!=")));
  }

  /** The remedy that marks the callers who hung up, if a column shows any. */
  Optional<Remedy> abandoned() {
    Remedy.Kind kind = Remedy.Kind.ABANDONED;
    return mark(
            kind,
            "outcome|disposition|result|status",
            "aband|hang$|hung|missed|no answer|unanswered")
        .or(() -> mark(kind, "aband", "y|true"))
        .or(() -> mark(kind, "answered", "n|false"));
  }

  /** A column of agents. */
  Optional<Column> agent() {
    return find(
        Look.WORD,
        "agent|server|operator|assignee|assigned to|resource|technician|mitarbeiter|bearbeiter|conseiller|atendente|operador",
        "^user$");
  }

  /** The test of the rows that nobody seems to have taken. */
  Predicate<Row> unanswered() {
    Optional<RowFilter> mark =
        Optional.ofNullable(export.format().marks().get(LogFormat.Mark.ABANDONED))
            .or(() -> abandoned().map(remedy -> RowFilter.parse(remedy.values().get(0))))
            .filter(filter -> filter.operator().equals("="));
    Optional<Column> marked = mark.flatMap(filter -> sheet.column(filter.heading()));
    if (marked.isPresent()) {
      return mark.orElseThrow().onText(row -> row.peek(marked.get()));
    }
    Optional<Column> agent =
        export.layout().of(LogField.AGENT).stream().findFirst().or(this::agent);
    return row -> agent.filter(column -> !RowReader.isSomebody(row.peek(column))).isPresent();
  }

  /** The remedy for work that is unknown: a column that holds it, and only failing that a guess. */
  Remedy work() {

    return new WorkColumns(export, this)
        .likely()
        .map(column -> LogField.HANDLE_SECONDS.in(name(column)))
        .orElse(Remedy.Kind.HANDLE_TIME.of());
  }

  /** A free column that has a value in the rows that pass a test, and in hardly any others. */
  Optional<Column> filledOnlyIn(Look look, Predicate<Row> test) {
    return free(look)
        .filter(
            column ->
                Stream.of(test, test.negate())
                    .map(side -> rows.stream().filter(side).toList())
                    .allMatch(
                        side ->
                            side.stream()
                                    .filter(row -> row.peek(column).isEmpty() == test.test(row))
                                    .count()
                                <= side.size() / 50))
        .findFirst();
  }

  Stream<Column> free(Look look) {
    return sheet.columns().stream().filter(column -> isFree(column) && looks(column, look));
  }

  boolean isFree(Column column) {
    return !taken.contains(column);
  }

  List<Row> rows() {
    return rows;
  }

  static <T> boolean mostly(List<T> items, Predicate<T> test) {
    return items.stream().filter(test).count() * 2 > items.size();
  }

  /** A column of calls in an interval. */
  Optional<Column> count() {
    return find(
        Look.AMOUNT,
        "offer|volume|(received|incoming|inbound|queued)( (calls|contacts|tickets))?$",
        "(calls|contacts|tickets|chats|interactions|count|handled|answered)$",
        "(number|no|num|total) (of )?(calls|contacts|tickets)");
  }

  /** A column of tickets' ids, in which a tenth of the rows or more repeat an earlier one. */
  Optional<Column> repeatedId() {
    return find(
            Look.ANYTHING,
            "(case|ticket|incident|issue|request|call|conversation|contact|interaction|unique) ?(id|key|no|number|ref)$",
            "^(id|number|key|case|ticket|incident|reference|case concept name)$")
        .filter(column -> !OF_OTHERS.matcher(words(column)).find())
        .filter(column -> distinct(List.of(column)) < 0.9 * (double) cells(column).count());
  }

  /** The remedy that marks rows by those values of some column which match a pattern. */
  Optional<Remedy> mark(Remedy.Kind kind, String headings, String values) {
    Pattern wanted = Pattern.compile("(?i)\\b(" + values + ")");
    return find(Look.WORD, headings)
        .flatMap(
            column -> {
              List<String> matching =
                  cells(column).distinct().filter(wanted.asPredicate()).limit(5).toList();
              return matching.isEmpty()
                  ? Optional.empty()
                  : Optional.of(kind.of(name(column) + "=" + String.join("|", matching)));
            });
  }

  /** How many different values some columns have between them. */
  long distinct(List<Column> columns) {
    return rows.stream()
        .filter(row -> !row.peek(columns.get(0)).isEmpty())
        .map(row -> columns.stream().map(row::peek).toList())
        .distinct()
        .count();
  }

  /** The cells of a column that are not empty. */
  Stream<String> cells(Column column) {
    return rows.stream().map(row -> row.peek(column)).filter(cell -> !cell.isEmpty());
  }

  boolean looks(Column column, Look look) {
    return mostly(cells(column).limit(50).toList(), look);
  }

  /** The heading, or the number of a column that its heading would not find. */
  String name(Column column) {
    boolean plain =
        column.heading().matches("[^=!<>\\n]+")
            && sheet.columns().stream().filter(other -> words(other).equals(words(column))).count()
                == 1;
    return plain ? column.heading() : String.valueOf(column.index() + 1);
  }

  /** The unit that a heading states, if it is not seconds. */
  static Optional<DurationParser.Unit> unit(Column column) {
    String words = words(column);
    return UNITS.entrySet().stream()
        .filter(unit -> words.matches(".+ (%1$s)|.+ in (%1$s) .*".formatted(unit.getValue())))
        .filter(unit -> !words.matches(".*(after|business|office|of) hours"))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  static String words(Column column) {
    return column
        .heading()
        .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}\\p{N}]+", " ")
        .strip()
        .toLowerCase(Locale.ROOT);
  }
}
