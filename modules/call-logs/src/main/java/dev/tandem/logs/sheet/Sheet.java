package dev.tandem.logs.sheet;

import com.google.common.primitives.Ints;
import dev.tandem.files.UserError;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A table. Its separator or worksheet and its header row are whichever show the most of the
 * expected headings, so titles and notes above the header do no harm.
 */
public final class Sheet {
  private final Source source;
  private final Layout layout;
  private final List<Column> columns;
  private final List<String> keys;

  /** The columns that share a heading which was asked for, and whether they are known to differ. */
  private final Map<List<Column>, Boolean> repeated = new LinkedHashMap<>();

  private Sheet(Source source, Layout layout, List<String> names) {
    this.source = source;
    this.layout = layout;
    List<String> headings = layout.header().map(Row::cells).orElse(names);
    this.columns =
        IntStream.range(0, Math.max(headings.size(), hasHeader() ? 0 : layout.widest()))
            .mapToObj(
                i ->
                    new Column(
                        i,
                        i < headings.size() ? Row.clean(headings.get(i)) : String.valueOf(i + 1)))
            .toList();
    this.keys = columns.stream().map(column -> Layout.key(column.heading())).toList();
  }

  /** Finds the table that has the most of these headings. A row of data is never its header. */
  public static Sheet find(Source source, Collection<String> expectedHeadings) {
    return new Sheet(source, Layout.find(source, expectedHeadings), List.of());
  }

  /** A table in which every row is data. */
  public static Sheet headerless(Source source) {
    return new Sheet(source, Layout.find(source, List.of()).withoutHeader(), List.of());
  }

  /** This table, which has no header, with names for its first columns. */
  public Sheet named(List<String> headings) {
    if (hasHeader()) {
      throw new IllegalStateException(source.name() + " has headings of its own");
    }
    return new Sheet(source, layout, headings);
  }

  public Source source() {
    return source;
  }

  /** Without one, the columns are headed by their numbers, and rows may differ in width. */
  public boolean hasHeader() {
    return layout.header().isPresent();
  }

  public List<Column> columns() {
    return columns;
  }

  /**
   * The first column with a heading, whatever its letter case, spaces, hyphens and underscores, or
   * else the column with that number, counted from 1.
   */
  public Optional<Column> column(String heading) {
    String key = Layout.key(heading);
    List<Column> alike = columns.stream().filter(c -> keys.get(c.index()).equals(key)).toList();
    List<Column> exact = alike.stream().filter(column -> column.heading().equals(heading)).toList();
    List<Column> found = exact.isEmpty() ? alike : exact;
    if (found.size() > 1) {
      repeated.putIfAbsent(found, false);
    }
    return found.stream().findFirst().or(() -> numbered(heading));
  }

  /**
   * A note on the headed columns other than these, for a small table whose every column matters.
   */
  public Optional<String> ignoring(Collection<Column> used) {
    List<String> others =
        columns.stream()
            .filter(column -> !used.contains(column) && !column.heading().isEmpty())
            .map(Column::heading)
            .toList();
    return others.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "In %s, %s ignored: %s."
                .formatted(
                    source.name(),
                    others.size() == 1 ? "this column is" : "these columns are",
                    NameList.of(others)));
  }

  /** A column that must be there. */
  public Column require(String heading) {
    return column(heading).orElseThrow(() -> lacks(heading, ""));
  }

  /** The error for a missing column, ending with {@code advice}. */
  public UserError lacks(String heading, String advice) {
    String problem =
        "no column %s%s %s%s".formatted(heading, hasHeader() ? " among:" : ":", headings(), advice);
    return layout
        .header()
        .map(header -> header.error(problem))
        .orElseGet(() -> new UserError(source.name() + ": " + problem));
  }

  /** The headings, for a message. It never shows data. */
  public String headings() {
    if (!hasHeader()) {
      return "there is no header, and the rows have %s column%s"
          .formatted(layout.widest(), layout.widest() == 1 ? "" : "s");
    }
    return NameList.of(
        columns.stream().map(Column::heading).filter(heading -> !heading.isEmpty()).toList());
  }

  /** The source's notes, and one for each choice among columns that share a heading and differ. */
  public List<String> notes() {
    repeated.replaceAll((alike, differ) -> differ || differ(alike));
    List<String> notes = new ArrayList<>(source.notes());
    repeated.forEach(
        (alike, differ) -> {
          if (differ) {
            notes.add(
                "Columns %s of %s are each headed %s. The first is used; give a column's number in place of the heading to choose another."
                    .formatted(
                        alike.stream()
                            .map(column -> String.valueOf(column.index() + 1))
                            .collect(Collectors.joining(", ")),
                        source.name(),
                        alike.get(0).heading()));
          }
        });
    return List.copyOf(notes);
  }

  /** The first {@code n} rows of data, or fewer if they are huge. */
  public List<Row> sample(int n) {
    RowSample first = new RowSample(n);
    scan(row -> misshapen(row).isPresent() || first.add(row));
    return first.rows();
  }

  /** Reads each row that is not blank, and hands those that prove unreadable to {@code reject}. */
  public void forEach(Consumer<Row> read, BiConsumer<Row, BadRowException> reject) {
    scan(
        row -> {
          try {
            Optional<String> problem = misshapen(row);
            if (problem.isPresent()) {
              throw new BadRowException(problem.get(), "");
            }
            read.accept(row);
          } catch (BadRowException problem) {
            reject.accept(row, problem);
          }
          return true;
        });
  }

  /** Reads each row, and stops at one that is unreadable. */
  public void forEach(Consumer<Row> read) {
    forEach(
        read,
        (row, problem) -> {
          throw row.error(String.valueOf(problem.getMessage()));
        });
  }

  /** Shows every cell of some columns to a caller that is working out how the file spells them. */
  void survey(Collection<Column> surveyed, Consumer<String> cell) {
    forEach(row -> surveyed.forEach(column -> cell.accept(row.peek(column))), (row, problem) -> {});
  }

  /** Spreadsheets separate with semicolons where the comma is the decimal mark. */
  boolean hintsAtDecimalComma() {
    return layout.grid().separator().equals(Optional.of(';'));
  }

  private void scan(Predicate<Row> more) {
    long headerLine = layout.header().map(Row::line).orElse(0L);
    layout.grid().scan(row -> row.line() <= headerLine || more.test(row));
  }

  private Optional<String> misshapen(Row row) {
    if (layout.header().isEmpty()) {
      return Optional.empty();
    }
    // In text, a stray separator has moved the cells after it. In a worksheet, nothing moves.
    if (row.width() > columns.size() && layout.grid().separator().isPresent()) {
      return Optional.of("there are more cells than headings");
    }
    return row.cells().equals(layout.header().get().cells())
        ? Optional.of("the header is repeated")
        : Optional.empty();
  }

  private Optional<Column> numbered(String text) {
    return Optional.ofNullable(Ints.tryParse(text.strip()))
        .filter(number -> number >= 1 && number <= columns.size())
        .map(number -> columns.get(number - 1));
  }

  private boolean differ(List<Column> alike) {
    List<Row> unlike = new ArrayList<>();
    scan(
        row -> {
          if (alike.stream().map(row::peek).distinct().count() > 1) {
            unlike.add(row);
          }
          return unlike.isEmpty();
        });
    return !unlike.isEmpty();
  }
}
