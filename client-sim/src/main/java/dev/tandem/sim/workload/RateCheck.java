package dev.tandem.sim.workload;

import com.google.common.math.StatsAccumulator;
import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.files.Numerals;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.setup.BotRates;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Holds the bots file against the outcomes in a log. A desk's own history has them only for the
 * calls that were tried, and the file's rates stand in for all the others.
 */
final class RateCheck {
  private static final int FEWEST_TRIED = 30;
  private static final int MOST_SHOWN = 6;
  private static final double STANDARD_ERRORS = 3;
  private static final double LEAST_GAP = 0.05;

  private record Pair(Name type, Name bot) {}

  private RateCheck() {}

  static List<String> notes(CallLog log, BotRates botRates) {
    Map<Pair, StatsAccumulator> outcomes = new HashMap<>();
    for (LoggedCall call : log.calls()) {
      call.resolvedBy()
          .forEach(
              (bot, resolved) ->
                  outcomes
                      .computeIfAbsent(new Pair(call.type(), bot), unused -> new StatsAccumulator())
                      .add(resolved ? 1 : 0));
    }
    List<String> gaps = new ArrayList<>();
    for (Name type : log.types()) {
      for (Instance.Bot bot : botRates.of(type)) {
        StatsAccumulator seen = outcomes.get(new Pair(type, Name.of(bot.name())));
        if (seen != null && differs(seen, bot.successRate())) {
          gaps.add(
              "%s resolved %s%% of %s on %s, not %s%%"
                  .formatted(
                      bot.name(),
                      Math.round(100 * seen.mean()),
                      Numerals.count((double) seen.count(), "attempt"),
                      type,
                      Math.round(100 * bot.successRate())));
        }
      }
    }
    return gaps.isEmpty()
        ? List.of()
        : List.of(
            "The log does not bear out the bots file: %s%s. A plan goes by the file, and so does a replay for calls that the bot did not try."
                .formatted(
                    String.join("; ", gaps.subList(0, Math.min(gaps.size(), MOST_SHOWN))),
                    gaps.size() > MOST_SHOWN ? "; and others" : ""));
  }

  private static boolean differs(StatsAccumulator seen, double rate) {
    double error = Math.sqrt(rate * (1 - rate) / (double) seen.count());
    return seen.count() >= FEWEST_TRIED
        && Math.abs(seen.mean() - rate) > Math.max(LEAST_GAP, STANDARD_ERRORS * error);
  }
}
