package dev.tandem.sim.replay;

import dev.tandem.sim.output.Average;
import dev.tandem.v1.BotPredictions;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * What came of a policy's second attempts, and of its desk's predictions, over its runs.
 *
 * @param secondAttempts in a run, counting any after the second too
 * @param predictions by bot, as they stood at the end of a run
 * @param problems why the desk could not read the texts
 */
public record BotStats(
    Average secondAttempts,
    Average secondSuccesses,
    Map<String, Predictions> predictions,
    Set<String> problems) {
  /**
   * How well one bot's outcomes were foreseen.
   *
   * @param helping 1 in a run in which they did better than the type alone, and otherwise 0
   * @param explained the share of the variation that they explained
   */
  public record Predictions(Average helping, Average explained) {}

  BotStats() {
    this(new Average(), new Average(), new LinkedHashMap<>(), new LinkedHashSet<>());
  }

  void add(CallRecords records) {
    secondAttempts.add((double) records.secondAttempts);
    secondSuccesses.add((double) records.secondSuccesses);
    for (BotPredictions bot : records.predictions.getBotsList()) {
      Predictions its =
          predictions.computeIfAbsent(
              bot.getName(), unused -> new Predictions(new Average(), new Average()));
      its.helping().add(bot.getHelping() ? 1 : 0);
      its.explained().add(bot.getExplained());
    }
    if (!records.predictions.getProblem().isEmpty()) {
      problems.add(records.predictions.getProblem());
    }
  }
}
