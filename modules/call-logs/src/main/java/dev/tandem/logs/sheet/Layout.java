package dev.tandem.logs.sheet;

import com.google.common.base.CharMatcher;
import dev.tandem.api.Name;
import dev.tandem.files.UserError;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Where the table is in a grid, judged by the first rows.
 *
 * @param matches how many of the expected headings the header has
 * @param usualWidth of the middle row, when they are sorted by width
 * @param widest the most cells in one row
 * @param isTidy whether it has several columns, and no quote is misplaced as by a wrong separator
 */
record Layout(
    Grid grid, Optional<Row> header, long matches, int usualWidth, int widest, boolean isTidy) {
  static final int HEADER_WITHIN_ROWS = 100;

  private static final CharMatcher WORD_BREAKS =
      CharMatcher.whitespace().or(CharMatcher.anyOf("_-#")).precomputed();
  private static final CharMatcher QUOTE = CharMatcher.is('"');
  private static final Pattern NUMBER = Pattern.compile("[-+$€£]?\\d[\\d.,' ]*+%?");
  private static final Pattern DATE = // 16/03/26, 16-Mar-26, 16 March 2026, March 16, 2026, 2026年
      Pattern.compile(
          "\\d([-/.])[\\p{L}\\d]{1,9}\\.?\\1\\d\\d|\\d \\p{L}{3,9} \\d{4}|\\p{L}{3} \\d\\d?, \\d{4}|\\d{4}[年년]");
  private static final Pattern TIME = // 9:00:00, 9:00, 20260316T0900, Unix time
      Pattern.compile("\\d:\\d\\d:\\d\\d|(^|\\d{4}.{1,5})\\d?\\d:\\d\\d|^\\d{8}T?\\d");

  /** The reading of a source that shows the most of these headings. */
  static Layout find(Source source, Collection<String> headings) {
    // A column that is asked for by its number must not make a header of a row that holds it.
    Set<String> expected =
        headings.stream()
            .filter(heading -> !NUMBER.matcher(heading).matches())
            .map(Layout::key)
            .filter(key -> !key.isEmpty())
            .collect(Collectors.toSet());
    return source
        .layout(expected)
        .orElseThrow(() -> new UserError(source.name() + " has no rows that can be read"));
  }

  /**
   * Finds the header among the first rows of a grid: the row with the most expected headings, and
   * then the widest. One with a single heading or none must be about as wide as the table, and one
   * with none must come before the data.
   */
  static Optional<Layout> of(Grid grid, List<Row> rows, Set<String> expected) {
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    int usualWidth = rows.stream().mapToInt(Row::width).sorted().toArray()[rows.size() / 2];
    int widest = rows.stream().mapToInt(row -> row.cells().size()).max().orElseThrow();
    Optional<Row> header = Optional.empty();
    long mostMatches = 0;
    int dataRows = 0;
    // With the wrong separator, the lines of a quoted text look like rows.
    boolean inQuotes = false;
    for (Row row : rows) {
      long matches =
          row.cells().stream().map(Layout::key).distinct().filter(expected::contains).count();
      boolean wide = 2 * row.width() > usualWidth;
      if (isData(row, matches)) {
        dataRows += row.width() >= usualWidth ? 1 : 0;
      } else if (matches > 1 || (wide && !inQuotes && (matches > 0 || dataRows < 2))) {
        int widthToBeat = header.map(Row::width).orElse(0);
        if (matches > mostMatches || (matches == mostMatches && row.width() > widthToBeat)) {
          header = Optional.of(row);
          mostMatches = matches;
        }
      }
      inQuotes ^= row.cells().stream().mapToInt(QUOTE::countIn).sum() % 2 == 1;
    }
    boolean tidy = usualWidth > 1 && rows.stream().allMatch(row -> row.misquoted().isEmpty());
    return Optional.of(new Layout(grid, header, mostMatches, usualWidth, widest, tidy));
  }

  /** What is the same in every spelling of a heading. */
  static String key(String heading) {
    return WORD_BREAKS.removeFrom(Name.of(PlainSpelling.of(Row.clean(heading))).key());
  }

  /** Whether there is a header, and it is more than a title. */
  boolean hasHeadings() {
    return header.filter(row -> row.width() > 1).isPresent();
  }

  Layout withoutHeader() {
    return new Layout(grid, Optional.empty(), 0, usualWidth, widest, isTidy);
  }

  /** Data may hold a heading by chance, as Asterisk's does when a call ends in "Queue". */
  private static boolean isData(Row row, long matches) {
    List<String> cells =
        row.cells().stream()
            .map(cell -> PlainSpelling.of(Row.clean(cell)))
            .filter(cell -> !cell.isEmpty())
            .toList();
    long dates = cells.stream().filter(Layout::isDateOrTime).count();
    long numbers = cells.stream().filter(NUMBER.asMatchPredicate()).count();
    return (dates > 0 || 2 * numbers >= cells.size()) && matches <= Math.max(dates, numbers);
  }

  /** A heading may have such digits among its words, as "Fixed in release 1.2.10" has. */
  private static boolean isDateOrTime(String cell) {
    long digits = cell.chars().filter(Character::isDigit).count();
    return 3 * digits >= cell.chars().filter(Character::isLetter).count()
        && (DATE.matcher(cell).find() || TIME.matcher(cell).find());
  }
}
