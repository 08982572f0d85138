package dev.tandem.sim.output;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import dev.tandem.cli.Table;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Named values in order: an object in JSON, a row of a table, or what a template shows. */
public final class DataRecord {
  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().serializeNulls().disableHtmlEscaping().create();

  final Map<String, @Nullable Object> values = new LinkedHashMap<>();

  /**
   * Adds text, a flag, a number, another record, or a stream or an optional of these. An empty
   * optional and a number that does not exist become null, or an empty cell. An {@link Average}
   * adds its mean under this name, and its standard error under {@code <name>_se}.
   */
  public DataRecord with(String name, Object value) {
    if (value instanceof Average average) {
      return with(name, average.mean()).with(name + "_se", average.standardError());
    }
    values.put(name, plain(value));
    return this;
  }

  /** Adds a metric under its own name, in lower case. */
  public DataRecord with(Enum<?> metric, Object value) {
    return with(nameOf(metric), value);
  }

  /** What the files call a metric. */
  public static String nameOf(Enum<?> metric) {
    return metric.name().toLowerCase(Locale.ROOT);
  }

  /** A table of one or more rows that all have the same names, which become its headings. */
  public static Table table(List<DataRecord> rows) {
    Table table = new Table(rows.get(0).names());
    rows.forEach(row -> table.add(row.values.values().toArray()));
    return table;
  }

  public String toJson() {
    return GSON.toJson(values) + "\n";
  }

  List<String> names() {
    return List.copyOf(values.keySet());
  }

  List<String> cells() {
    return values.values().stream().map(DataRecord::cell).toList();
  }

  private static @Nullable Object plain(Object value) {
    if (value instanceof DataRecord object) {
      return object.values;
    }
    if (value instanceof Stream<?> items) {
      return items.map(DataRecord::plain).toList();
    }
    if (value instanceof Optional<?> optional) {
      return optional.map(DataRecord::plain).orElse(null);
    }
    return value instanceof Double number && !Double.isFinite(number) ? null : value;
  }

  private static String cell(@Nullable Object value) {
    String text = Objects.toString(value, "");
    if (value instanceof Number) {
      return new BigDecimal(text).stripTrailingZeros().toPlainString();
    }
    // A spreadsheet would run a name that starts like a formula.
    return !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
  }
}
