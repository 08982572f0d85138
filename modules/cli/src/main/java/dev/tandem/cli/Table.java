package dev.tandem.cli;

import com.google.common.base.Preconditions;
import dev.tandem.files.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rows of text under headings. {@link #toString} lays them out for a terminal. */
public final class Table {
  private static final Pattern FIGURE =
      Pattern.compile("-?|[-<>]?(\\p{Lu}{0,2}\\p{Sc}|\\p{Lu}{3} )?\\d[-+\\d.,:%/ ()]*[a-z]{0,3}");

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
    List<List<String>> cells = Stream.concat(Stream.of(headings), rows.stream()).toList();
    List<StringBuilder> lines = cells.stream().map(row -> new StringBuilder()).toList();
    for (int i = 0; i < headings.size(); i++) {
      int column = i;
      // Names come from files and from other people's calls, and must not steer the terminal.
      List<String> plain = cells.stream().map(row -> Printable.of(row.get(column))).toList();
      int width = plain.stream().mapToInt(DisplayWidth::of).reduce(1, Math::max);
      boolean right = isNumeric(column);
      for (int line = 0; line < lines.size(); line++) {
        String cell = plain.get(line);
        String padding = DisplayWidth.padding(cell, width);
        lines.get(line).append(right ? padding + cell : cell + padding).append("  ");
      }
    }
    return lines.stream()
        .map(line -> line.toString().stripTrailing() + System.lineSeparator())
        .collect(Collectors.joining());
  }
}
