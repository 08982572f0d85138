package dev.tandem.logs.sheet;

import dev.tandem.files.UserError;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;

/**
 * A worksheet, read as rows of text. A row's line is its number in the spreadsheet.
 *
 * @param name what to call the workbook in a message
 */
record Worksheet(String name, Path file, int index, String title, boolean visible) implements Grid {
  static List<Worksheet> all(String name, Path file) {
    return guarded(
        name,
        () -> {
          try (ReadableWorkbook workbook = open(file)) {
            return workbook
                .getSheets()
                .map(
                    sheet ->
                        new Worksheet(
                            name,
                            file,
                            sheet.getIndex(),
                            Objects.requireNonNullElse(sheet.getName(), ""),
                            sheet.getVisibility() == SheetVisibility.VISIBLE))
                .toList();
          }
        });
  }

  String label() {
    return "'" + title + "'" + (visible ? "" : " (hidden)");
  }

  @Override
  public void scan(Predicate<Row> more) {
    try (ReadableWorkbook workbook = guarded(name, () -> open(file))) {
      CellText text = new CellText(workbook.isDate1904());
      Iterator<? extends Iterable<Cell>> rows =
          guarded(name, () -> workbook.getSheet(index).orElseThrow().openStream().iterator());
      while (guarded(name, rows::hasNext)) {
        Row row = guarded(name, () -> row(rows.next(), text));
        if (row.width() > 0 && !more.test(row)) {
          return;
        }
      }
    } catch (IOException e) {
      throw UserError.cannot("read", file, e);
    }
  }

  @Override
  public Optional<Character> separator() {
    return Optional.empty();
  }

  private Row row(Iterable<Cell> cells, CellText text) {
    List<String> texts = new ArrayList<>();
    long line = 0;
    long length = 0;
    for (Cell cell : cells) {
      String written = cell == null ? "" : text.of(cell);
      line = cell == null ? line : cell.getAddress().getRow() + 1L;
      length += written.length();
      texts.add(written);
      Optional<String> limit = SheetLimits.passed(written.length(), texts.size(), length);
      if (limit.isPresent()) {
        throw new Row(name, line, texts).error(limit.get());
      }
    }
    return new Row(name, line, Collections.unmodifiableList(texts));
  }

  private static ReadableWorkbook open(Path file) throws IOException {
    try {
      return new ReadableWorkbook(file.toFile(), new ReadingOptions(true, false));
    } catch (ExcelReaderException e) {
      // The library insists on styles when it is asked for formats, and a workbook need have none.
      if ("null not found".equals(e.getMessage())) {
        return new ReadableWorkbook(file.toFile());
      }
      throw e;
    }
  }

  /** The library answers what it does not expect with an exception of any type. */
  private static <T> T guarded(String name, Callable<T> step) {
    try {
      return step.call();
    } catch (UserError e) {
      throw e;
    } catch (Exception e) {
      throw new UserError(
          name
              + " is damaged, or is a kind of workbook that Tandem does not read, such as Strict Open XML;"
              + " open it in a spreadsheet and save it as an ordinary .xlsx or as CSV",
          e);
    }
  }
}
