package dev.tandem.logs.sheet;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import dev.tandem.files.EncodedText;
import dev.tandem.files.UserError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Text, read as rows with one separator. */
record SeparatedText(String name, EncodedText text, char delimiter) implements Grid {
  @Override
  public void scan(Predicate<Row> more) {
    RowBuilder builder = new RowBuilder();
    try (CsvReader<Row> rows =
        CsvReader.builder()
            .fieldSeparator(delimiter)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .allowUnclosedQuote(false)
            .trimWhitespacesAroundQuotes(true)
            .maxBufferSize(SheetLimits.CELL_CHARACTERS)
            .build(builder, text.open())) {
      for (Row row : rows) {
        if (row.width() > 0 && !more.test(row)) {
          return;
        }
      }
    } catch (CsvParseException e) {
      if (e.getCause() instanceof UserError known) {
        throw known;
      }
      throw builder.error(
          String.valueOf(e.getMessage()).contains("buffer size")
              ? SheetLimits.CELL_TOO_LONG + "; is a quote left open, or are line ends missing?"
              : "a quote is left open or misplaced");
    } catch (IOException | UncheckedIOException e) {
      throw new UserError("cannot read %s: %s".formatted(name, e.getMessage()), e);
    }
  }

  @Override
  public Optional<Character> separator() {
    return Optional.of(delimiter);
  }

  /** Unlike the library's own handlers, it can say on which line a failed row began. */
  private final class RowBuilder extends CsvCallbackHandler<Row> {
    private List<String> cells = new ArrayList<>();
    private long line;
    private long length;

    @Override
    protected void beginRecord(long startingLineNumber) {
      cells = new ArrayList<>(cells.size());
      line = startingLineNumber;
      length = 0;
    }

    @Override
    protected void addField(char[] buffer, int offset, int count, boolean quoted) {
      cells.add(count == 0 ? "" : new String(buffer, offset, count));
      length += count;
      Optional<String> limit = SheetLimits.passed(count, cells.size(), length);
      if (limit.isPresent()) {
        throw error(limit.get() + "; are line ends missing?");
      }
    }

    @Override
    protected void setComment(char[] buffer, int offset, int count) {}

    @Override
    protected void setEmpty() {}

    @Override
    protected RecordType getRecordType() {
      return cells.isEmpty() ? RecordType.EMPTY : RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
      return cells.size();
    }

    @Override
    protected Row buildRecord() {
      return new Row(name, line, Collections.unmodifiableList(cells));
    }

    UserError error(String problem) {
      return buildRecord().error(problem);
    }
  }
}
