package dev.tandem.sim.scenario;

import static dev.tandem.sim.scenario.ScenarioValues.chance;
import static dev.tandem.sim.scenario.ScenarioValues.positiveShare;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.files.YamlMapping;
import dev.tandem.files.YamlValue;
import dev.tandem.logs.log.Contents;
import dev.tandem.sim.setup.BotRates;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads the kinds of one of a scenario's types, and how its bots do after one another. */
final class KindsReader {
  private final YamlMapping keys;
  private final Instance.Type type;

  KindsReader(YamlMapping keys, Instance.Type type) {
    this.keys = keys;
    this.type = type;
  }

  /** A type that lists no kinds has one. */
  List<Kind> read() {
    Map<Kind.Turn, Double> after = new HashMap<>();
    for (YamlValue item : keys.list("bots")) {
      readAfter(item.mapping(ScenarioFile.BOT_KEYS.toArray(String[]::new)), after);
    }
    List<YamlMapping> kinds =
        keys.list("kinds").stream()
            .map(item -> item.mapping("share", "texts", "attributes", "bot_success", "bots"))
            .toList();
    if (kinds.isEmpty()) {
      return List.of(new Kind(1, List.of(Contents.NONE), Map.of(), after));
    }
    double total = ScenarioValues.totalShare(keys.get("kinds"), kinds, "share");
    return kinds.stream().map(kind -> kind(kind, total, new HashMap<>(after))).toList();
  }

  /** The type, with its bots' rates averaged over these kinds. */
  static Instance.Type average(Instance.Type type, List<Kind> kinds) {
    List<Instance.Bot> bots = new ArrayList<>();
    for (Instance.Bot bot : type.bots()) {
      int index = bots.size();
      double rate =
          kinds.stream()
              .mapToDouble(kind -> kind.share() * kind.bot(type, index, List.of()).successRate())
              .sum();
      bots.add(BotRates.changed(bot, Math.min(1, rate), bot.cost()));
    }
    return new Instance.Type(type.name(), type.arrivalRate(), type.serviceRate(), bots);
  }

  /** What it says of a bot takes the place of all the type's rates for that bot. */
  private Kind kind(YamlMapping kind, double total, Map<Kind.Turn, Double> after) {
    Map<Integer, Double> success = new HashMap<>();
    if (kind.find("bot_success").isPresent()) {
      if (keys.find("bot_success").isEmpty()) {
        throw kind.get("bot_success").error("goes only with a type that has a bot_success");
      }
      success.put(botNames().indexOf(ScenarioFile.DEFAULT_BOT), chance(kind.get("bot_success")));
    }
    for (YamlValue item : kind.list("bots")) {
      YamlMapping bot = item.mapping("name", "success_rate", "success_after");
      int index = index(bot.get("name"));
      if (success.put(index, chance(bot.get("success_rate"))) != null) {
        throw bot.get("name").error("repeats '" + bot.get("name").text() + "'");
      }
      after.keySet().removeIf(turn -> turn.bot() == index);
      readAfter(bot, after);
    }
    for (int bot = 0; bot < type.bots().size(); bot++) {
      success.putIfAbsent(bot, type.bots().get(bot).successRate());
    }
    Map<String, String> attributes =
        kind.find("attributes").map(KindsReader::attributes).orElse(Map.of());
    List<Contents> contents =
        kind.list("texts").stream().map(text -> new Contents(text.text(), attributes)).toList();
    return new Kind(
        positiveShare(kind.get("share")) / total,
        contents.isEmpty() ? List.of(new Contents("", attributes)) : contents,
        success,
        after);
  }

  private void readAfter(YamlMapping bot, Map<Kind.Turn, Double> after) {
    int index = index(bot.get("name"));
    bot.find("success_after")
        .map(YamlValue::entries)
        .orElse(Map.of())
        .forEach(
            (name, rate) -> {
              int failed = botNames().indexOf(Name.of(name));
              if (failed < 0 || failed == index) {
                throw rate.error("must be the name of another bot");
              }
              after.put(new Kind.Turn(failed, index), chance(rate));
            });
  }

  private static Map<String, String> attributes(YamlValue mapping) {
    Map<String, String> attributes =
        Map.copyOf(Maps.transformValues(mapping.entries(), YamlValue::text));
    if (attributes.size() > Contents.MOST_ATTRIBUTES
        || Stream.concat(attributes.keySet().stream(), attributes.values().stream())
            .anyMatch(text -> text.length() > Contents.LONGEST_ATTRIBUTE)) {
      throw mapping.error(
          "may be at most %s, with names and values of at most %s characters"
              .formatted(Contents.MOST_ATTRIBUTES, Contents.LONGEST_ATTRIBUTE));
    }
    return attributes;
  }

  private int index(YamlValue name) {
    if (type.bots().isEmpty()) {
      throw name.error("names a bot, but " + type.name() + " is human-only");
    }
    return ScenarioValues.index(name, Lists.transform(type.bots(), Instance.Bot::name));
  }

  private List<Name> botNames() {
    return Lists.transform(type.bots(), bot -> Name.of(bot.name()));
  }
}
