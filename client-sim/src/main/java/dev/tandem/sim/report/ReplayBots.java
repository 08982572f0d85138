package dev.tandem.sim.report;

import dev.tandem.files.Numerals;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.replay.BotStats;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.ReplayResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * What a replay says of the calls' contents, of second attempts, and of what it assumed of bots.
 */
final class ReplayBots {
  private final Replay replay;
  private final boolean hasContents;
  private final boolean chains;

  ReplayBots(Replay replay) {
    this.replay = replay;
    hasContents = anyCall(call -> !call.contents().isEmpty());
    chains = replay.conditions().maxBotAttempts() > 1;
  }

  /** A row for each policy, unless the replay had neither contents nor second attempts. */
  Optional<Captioned> table() {
    List<String> caption = new ArrayList<>();
    if (hasContents) {
      caption.add(
          "The text, attributes and score helped if, by the end of a run, they foresaw a bot's outcomes better than"
              + " the type alone. Not every policy acts on them.");
    }
    if (chains) {
      caption.add("Second attempts are those of a run that followed another bot's failure.");
    }
    return caption.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Captioned(
                String.join(System.lineSeparator(), caption),
                DataRecord.table(replay.results().stream().map(this::row).toList())));
  }

  /** Adds the same to a policy's JSON. */
  DataRecord addTo(DataRecord json, BotStats stats) {
    if (hasContents) {
      json.with(
          "predictions",
          stats.predictions().entrySet().stream()
              .map(
                  bot ->
                      new DataRecord()
                          .with("bot", bot.getKey())
                          .with("helping_share", bot.getValue().helping().mean())
                          .with("explained", bot.getValue().explained().mean())));
    }
    return chains
        ? json.with("second_attempts", stats.secondAttempts())
            .with("second_attempts_resolved", stats.secondSuccesses())
        : json;
  }

  List<String> cautions() {
    boolean measured = anyCall(call -> !call.resolvedBy().isEmpty());
    boolean priced = anyCall(call -> !call.costs().isEmpty());
    List<String> cautions = new ArrayList<>();
    if (priced) {
      cautions.add(
          "Bot outcomes and costs are the log's where it has them. The others and the plan rest on the bots file.");
    } else if (measured) {
      cautions.add(
          "Bot outcomes are the log's where it has them. The others, the costs and the plan rest on the bots file.");
    } else {
      cautions.add(
          "Bot success rates and costs are assumptions from the bots file; the log does not measure them.");
    }
    if (hasContents && !measured) {
      cautions.add(
          "Outcomes were drawn by type, so the text and attributes had nothing to predict. Give real ones with --column resolved_by:BOT=HEADING.");
    }
    if (chains && replay.workload().assumesOutcomes()) {
      cautions.add(
          "Where the log has no outcome for a second bot, the bots are assumed to find the same calls hard: it adds only what its rate has over the first's.");
    }
    if (hasContents || chains) {
      cautions.add(
          "The plan of how many people are needed goes by type alone, with one attempt a call.");
    }
    replay.results().stream()
        .flatMap(result -> result.bots().problems().stream())
        .distinct()
        .forEach(problem -> cautions.add("The desk did not read the texts: " + problem));
    return cautions;
  }

  private DataRecord row(ReplayResult result) {
    BotStats stats = result.bots();
    DataRecord row = new DataRecord().with("Policy", result.spec());
    if (hasContents) {
      List<String> helped =
          stats.predictions().entrySet().stream()
              .filter(bot -> bot.getValue().helping().mean() > 0)
              .map(bot -> describe(bot.getKey(), bot.getValue()))
              .toList();
      row.with("Helped", helped.isEmpty() ? "not shown" : String.join("; ", helped));
    }
    return chains
        ? row.with("Second attempts", Numerals.fixed(stats.secondAttempts().mean(), 0))
            .with("Resolved by them", Numerals.fixed(stats.secondSuccesses().mean(), 0))
        : row;
  }

  private String describe(String bot, BotStats.Predictions predictions) {
    int runs = replay.lineup().runs();
    long helping = Math.round(predictions.helping().mean() * runs);
    return "for %s%s, explaining %s"
        .formatted(
            bot,
            helping == runs ? "" : " in %s of %s runs".formatted(helping, runs),
            Numerals.percent(predictions.explained().mean()));
  }

  private boolean anyCall(Predicate<LoggedCall> test) {
    return replay.workload().log().calls().stream().anyMatch(test);
  }
}
