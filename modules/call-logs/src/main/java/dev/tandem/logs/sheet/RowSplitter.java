package dev.tandem.logs.sheet;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Splits text into rows and cells, as RFC 4180 says. Many systems do not double the quotes within a
 * cell, as in {@code ""Doe, J" <301>"}. CSV libraries refuse such a file or split the cell at its
 * comma. Here the cell is marked, and never runs past its line, so the others are read as usual.
 */
final class RowSplitter {
  private static final int NONE = -1;

  private final String name;
  private final Reader reader;
  private final char separator;
  private final char[] chunk = new char[16_384];
  private final StringBuilder text = new StringBuilder();
  private int position;
  private long line = 1;

  /** Every line of the text ends with a line feed alone. */
  RowSplitter(String name, Reader reader, char separator) {
    this.name = name;
    this.reader = reader;
    this.separator = separator;
  }

  boolean hasNext() throws IOException {
    if (position > text.length() / 2) {
      text.delete(0, position);
      position = 0;
    }
    return at(position) != NONE;
  }

  Row next() throws IOException {
    List<String> cells = new ArrayList<>();
    List<Integer> misquoted = new ArrayList<>();
    Row row = new Row(name, line++, Collections.unmodifiableList(cells), misquoted);
    long length = 0;
    int end;
    do {
      int open = pastSpaces(position);
      int close = at(open) == '"' ? properClose(open) : NONE;
      if (close != NONE) {
        String cell = text.substring(open + 1, close);
        line += cell.indexOf('\n') < 0 ? 0 : cell.chars().filter(c -> c == '\n').count();
        cells.add(cell.replace("\"\"", "\""));
      } else if (at(open) == '"') {
        misquoted.add(cells.size());
        close = likelyClose(open);
        if (close != NONE) {
          cells.add(text.substring(open + 1, close));
        }
      }
      end = close == NONE ? position : close;
      while (!endsCell(end) && end - position <= 2 * SheetLimits.CELL_CHARACTERS) {
        end++;
      }
      if (close == NONE) {
        cells.add(text.substring(position, end));
      }
      int size = cells.get(cells.size() - 1).length();
      length += size;
      Optional<String> limit = SheetLimits.passed(size, cells.size(), length);
      if (limit.isPresent()) {
        throw row.error(limit.get() + "; is a quote left open, or are line ends missing?");
      }
      position = Math.min(end + 1, text.length());
    } while (at(end) == separator);
    return row;
  }

  /** The quote that ends a cell in which all others are doubled. */
  private int properClose(int open) throws IOException {
    for (int i = open + 1; at(i) != NONE && i - open <= SheetLimits.CELL_CHARACTERS + 1; i++) {
      if (at(i) == '"' && at(++i) != '"') {
        return endsCell(pastSpaces(i)) ? i - 1 : NONE;
      }
    }
    return NONE;
  }

  /**
   * A quote that comes before a separator, on this line and before the next quoted cell: the first
   * with whole pairs of quotes before it, or else the first.
   */
  private int likelyClose(int open) throws IOException {
    int first = NONE;
    int quotes = 0;
    for (int i = open + 1; at(i) != NONE && at(i) != '\n'; i++) {
      if (i - open > SheetLimits.CELL_CHARACTERS || (at(i) == separator && at(i + 1) == '"')) {
        break;
      }
      if (at(i) == '"' && endsCell(pastSpaces(i + 1))) {
        if (quotes % 2 == 0) {
          return i;
        }
        first = first == NONE ? i : first;
      }
      quotes += at(i) == '"' ? 1 : 0;
    }
    return first;
  }

  private int pastSpaces(int from) throws IOException {
    int i = from;
    while ((at(i) == ' ' || at(i) == '\t') && !endsCell(i) && i - from < chunk.length) {
      i++;
    }
    return i;
  }

  private boolean endsCell(int index) throws IOException {
    int c = at(index);
    return c == separator || c == '\n' || c == NONE;
  }

  private int at(int index) throws IOException {
    while (index >= text.length()) {
      int count = reader.read(chunk);
      if (count < 0) {
        return NONE;
      }
      text.append(chunk, 0, count);
    }
    return text.charAt(index);
  }
}
