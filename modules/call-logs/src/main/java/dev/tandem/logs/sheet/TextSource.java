package dev.tandem.logs.sheet;

import com.google.common.io.ByteSource;
import dev.tandem.files.EncodedText;
import dev.tandem.files.UserError;
import dev.tandem.logs.problem.Remedy;
import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** A table in text, with commas, semicolons, tabs or bars between its cells. */
final class TextSource extends Source {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final Pattern JSON = Pattern.compile("[\\s\\[]*+(\\{\\s*+[\"}]|(?<=\\[)[\"\\]])");
  private static final Pattern WEB_PAGE =
      Pattern.compile(
          "(?is)\\s*+(mime-version:|(<[!?].*)?<(!doctype html|html|head|meta|style|body|div|table)\\b)");
  private static final Pattern XML = Pattern.compile("\\s*+<\\?xml");

  private final EncodedText text;

  TextSource(String name, ByteSource bytes, Optional<Charset> encoding) throws IOException {
    super(name);
    text = EncodedText.detect(name, bytes, encoding);
    refuseMarkup();
    if (text.guessedCodePage()) {
      note(
          name + " is not Unicode and was read as windows-1252, so names may look wrong.",
          Remedy.Kind.ENCODING.of());
    }
  }

  @Override
  Optional<Layout> layout(Set<String> expected) {
    List<Layout> layouts = new ArrayList<>();
    List<UserError> failures = new ArrayList<>();
    for (char separator : SEPARATORS) {
      Grid grid = new SeparatedText(name(), text, separator);
      RowSample first = new RowSample(Layout.HEADER_WITHIN_ROWS);
      try {
        grid.scan(first::add);
      } catch (UserError e) {
        // With the wrong separator, a cell may be too long. With the right one, the reading says
        // so.
        failures.add(e);
      }
      Layout.of(grid, first.rows(), expected).ifPresent(layouts::add);
    }
    Optional<Layout> best =
        layouts.stream()
            .max(
                Comparator.comparingLong(Layout::matches)
                    .thenComparing(Layout::hasHeadings)
                    .thenComparing(Layout::isTidy)
                    .thenComparingInt(Layout::usualWidth));
    if (!failures.isEmpty() && best.filter(layout -> layout.widest() > 1).isEmpty()) {
      throw failures.get(0);
    }
    return best;
  }

  /** Many a system's "export to Excel" is one of these under another name. */
  private void refuseMarkup() throws IOException {
    CharBuffer start = CharBuffer.allocate(1024);
    try (Reader reader = text.open()) {
      var unused = reader.read(start);
    }
    start.flip();
    if (JSON.matcher(start).lookingAt()) {
      throw new UserError(name() + " is JSON, not a table; export it again as CSV");
    }
    boolean page = WEB_PAGE.matcher(start).lookingAt() && !start.toString().contains("<Workbook");
    if (page || XML.matcher(start).lookingAt()) {
      throw new UserError(
          "%s is %s, whatever its name says; export it again as CSV, or open it in a spreadsheet and save it as .xlsx"
              .formatted(name(), page ? "a web page (HTML)" : "XML"));
    }
  }
}
