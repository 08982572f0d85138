package dev.tandem.files;

import com.google.common.base.CharMatcher;
import java.io.StringReader;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * A value in a YAML (or JSON) file that knows where it stands, so that every mistake becomes a
 * {@link UserError} with the file, the line and the key.
 *
 * <pre>{@code
 * YamlMapping root = YamlValue.parse(TextFile.read(file)).mapping("port", "desks");
 * long port = root.find("port").map(value -> value.integer(0, 65535)).orElse(50051L);
 * }</pre>
 *
 * <p>The caller says what a value is read as; YAML's own guesses are ignored. A type named {@code
 * NO} or {@code 007} keeps its name, and {@code "0.5"} in quotes is still a number.
 */
public final class YamlValue {
  /** A comma that cannot be a thousands separator. */
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("-?(0,\\d+|\\d+,(\\d{1,2}|\\d{4,}))");

  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}([,_ ]\\d{3})+");

  private final String file;
  private final String key;
  private final Node node;

  private YamlValue(String file, String key, Node node) {
    this.file = file;
    this.key = key;
    this.node = node;
  }

  /** The file's one document. */
  public static YamlValue parse(TextFile file) {
    LoaderOptions options = new LoaderOptions();
    options.setMergeOnCompose(true);
    options.setMaxAliasesForCollections(10_000);
    // Text copied from a web page often has no-break spaces.
    String text = file.text().replace('\u00a0', ' ');
    Node root;
    try {
      root = new Yaml(options).compose(new StringReader(text));
    } catch (MarkedYAMLException e) {
      throw new UserError(
          "%s:%d: not valid YAML: %s"
              .formatted(file.name(), e.getProblemMark().getLine() + 1, e.getProblem()),
          e);
    } catch (YAMLException e) {
      throw new UserError(file.name() + ": not valid YAML: " + e.getMessage(), e);
    }
    if (root == null) {
      throw new UserError(file.name() + " is empty");
    }
    return new YamlValue(file.name(), "", root);
  }

  /** An error at this value. The problem follows the key: {@code error("must be unique")}. */
  public UserError error(String problem) {
    return new UserError(
        "%s:%d: %s %s"
            .formatted(
                file,
                node.getStartMark().getLine() + 1,
                key.isEmpty() ? "the file" : key,
                problem));
  }

  /** Whether this is one value, rather than a list or a mapping. */
  public boolean isScalar() {
    return node instanceof ScalarNode;
  }

  /** The text, trimmed and not empty. */
  public String text() {
    if (!(node instanceof ScalarNode scalar)) {
      throw error("must be a single value");
    }
    String text = CharMatcher.whitespace().trimFrom(scalar.getValue());
    if (text.isEmpty()) {
      throw error("has no value");
    }
    return text;
  }

  /** Whether it is {@code ""}, as JSON has for a text that is not set. */
  public boolean isEmptyText() {
    return node instanceof ScalarNode scalar && scalar.getValue().isEmpty();
  }

  /**
   * A finite number, which may be written as a percentage.
   *
   * @param valid completes the sentence "It must be ...", as in "a number from 0 to 1"
   */
  public double number(String valid, DoublePredicate test) {
    String text = text();
    boolean percent = text.endsWith("%");
    String digits =
        CharMatcher.whitespace().trimFrom(percent ? text.substring(0, text.length() - 1) : text);
    try {
      BigDecimal written =
          new BigDecimal(
              DECIMAL_COMMA.matcher(digits).matches() ? digits.replace(',', '.') : digits);
      double number = written.scaleByPowerOfTen(percent ? -2 : 0).doubleValue();
      if (Double.isFinite(number) && test.test(number)) {
        return number;
      }
    } catch (NumberFormatException | ArithmeticException e) {
      throw mustBe(valid);
    }
    throw mustBe(valid);
  }

  /** A whole number from {@code min} to {@code max}, both included. */
  public long integer(long min, long max) {
    String text = text();
    String valid = "a whole number from " + min + " to " + max;
    if (text.matches("[1-9]\\d{0,2}\\.\\d{3}")) {
      throw mustBe(valid + " with no point in it");
    }
    try {
      long number =
          new BigDecimal(GROUPED.matcher(text).matches() ? text.replaceAll("\\D", "") : text)
              .longValueExact();
      if (number >= min && number <= max) {
        return number;
      }
    } catch (NumberFormatException | ArithmeticException e) {
      throw mustBe(valid);
    }
    throw mustBe(valid);
  }

  /** True or false, which may also be spelled yes or no, on or off. */
  public boolean bool() {
    return switch (text().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw mustBe("true or false");
    };
  }

  /** A duration, as {@link DurationText} reads it. */
  public Duration duration() {
    try {
      return DurationText.parse(text());
    } catch (UserError e) {
      throw mustBe("a duration such as 500ms, 90s, 15m, 1h30m or 7d");
    }
  }

  /** The items of a list. */
  public List<YamlValue> list() {
    if (!(node instanceof SequenceNode sequence)) {
      throw error("must be a list");
    }
    return sequence.getValue().stream().map(item -> new YamlValue(file, key, item)).toList();
  }

  /** A mapping that may hold only these keys, given in lower case with underscores. */
  public YamlMapping mapping(String... keys) {
    Map<String, YamlValue> values = new LinkedHashMap<>();
    for (NodeTuple entry : tuples()) {
      String written = keyOf(entry);
      String name = written.toLowerCase(Locale.ROOT).replaceAll("[- ]", "_");
      if (!List.of(keys).contains(name)) {
        throw child(written, entry.getKeyNode())
            .error("is not a known key; the keys here are " + String.join(", ", keys));
      }
      put(values, name, entry);
    }
    Map<String, YamlValue> written = Map.copyOf(values);
    values.values().removeIf(YamlValue::isLeftBlank);
    return new YamlMapping(this, written, values);
  }

  /** A mapping whose keys are the user's own, in the file's order. */
  public Map<String, YamlValue> entries() {
    Map<String, YamlValue> values = new LinkedHashMap<>();
    tuples().forEach(entry -> put(values, keyOf(entry), entry));
    return values;
  }

  private void put(Map<String, YamlValue> values, String name, NodeTuple entry) {
    if (values.put(name, child(name, entry.getValueNode())) != null) {
      throw child(name, entry.getKeyNode()).error("is given twice");
    }
  }

  private List<NodeTuple> tuples() {
    if (!(node instanceof MappingNode mapping)) {
      throw error("must hold 'key: value' pairs");
    }
    return mapping.getValue();
  }

  private String keyOf(NodeTuple entry) {
    return new YamlValue(file, "a key", entry.getKeyNode()).text();
  }

  private YamlValue child(String name, Node value) {
    return new YamlValue(file, key.isEmpty() ? name : key + "." + name, value);
  }

  boolean isUnwritten() {
    return isLeftBlank() && node instanceof ScalarNode scalar && scalar.getValue().isEmpty();
  }

  private boolean isLeftBlank() {
    return node.getTag().equals(Tag.NULL);
  }

  private UserError mustBe(String valid) {
    return error("must be " + valid + ", not '" + text() + "'");
  }
}
