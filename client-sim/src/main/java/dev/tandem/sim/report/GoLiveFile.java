package dev.tandem.sim.report;

import com.google.gson.JsonPrimitive;
import com.google.protobuf.util.Durations;
import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.files.Numerals;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.setup.DeskSetup;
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
    Optional<PolicyChoice> policy,
    boolean recommended,
    Optional<Duration> maxWait,
    Optional<Budget> budget,
    int maxBotAttempts) {
  private static final Pattern PLAIN = Pattern.compile("\\p{L}([\\p{L}\\p{N}_ -]*[\\p{L}\\p{N}])?");

  void write(OutputFolder folder) {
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
            .with("policy", policy.map(GoLiveFile::policy))
            .with("recommended", recommended)
            .with("zone", text(zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId()))
            .with("zoneInDoubt", zone instanceof ZoneOffset)
            .with("knowsHours", open.isDeclared() || open.isWhole())
            .with("declared", open.isDeclared())
            .with("open", open.lines().stream().map(GoLiveFile::text))
            .with(
                "bots",
                new DeskSetup(workload.types()).declaredBots().stream().map(GoLiveFile::bot))
            .with("types", workload.types().stream().map(this::type));
    folder.text("tandem.yaml", "go-live", desk);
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
