package dev.tandem.sim.scenario;

import static dev.tandem.sim.scenario.ScenarioValues.chance;
import static dev.tandem.sim.scenario.ScenarioValues.index;
import static dev.tandem.sim.scenario.ScenarioValues.name;
import static dev.tandem.sim.scenario.ScenarioValues.positiveShare;

import com.google.common.collect.Streams;
import com.google.common.io.Files;
import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.contract.Setting;
import dev.tandem.files.TextFile;
import dev.tandem.files.YamlMapping;
import dev.tandem.files.YamlValue;
import dev.tandem.sim.setup.BotRates;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * Reads a scenario from YAML. docs/research/simulator.md describes the format.
 *
 * <p>These rules are not on that page:
 *
 * <ul>
 *   <li>{@code name} and {@code description} are only for the report.
 *   <li>The types' shares must add up to 1, give or take 0.02 of rounding. So must those of a
 *       type's kinds.
 *   <li>Each of a type's {@code bots} takes the {@link #BOT_KEYS}. A bot that only other types list
 *       fails on this one, at its mean cost.
 *   <li>A bot's {@code cost_per_resolution} and {@code failure_penalty} must be the same for every
 *       type. With a {@code cost_per_resolution}, the cost of an attempt defaults to 0.
 *   <li>A type whose dual is 0 has a default {@code backlog_weight} of 1.
 *   <li>With one bot, a kind gives its own rate as {@code bot_success}. {@code changes} cannot
 *       alter the success rates of a type with kinds.
 * </ul>
 */
public final class ScenarioFile {
  private static final int DEFAULT_HORIZON = 10_000;
  static final Name DEFAULT_BOT = Name.of("bot");
  static final List<String> BOT_KEYS =
      List.of(
          "name",
          "success_rate",
          "success_after",
          "cost",
          "cost_per_resolution",
          "failure_penalty");

  /** The plan and the regret weigh every order in which bots could try a task. */
  private static final int MOST_CHAINS = 2000;

  private ScenarioFile() {}

  public static Scenario parse(TextFile file) {
    YamlMapping root =
        YamlValue.parse(file)
            .mapping(
                "name",
                "description",
                "horizon",
                "open_ended",
                "bot_delay",
                "max_bot_attempts",
                "types",
                "changes");
    int horizon = count(root.find("horizon"), 1, Scenario.LONGEST_HORIZON).orElse(DEFAULT_HORIZON);
    Map<Name, YamlMapping> types = types(root.get("types"));
    List<Instance.Type> stated = rates(root.get("types"), types).types();
    List<List<Kind>> kinds =
        Streams.zip(types.values().stream(), stated.stream(), KindsReader::new)
            .map(KindsReader::read)
            .toList();
    Instance rates =
        new Instance(
            Streams.zip(stated.stream(), kinds.stream(), KindsReader::average).toList(), 1);
    List<Scenario.Change> changes = changes(root.list("changes"), rates, kinds, horizon);
    return new Scenario(
        root.find("name").map(YamlValue::text).orElse(Files.getNameWithoutExtension(file.name())),
        root.find("description").map(YamlValue::text).orElse(""),
        horizon,
        root.find("open_ended").map(YamlValue::bool).orElse(!changes.isEmpty()),
        count(root.find("bot_delay"), 0, Scenario.LONGEST_BOT_DELAY).orElse(0),
        maxBotAttempts(root, rates),
        rates,
        kinds,
        types.values().stream().map(ScenarioFile::backlogWeight).toList(),
        changes);
  }

  /** No more than there are bots. */
  private static int maxBotAttempts(YamlMapping root, Instance rates) {
    int bots = rates.types().stream().mapToInt(type -> type.bots().size()).reduce(1, Math::max);
    int most =
        Math.min(bots, count(root.find("max_bot_attempts"), 1, Setting.MAX_BOT_ATTEMPTS).orElse(1));
    if (Chain.count(bots, most) > MOST_CHAINS) {
      throw root.get("max_bot_attempts")
          .error(
              "gives more than %s orders in which the %s bots could try a task; lower it"
                  .formatted(MOST_CHAINS, bots));
    }
    return most;
  }

  private static Map<Name, YamlMapping> types(YamlValue list) {
    Map<Name, YamlMapping> types = new LinkedHashMap<>();
    for (YamlValue item : list.list()) {
      YamlMapping type =
          item.mapping(
              "name",
              "arrival_share",
              "service_rate",
              "backlog_weight",
              "bot_success",
              "bot_cost",
              "cost_per_resolution",
              "failure_penalty",
              "bots",
              "kinds",
              "human_only");
      if (types.put(name(type.get("name")), type) != null) {
        throw type.get("name").error("repeats '" + type.get("name").text() + "'");
      }
    }
    if (types.isEmpty() || types.size() > Setting.MAX_TYPES) {
      throw list.error("must list from 1 to " + Setting.MAX_TYPES + " types");
    }
    return types;
  }

