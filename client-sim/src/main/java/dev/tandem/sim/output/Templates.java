package dev.tandem.sim.output;

import com.samskivert.mustache.Mustache;
import dev.tandem.cli.Table;
import dev.tandem.pages.Look;
import dev.tandem.pages.Tone;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fills the Mustache templates in this package's resources. Text is escaped, and a name that is not
 * given is an error. Triple braces are only for a chart and for a {@link Table}, which come from
 * templates themselves.
 */
final class Templates {
  private static final Look LOOK = new Look(name -> Templates.class.getResourceAsStream(name));
  private static final Mustache.Compiler COMPILER =
      LOOK.templates().strictSections(true).withFormatter(Templates::format);

  private Templates() {}

  static String fill(String template, DataRecord data) {
    return COMPILER.loadTemplate(template).execute(data.values);
  }

  /** A template that goes in the frame {@code page}. */
  static String page(String template, DataRecord data) {
    return fill(template, data.with("style", LOOK.style("report.css")));
  }

  private static String format(Object value) {
    if (value instanceof Double coordinate) {
      return String.format(Locale.ROOT, "%.2f", coordinate);
    }
    return value instanceof Table table ? html(table) : value.toString();
  }

  private static String html(Table table) {
    List<Boolean> numeric =
        IntStream.range(0, table.headings().size()).mapToObj(table::isNumeric).toList();
    Function<List<String>, Stream<?>> cells =
        row ->
            IntStream.range(0, row.size())
                .mapToObj(
                    i ->
                        new DataRecord()
                            .with("text", row.get(i))
                            .with("heading", table.headings().get(i))
                            .with("figure", numeric.get(i))
                            .with("tone", tone(row.get(i))));
    return fill(
        "table",
        new DataRecord()
            .with("headings", cells.apply(table.headings()))
            .with("rows", table.rows().stream().map(cells)));
  }

  private static Tone tone(String cell) {
    if (cell.matches("met|.* \\(met\\)")) {
      return Tone.GOOD;
    }
    return cell.matches("missed|.* \\(missed\\)") ? Tone.BAD : Tone.PLAIN;
  }
}
