package dev.tandem.cli;

import com.google.common.base.CharMatcher;
import com.google.common.base.Preconditions;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Rows of text under headings. {@link #toString} lays them out for a terminal. */
public final class Table {
  private static final Pattern FIGURE = Pattern.compile("-?|-?\\d[-+\\d.,:%/ ()]*[a-z]{0,3}");

  private final List<String> headings;
  private final List<List<String>> rows = new ArrayList<>();

  public Table(String... headings) {
    this(List.of(headings));
  }

  public Table(List<String> headings) {
    this.headings = List.copyOf(headings);
  }

  /** Adds a row, with one cell for each heading. */
  public void add(Object... cells) {
    Preconditions.checkArgument(cells.length == headings.size(), "one cell for each heading");
    rows.add(Stream.of(cells).map(String::valueOf).toList());
  }

  public List<String> headings() {
    return headings;
  }

  public List<List<String>> rows() {
    return List.copyOf(rows);
  }

  /** Whether a column holds only figures, which line up on the right. */
  public boolean isNumeric(int column) {
    return rows.stream().allMatch(row -> FIGURE.matcher(row.get(column)).matches());
  }

  /** The headings and the rows, each on a line that ends with a line separator. */
  @Override
  public String toString() {
    List<List<String>> lines = Stream.concat(Stream.of(headings), rows.stream()).toList();
    StringBuilder format = new StringBuilder();
    for (int i = 0; i < headings.size(); i++) {
      int column = i;
      int width = lines.stream().mapToInt(line -> line.get(column).length()).reduce(1, Math::max);
      format.append(isNumeric(column) ? "%" : "%-").append(width).append("s  ");
    }
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      // Names come from files and from other people's calls, and must not steer the terminal.
      String plain =
          CharMatcher.javaIsoControl()
              .replaceFrom(format.toString().formatted(line.toArray()), ' ');
      text.append(plain.stripTrailing()).append(System.lineSeparator());
    }
    return text.toString();
  }
}
