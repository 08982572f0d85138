package dev.tandem.sim.report;

import com.google.gson.JsonPrimitive;
import com.google.protobuf.util.Durations;
import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.files.Numerals;
import dev.tandem.files.Printable;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.setup.DeskSetup;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.Bot;
import dev.tandem.v1.Budget;
import dev.tandem.v1.PolicyChoice;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes a {@code tandem.yaml} for the desk that a log describes.
 *
 * @param recommended whether a replay showed the policy to be the one to take
 */
record GoLiveFile(
    Workload workload,
    Target target,
    Map<Name, Target> typeGoals,
    PolicyVariant policy,
    boolean recommended,
    Optional<Duration> maxWait,
    Optional<Budget> budget,
    int maxBotAttempts) {
  private static final String NAME = "tandem.yaml";
  private static final Pattern PLAIN = Pattern.compile("\\p{L}([\\p{L}\\p{N}_ -]*[\\p{L}\\p{N}])?");

  /** Writes the file and adds its section to a page. With none, an earlier one must not stay. */
  static void publish(Optional<GoLiveFile> file, OutputFolder folder, DataRecord page) {
    file.ifPresentOrElse(it -> it.write(folder), () -> folder.setAside(NAME));
    page.with(
        "goingLive",
        file.map(
            it ->
                new DataRecord()
                    .with(
                        "policy",
                        it.policy.spec() + (it.recommended ? "" : ", as a place to start"))
                    .with("warnings", it.averagedCosts())));
  }

  /** A desk takes one cost for each bot, where a bots file may have one for each type. */
  List<String> averagedCosts() {
    List<String> notes = new ArrayList<>();
    for (Bot bot : new DeskSetup(workload.types()).declaredBots()) {
      DoubleSummaryStatistics costs =
          workload.types().stream()
              .flatMap(type -> type.bots().stream())
              .filter(it -> it.name().equals(bot.getName()))
              .mapToDouble(Instance.Bot::cost)
              .summaryStatistics();
      if (costs.getMin() < costs.getMax()) {
        notes.add(
            "%s costs from %s to %s by type, but a desk takes one price, so %s has their average of %s. Report each attempt's real cost, and the desk learns each type's own."
                .formatted(
                    Printable.of(bot.getName()),
                    Numerals.money(costs.getMin()),
                    Numerals.money(costs.getMax()),
                    NAME,
                    Numerals.money(bot.getCost())));
      }
    }
    return notes;
  }

  private void write(OutputFolder folder) {
    OpenWeek open = workload.open();
    ZoneId zone = workload.log().zone();
    DataRecord desk =
        new DataRecord()
            .with("targetWait", target.meanWait().map(Numerals::span))
            .with(
                "level",
                target
                    .serviceLevel()
                    .map(
                        level ->
                            Map.of(
                                "share",
                                figure(level.getShare()),
                                "within",
                                Numerals.span(target.time()))))
            .with("maxWait", maxWait.map(Numerals::span))
            .with("budget", budget.map(GoLiveFile::budget))
            .with("maxBotAttempts", Optional.of(maxBotAttempts).filter(most -> most > 1))
            .with("policy", policy(policy.policy()))
            .with("recommended", recommended)
            .with("averaged", averagedCosts())
            .with("zone", text(zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId()))
            .with("zoneInDoubt", zone instanceof ZoneOffset)
            .with("knowsHours", open.isDeclared() || open.isWhole())
            .with("declared", open.isDeclared())
            .with("open", open.lines().stream().map(GoLiveFile::text))
            .with(
                "bots",
                new DeskSetup(workload.types()).declaredBots().stream().map(GoLiveFile::bot))
            .with("types", workload.types().stream().map(this::type));
    folder.text(NAME, "go-live", desk);
  }

  private static DataRecord budget(Budget budget) {
    return new DataRecord()
        .with("limit", figure(budget.getLimit()))
        .with(
            "period",
            budget.hasPeriod()
                ? Numerals.span(Duration.ofMillis(Durations.toMillis(budget.getPeriod())))
                : "");
  }

  private static DataRecord policy(PolicyChoice choice) {
    return new DataRecord()
        .with("name", text(choice.getName()))
        .with(
            "parameters",
            mapping(
                new TreeMap<>(choice.getParametersMap())
                    .entrySet().stream().map(e -> text(e.getKey()) + ": " + text(e.getValue()))));
  }

  private static String bot(Bot bot) {
    List<String> keys =
        new ArrayList<>(List.of("name: " + text(bot.getName()), "cost: " + figure(bot.getCost())));
    if (bot.hasFailurePenalty()) {
      keys.add("cost_per_resolution: " + figure(bot.getCostPerResolution()));
      keys.add("failure_penalty: " + figure(bot.getFailurePenalty()));
    }
    return mapping(keys.stream());
  }

  private DataRecord type(Instance.Type type) {
    return new DataRecord()
        .with("name", text(type.name()))
        .with("work", Math.max(1, Math.round(1 / type.serviceRate())) + "s")
        .with(
            "goal", Optional.ofNullable(typeGoals.get(Name.of(type.name()))).map(GoLiveFile::goal))
        .with("humanOnly", type.bots().isEmpty())
        .with(
            "success",
            mapping(
                type.bots().stream()
                    .map(bot -> text(bot.name()) + ": " + figure(bot.successRate()))));
  }

  private static String goal(Target own) {
    String time = Numerals.span(own.time());
    return own.share().isPresent()
        ? "service_level: {share: %s, within: %s}"
            .formatted(figure(own.share().getAsDouble()), time)
        : "target_wait: " + time;
  }

  private static String mapping(Stream<String> entries) {
    return entries.collect(Collectors.joining(", ", "{", "}"));
  }

  private static String figure(double value) {
    return new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  /** A JSON string is a YAML one too. */
  private static String text(String text) {
    return PLAIN.matcher(text).matches() && !text.equalsIgnoreCase("null")
        ? text
        : new JsonPrimitive(text).toString();
  }
}
