package dev.tandem.logs.reading;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import dev.tandem.logs.reading.Guesses.Look;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.DurationParser;
import dev.tandem.logs.sheet.NumberParser;
import dev.tandem.logs.sheet.Row;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells the work from the other durations of a table. Headings may be in any language or mislead,
 * so the cells count too: a call that nobody took has a wait but no work, and a total is the sum of
 * other columns.
 */
final class WorkColumns {
  private static final String[] WORK = {
    "(avg|average|mean) handl|aht",
    "handl(e|ing)(?!d)|cct",
    "talk|in call|billsec|spent|worked|effort|ser(vice)? (time|length|sec|dur)"
  };
  private static final String WAIT =
      "(?<!requester )wait|asa|speed of answer|answer speed|time to answer|q(ueue)? (time|dur|sec)|time in queue";
  private static final Pattern NOT_WORK =
      Pattern.compile(
          "\\b(wait|queue|ring|ivr|vru|menu|hold|resol|elapsed|reply|respon|estimat|remain|espera|attente|attesa|warte|wacht|"
              + WAIT
              + "|(id|no|nr|number|code|ani|dnis|phone|ext|extension|zip|age|sla|cost|price|amount|score|count)\\b)");
  private static final Pattern OF_TIME =
      Pattern.compile(
          "time|length|\\bdur|\\b(se[ckg]|min)|dauer|zeit|tiempo|temp[so]|duur|tijd|czas|врем|длит|時間|时长|시간");

  /** The search for sums takes the cube of this. */
  private static final int MOST_IN_SUMS = 60;

  private final SetMultimap<Column, Column> parts = HashMultimap.create();
  private final Guesses guesses;
  private final List<Row> answered;
  private final List<Row> unanswered;
  private final List<Column> durations;
  private final DurationParser parser;

  WorkColumns(Export export, Guesses guesses) {
    this.guesses = guesses;
    // Only sizes are compared, so any decimal mark will do, and none must stop the reading.
    parser =
        new DurationParser(
            new NumberParser(
                export.sheet(), List.of(), Optional.of(NumberParser.DecimalMark.POINT)),
            DurationParser.Unit.SECONDS);
    durations =
        Stream.concat(
                guesses.free(Look.DURATION),
                export.layout().of(LogField.HANDLE_SECONDS, LogField.WAIT_SECONDS).stream())
            .filter(column -> DateParts.of(column).isEmpty())
            .toList();
    Predicate<Row> nobody = guesses.unanswered();
    answered = guesses.rows().stream().filter(nobody.negate()).toList();
    unanswered = answered.isEmpty() ? List.of() : guesses.rows().stream().filter(nobody).toList();
    findSums();
  }

  /** The column whose heading says that it is the work. */
  Optional<Column> named() {
    return guesses.find(Look.DURATION, WORK);
  }

  /** The columns that may be the work, of which the cells and headings favour none over another. */
  List<Column> candidates() {
    List<Column> some =
        durations.stream()
            .filter(guesses::isFree)
            .filter(column -> !NOT_WORK.matcher(Guesses.words(column)).find())
            .filter(column -> usual(column) > 0 && usual(column) < 1e8)
            .filter(column -> saysTime(column) || (usual(column) >= 10 && usual(column) < 1e5))
            .toList();
    some = preferring(some, this::isOnlyOfAnswered);
    some = preferring(some, this::saysTime);
    some = preferring(some, column -> !includesWait(column));
    return preferring(some, column -> Guesses.words(column).matches(".*\\bagent.*"));
  }

  /** The work, if a heading or the cells leave little doubt. */
  Optional<Column> likely() {
    return named().or(() -> only(candidates()).filter(this::saysTime));
  }

  /** The wait: by its heading, or as the one duration that callers who hung up have too. */
  Optional<Column> waited() {
    List<Column> ofAll =
        durations.stream()
            .filter(column -> guesses.isFree(column) && saysTime(column) && isOfUnanswered(column))
            .filter(column -> !parts.containsKey(column))
            .toList();
    return guesses
        .find(Look.DURATION, WAIT)
        .or(
            () ->
                only(ofAll).filter(column -> durations.stream().anyMatch(this::isOnlyOfAnswered)));
  }

  /** A column that is more like the work than one which calls that nobody took have too. */
  Optional<Column> betterThan(Column work) {
    boolean named = Guesses.words(work).matches(".*\\b(" + String.join("|", WORK) + ").*");
    return likely().filter(better -> !named && isOfUnanswered(work) && isOnlyOfAnswered(better));
  }

  /** The median over the calls that were taken. */
  double usual(Column column) {
    double[] sizes =
        answered.stream()
            .mapToDouble(row -> size(row, column))
            .filter(size -> size > 0)
            .limit(200)
            .sorted()
            .toArray();
    return sizes.length == 0 ? 0 : sizes[sizes.length / 2];
  }

  private boolean saysTime(Column column) {
    return OF_TIME.matcher(Guesses.words(column)).find()
        || !guesses.looks(column, Look.AMOUNT)
        || parts.containsValue(column);
  }

  private boolean isOfUnanswered(Column column) {
    return Guesses.mostly(unanswered, row -> size(row, column) > 0);
  }

  private boolean isOnlyOfAnswered(Column column) {
    return !unanswered.isEmpty()
        && !isOfUnanswered(column)
        && Guesses.mostly(answered, row -> size(row, column) > 0);
  }

  private boolean includesWait(Column total) {
    return parts.get(total).stream()
        .anyMatch(part -> isOfUnanswered(part) || NOT_WORK.matcher(Guesses.words(part)).find());
  }

  /** Finds the columns that are the sum of two others, but for rounding. */
  private void findSums() {
    Map<Column, double[]> sizes = new HashMap<>();
    for (Column column : durations.subList(0, Math.min(durations.size(), MOST_IN_SUMS))) {
      sizes.put(
          column, answered.stream().limit(20).mapToDouble(row -> size(row, column)).toArray());
    }
    sizes.forEach(
        (total, sum) ->
            sizes.forEach(
                (part, one) -> {
                  if (sizes.values().stream()
                      .anyMatch(other -> other != one && add(one, other, sum))) {
                    parts.put(total, part);
                  }
                }));
  }

  private static boolean add(double[] one, double[] other, double[] sum) {
    return IntStream.range(0, sum.length)
                .filter(
                    i -> one[i] > 1 && other[i] > 1 && Math.abs(one[i] + other[i] - sum[i]) <= 1)
                .count()
            * 2
        > sum.length;
  }

  private double size(Row row, Column column) {
    String cell = row.peek(column);
    return parser
        .quantity(row, cell.matches("\\d+,\\d\\d?") ? cell.replace(',', '.') : cell)
        .orElse(0);
  }

  private static List<Column> preferring(List<Column> columns, Predicate<Column> test) {
    List<Column> passing = columns.stream().filter(test).toList();
    return passing.isEmpty() ? columns : passing;
  }

  private static Optional<Column> only(List<Column> columns) {
    return columns.stream().findFirst().filter(column -> columns.size() == 1);
  }
}
