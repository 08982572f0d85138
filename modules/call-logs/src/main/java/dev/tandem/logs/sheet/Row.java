package dev.tandem.logs.sheet;

import com.google.common.base.CharMatcher;
import dev.tandem.files.UserError;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.ReadingStopped;
import dev.tandem.logs.problem.Remedy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A row of a {@link Sheet}.
 *
 * @param line where it starts, counted from 1
 * @param misquoted the indexes of the cells whose quotes break the rules
 */
public record Row(String file, long line, List<String> cells, List<Integer> misquoted) {
  private static final CharMatcher PADDING =
      CharMatcher.whitespace().or(CharMatcher.anyOf("\u200B\u200E\u200F")).precomputed();

  public Row(String file, long line, List<String> cells) {
    this(file, line, cells, List.of());
  }

  /** A cell without its padding. It is empty if the row stops short of the column. */
  public String get(Column column) {
    String cell = peek(column);
    if (cell.indexOf('\n') >= 0) {
      // Two stray quotes swallow the rows between them, and nobody can tell which those were.
      throw error("%s runs over several lines; is a quote left open?".formatted(column.heading()));
    }
    if (misquoted.contains(column.index()) && CharMatcher.is('"').countIn(cell) % 2 == 1) {
      throw error("a quote is left open or misplaced in " + column.heading());
    }
    return cell;
  }

  /** A cell without its padding, even if it runs over several lines. */
  public String peek(Column column) {
    return column.index() < cells.size() ? clean(cells.get(column.index())) : "";
  }

  /** A cell that must not be empty. */
  public String require(Column column) {
    String cell = get(column);
    if (cell.isEmpty()) {
      throw new BadRowException(column, "is empty", "");
    }
    return cell;
  }

  /** An error that stops the reading at this row. */
  public UserError error(String problem) {
    return new UserError(file + ":" + line + ": " + problem);
  }

  /** Stops the reading at this row, until the user has said more. */
  public ReadingStopped stop(String problem, Remedy remedy) {
    return ReadingProblem.grave(file + ":" + line + ": " + problem, remedy).stop();
  }

  /** This row, with another value in one cell. */
  Row with(Column column, String cell) {
    List<String> changed = new ArrayList<>(cells);
    changed.addAll(Collections.nCopies(Math.max(0, column.index() + 1 - cells.size()), ""));
    changed.set(column.index(), cell);
    return new Row(file, line, changed, misquoted);
  }

  /** The cells up to the last one that holds anything. */
  int width() {
    int width = cells.size();
    while (width > 0 && PADDING.matchesAllOf(cells.get(width - 1))) {
      width--;
    }
    return width;
  }

  /** Also undoes {@code ="007"}, with which an export keeps a spreadsheet off a value. */
  static String clean(String cell) {
    String text = PADDING.trimFrom(cell).replace('\u00a0', ' ');
    boolean shielded = text.length() > 2 && text.startsWith("=\"") && text.endsWith("\"");
    return shielded ? text.substring(2, text.length() - 1) : text;
  }
}
