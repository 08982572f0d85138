package dev.tandem.files;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A YAML mapping whose keys are all known and all different. A key left blank is absent. */
public final class YamlMapping {
  private final YamlValue whole;
  private final Map<String, YamlValue> written;
  private final Map<String, YamlValue> values;

  YamlMapping(YamlValue whole, Map<String, YamlValue> written, Map<String, YamlValue> values) {
    this.whole = whole;
    this.written = written;
    this.values = values;
  }

  /** The value of a key that must be there. */
  public YamlValue get(String key) {
    return find(key).orElseThrow(() -> error("needs a value for " + key));
  }

  /** The value of a key that may be left out. */
  public Optional<YamlValue> find(String key) {
    return Optional.ofNullable(values.get(key));
  }

  /** Whether a key is written at all, even if it is left blank. */
  public boolean has(String key) {
    return written.containsKey(key);
  }

  /** For a key whose absence means the opposite of what its writer had in mind. Null will do. */
  public void refuseBlank(String key) {
    YamlValue value = written.get(key);
    if (value != null && value.isUnwritten()) {
      throw value.error("has no value; give it one, or remove the key");
    }
  }

  /** The items of a list that may be left out. */
  public List<YamlValue> list(String key) {
    return find(key).map(YamlValue::list).orElse(List.of());
  }

  /** An error at the start of this mapping; see {@link YamlValue#error}. */
  public UserError error(String problem) {
    return whole.error(problem);
  }
}
