package dev.tandem.logs.sheet;

import dev.tandem.files.EncodedText;
import dev.tandem.files.UserError;
import java.io.IOException;
import java.io.Reader;
import java.util.Optional;
import java.util.function.Predicate;

/** Text, read as rows with one separator. */
record SeparatedText(String name, EncodedText text, char delimiter) implements Grid {
  @Override
  public void scan(Predicate<Row> more) {
    try (Reader reader = text.open()) {
      RowSplitter rows = new RowSplitter(name, reader, delimiter);
      while (rows.hasNext()) {
        Row row = rows.next();
        if (row.width() > 0 && !more.test(row)) {
          return;
        }
      }
    } catch (IOException e) {
      throw new UserError("cannot read %s: %s".formatted(name, e.getMessage()), e);
    }
  }

  @Override
  public Optional<Character> separator() {
    return Optional.of(delimiter);
  }
}