  private static Instance rates(YamlValue list, Map<Name, YamlMapping> types) {
    BotRates botRates = new BotRates();
    types.forEach((name, type) -> addBotRates(name, type, botRates));
    if (botRates.botCount() > Setting.MAX_BOTS) {
      throw list.error("may name at most " + Setting.MAX_BOTS + " bots");
    }
    double total = ScenarioValues.totalShare(list, types.values(), "arrival_share");
    List<Instance.Type> rates = new ArrayList<>();
    types.forEach(
        (name, type) ->
            rates.add(
                new Instance.Type(
                    name.toString(),
                    positiveShare(type.get("arrival_share")) / total,
                    positiveShare(type.get("service_rate")),
                    botRates.of(name))));
    return new Instance(rates, 1);
  }

  private static void addBotRates(Name name, YamlMapping type, BotRates botRates) {
    boolean humanOnly = type.find("human_only").map(YamlValue::bool).orElse(false);
    boolean oneBot = type.find("bot_success").isPresent();
    List<YamlValue> bots = type.list("bots");
    if ((humanOnly ? 1 : 0) + (oneBot ? 1 : 0) + (bots.isEmpty() ? 0 : 1) != 1) {
      throw type.error("needs exactly one of bot_success, bots and 'human_only: true' for " + name);
    }
    if (oneBot) {
      addBot(name, DEFAULT_BOT, type, "bot_success", "bot_cost", botRates);
    }
    for (String key : List.of("bot_cost", "cost_per_resolution", "failure_penalty")) {
      if (!oneBot && type.find(key).isPresent()) {
        throw type.get(key).error("goes only with bot_success");
      }
    }
    for (YamlValue item : bots) {
      YamlMapping bot = item.mapping(BOT_KEYS.toArray(String[]::new));
      addBot(name, name(bot.get("name")), bot, "success_rate", "cost", botRates);
    }
  }

  private static void addBot(
      Name type,
      Name name,
      YamlMapping keys,
      String successKey,
      String costKey,
      BotRates botRates) {
    Optional<Double> perResolution = keys.find("cost_per_resolution").map(ScenarioValues::cost);
    Instance.Bot bot =
        BotRates.bot(
            name,
            chance(keys.get(successKey)),
            keys.find(costKey)
                .map(ScenarioValues::cost)
                .orElse(perResolution.isPresent() ? 0.0 : 1.0),
            perResolution.orElse(0.0),
            keys.find("failure_penalty").map(ScenarioValues::cost));
    Optional<String> problem = botRates.add(type, bot);
    if (problem.isPresent()) {
      throw keys.error("cannot be used: " + problem.get());
    }
  }

  private static List<Scenario.Change> changes(
      List<YamlValue> items, Instance start, List<List<Kind>> kinds, int horizon) {
    List<YamlMapping> inOrder =
        items.stream()
            .map(
                item ->
                    item.mapping("after", "type", "bot", "bot_success", "bot_cost", "service_rate"))
            .sorted(Comparator.comparingLong(change -> after(change, horizon)))
            .toList();
    List<Scenario.Change> changes = new ArrayList<>();
    for (YamlMapping change : inOrder) {
      Instance before = changes.isEmpty() ? start : changes.get(changes.size() - 1).rates();
      changes.add(change(change, before, kinds, after(change, horizon)));
    }
    return changes;
  }

  private static Scenario.Change change(
      YamlMapping change, Instance before, List<List<Kind>> kinds, int after) {
    List<Instance.Type> types = new ArrayList<>(before.types());
    int k = index(change.get("type"), types.stream().map(Instance.Type::name).toList());
    Instance.Type type = types.get(k);
    List<Instance.Bot> bots = new ArrayList<>(type.bots());
    Optional<Double> success = change.find("bot_success").map(ScenarioValues::chance);
    Optional<Double> cost = change.find("bot_cost").map(ScenarioValues::cost);
    Optional<Double> serviceRate = change.find("service_rate").map(ScenarioValues::positiveShare);
    if (success.isPresent() && !kinds.get(k).get(0).success().isEmpty()) {
      throw change
          .get("bot_success")
          .error("cannot change for " + type.name() + ", which has kinds");
    }
    OptionalInt changedBot = OptionalInt.empty();
    if (success.isPresent() || cost.isPresent()) {
      if (bots.isEmpty()) {
        throw change.error("cannot change a bot of " + type.name() + ", which is human-only");
      }
      int b =
          bots.size() == 1 && change.find("bot").isEmpty()
              ? 0
              : index(change.get("bot"), bots.stream().map(Instance.Bot::name).toList());
      Instance.Bot bot = bots.get(b);
      bots.set(
          b, BotRates.changed(bot, success.orElse(bot.successRate()), cost.orElse(bot.cost())));
      changedBot = OptionalInt.of(b);
    } else if (serviceRate.isEmpty()) {
      throw change.error("needs a value for bot_success, bot_cost or service_rate");
    }
    types.set(
        k,
        new Instance.Type(
            type.name(), type.arrivalRate(), serviceRate.orElse(type.serviceRate()), bots));
    return new Scenario.Change(after, k, changedBot, new Instance(types, 1));
  }

  private static int after(YamlMapping change, int horizon) {
    return (int) change.get("after").integer(1, horizon - 1L);
  }

  private static OptionalDouble backlogWeight(YamlMapping type) {
    return type.find("backlog_weight").stream()
        .mapToDouble(value -> value.number("a number above 0", weight -> weight > 0))
        .findAny();
  }

  private static Optional<Integer> count(Optional<YamlValue> value, int min, int max) {
    return value.map(given -> (int) given.integer(min, max));
  }
}
