package dev.tandem.logs.sheet;

import com.google.common.primitives.Ints;
import dev.tandem.files.UserError;
import dev.tandem.logs.problem.ReadingProblem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A table. Its separator or worksheet and its header row are whichever show the most of the
 * expected headings, so titles and notes above the header do no harm.
 */
public final class Sheet {
  private final Source source;
  private final Layout layout;
  private final List<Column> columns = new ArrayList<>();
  private final List<String> keys = new ArrayList<>();
  private final int width;
  private final Map<Column, Function<Row, String>> added = new LinkedHashMap<>();
  private final List<Column> filledDown = new ArrayList<>();

  /** The columns that share a heading which was asked for, and whether they are known to differ. */
  private final Map<List<Column>, Boolean> repeated = new LinkedHashMap<>();

  private Sheet(Source source, Layout layout, List<String> names) {
    this.source = source;
    this.layout = layout;
    List<String> headings = layout.header().map(Row::cells).orElse(names);
    width = Math.max(headings.size(), hasHeader() ? 0 : layout.widest());
    for (int i = 0; i < width; i++) {
      add(i < headings.size() ? Row.clean(headings.get(i)) : String.valueOf(i + 1));
    }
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

  /** The file's own. */
  public List<Column> columns() {
    return List.copyOf(columns.subList(0, width));
  }

  /** Adds a column whose cells are made from the others of their row. */
  public Column addColumn(String heading, Function<Row, String> cell) {
    Column column = add(heading);
    added.put(column, cell);
    return column;
  }

  /** From now on, an empty cell of this column repeats the one above. */
  public void fillDown(Column column) {
    filledDown.add(column);
  }

  private Column add(String heading) {
    columns.add(new Column(columns.size(), heading));
    keys.add(Layout.key(heading));
    return columns.get(columns.size() - 1);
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
        columns().stream().map(Column::heading).filter(heading -> !heading.isEmpty()).toList());
  }

  /** The source's notes, and one for each choice among columns that share a heading and differ. */
  public List<ReadingProblem> notes() {
    repeated.replaceAll((alike, differ) -> differ || differ(alike));
    List<ReadingProblem> notes = new ArrayList<>(source.notes());
    repeated.forEach(
        (alike, differ) -> {
          if (differ) {
            notes.add(
                ReadingProblem.warning(
                    "Columns %s of %s are each headed %s. The first is used; give a column's number in place of the heading to choose another."
                        .formatted(
                            alike.stream()
                                .map(column -> String.valueOf(column.index() + 1))
                                .collect(Collectors.joining(", ")),
                            source.name(),
                            alike.get(0).heading())));
          }
        });
    return List.copyOf(notes);
  }

  /** The first {@code n} rows of data, or fewer if they are huge. */
  public List<Row> sample(int n) {
    RowSample first = new RowSample(n);
    scan(first::add, (row, problem) -> {});
    return first.rows();
  }

  /** Reads each row that is not blank, and hands those that prove unreadable to {@code reject}. */
  public void forEach(Consumer<Row> read, BiConsumer<Row, BadRowException> reject) {
    scan(
        row -> {
          read.accept(row);
          return true;
        },
        reject);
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

  /** Whether a row is the header again, as on each page of a report. */
  public boolean isHeader(Row row) {
    return layout.header().filter(header -> header.cells().equals(row.cells())).isPresent();
  }

  boolean isSeparatedBy(char separator) {
    return layout.grid().separator().equals(Optional.of(separator));
  }

  private void scan(Predicate<Row> more, BiConsumer<Row, BadRowException> reject) {
    long headerLine = layout.header().map(Row::line).orElse(0L);
    Map<Column, String> above = new HashMap<>();
    layout
        .grid()
        .scan(
            row -> {
              try {
                return row.line() <= headerLine || more.test(completed(row, above));
              } catch (BadRowException problem) {
                reject.accept(row, problem);
                return true;
              }
            });
  }

  private Row completed(Row written, Map<Column, String> above) {
    // In text, a stray separator has moved the cells after it. In a worksheet, nothing moves.
    if (hasHeader() && written.width() > width && layout.grid().separator().isPresent()) {
      throw new BadRowException("there are more cells than headings", "");
    } else if (isHeader(written)) {
      throw new BadRowException("the header is repeated", "");
    }
    Row row = written;
    for (Column column : filledDown) {
      String cell = row.peek(column);
      row = row.with(column, above.merge(column, cell, (last, own) -> own.isEmpty() ? last : own));
    }
    for (Map.Entry<Column, Function<Row, String>> column : added.entrySet()) {
      row = row.with(column.getKey(), column.getValue().apply(row));
    }
    return row;
  }

  private Optional<Column> numbered(String text) {
    return Optional.ofNullable(Ints.tryParse(text.strip()))
        .filter(number -> number >= 1 && number <= width)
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
        },
        (row, problem) -> {});
    return !unlike.isEmpty();
  }
}
