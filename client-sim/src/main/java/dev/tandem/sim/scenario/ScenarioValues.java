package dev.tandem.sim.scenario;

import dev.tandem.api.Name;
import dev.tandem.contract.FieldChecks;
import dev.tandem.files.YamlMapping;
import dev.tandem.files.YamlValue;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** The values of a scenario file, each with its check. */
final class ScenarioValues {
  /** Shares rounded to two places may miss 1 by this much, and are scaled to it. */
  private static final double SHARE_ROUNDING = 0.0201;

  private ScenarioValues() {}

  /** The sum of the shares that the items of a list have under a key, which must be about 1. */
  static double totalShare(YamlValue list, Collection<YamlMapping> items, String key) {
    double total = items.stream().mapToDouble(item -> positiveShare(item.get(key))).sum();
    if (Math.abs(total - 1) > SHARE_ROUNDING) {
      throw list.error(
          String.format(Locale.ROOT, "must have %s values that add up to 1, not %.4f", key, total));
    }
    return total;
  }

  static int index(YamlValue value, List<String> names) {
    int index = names.stream().map(Name::of).toList().indexOf(name(value));
    if (index < 0) {
      throw value.error(
          "must be one of " + String.join(", ", names) + ", not '" + value.text() + "'");
    }
    return index;
  }

  static Name name(YamlValue value) {
    if (value.text().length() > FieldChecks.MAX_NAME) {
      throw value.error("is longer than " + FieldChecks.MAX_NAME + " characters");
    }
    return Name.of(value.text());
  }

  static double chance(YamlValue value) {
    return value.number("a number from 0 to 1", chance -> chance >= 0 && chance <= 1);
  }

  static double positiveShare(YamlValue value) {
    return value.number("a number above 0 and at most 1", share -> share > 0 && share <= 1);
  }

  static double cost(YamlValue value) {
    return value.number("a number of at least 0", cost -> cost >= 0);
  }
}
