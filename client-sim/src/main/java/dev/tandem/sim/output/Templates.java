package dev.tandem.sim.output;

import com.google.common.collect.Streams;
import com.samskivert.mustache.Mustache;
import dev.tandem.cli.Table;
import dev.tandem.pages.Look;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fills the Mustache templates in this package's resources. Text is escaped, and a name that is not
 * given is an error. Triple braces are only for a chart's SVG and for a {@link Table}, which come
 * from templates themselves.
 */
final class Templates {
  private static final Look LOOK = new Look(name -> Templates.class.getResourceAsStream(name));
  private static final Mustache.Compiler COMPILER =
      LOOK.templates().strictSections(true).withFormatter(Templates::format);

  private Templates() {}

  static String fill(String template, DataRecord data) {
    return COMPILER.loadTemplate(template).execute(data.values);
  }

  private static String format(Object value) {
    if (value instanceof Double coordinate) {
      return String.format(Locale.ROOT, "%.1f", coordinate);
    }
    return value instanceof Table table ? html(table) : value.toString();
  }

  private static String html(Table table) {
    List<Boolean> numeric =
        IntStream.range(0, table.headings().size()).mapToObj(table::isNumeric).toList();
    Stream<?> rows = table.rows().stream().map(row -> cells(row, numeric));
    return fill(
        "table",
        new DataRecord().with("headings", cells(table.headings(), numeric)).with("rows", rows));
  }

  private static Stream<?> cells(List<String> row, List<Boolean> numeric) {
    return Streams.zip(
        row.stream(), numeric.stream(), (text, figure) -> Map.of("text", text, "figure", figure));
  }
}
