package dev.tandem.sim.workload;

import com.google.common.math.Quantiles;
import com.google.common.math.StatsAccumulator;
import dev.tandem.api.Name;
import dev.tandem.files.UserError;
import dev.tandem.logs.reading.FirstAttempts;
import dev.tandem.sim.setup.BotRates;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Stands in for a bots file with what the bots did in a desk's own history. */
public final class TriedBots {
  private static final int FEWEST_TRIED = 30;

  /** A type's figures start from so many attempts like the bot's others. */
  private static final double LIKE_THE_REST = 10;

  private static final class Tries {
    final StatsAccumulator resolved = new StatsAccumulator();
    final StatsAccumulator cost = new StatsAccumulator();
  }

  /** One bot's attempts on fresh tasks. What another bot has failed is harder than the rest. */
  private static final class BotRecord {
    final Tries all = new Tries();
    final Map<Name, Tries> byType = new LinkedHashMap<>();
    final List<Double> fees = new ArrayList<>();
  }

  private TriedBots() {}

  /** Throws a {@link UserError} that says why, if the attempts are too few to go by. */
  public static BotRates of(Collection<FirstAttempts.Attempt> attempts) {
    if (attempts.isEmpty()) {
      throw new UserError("the log is not a desk's own history that shows a bot at work");
    }
    Map<Name, BotRecord> bots = new LinkedHashMap<>();
    attempts.forEach(it -> add(bots.computeIfAbsent(it.bot(), unused -> new BotRecord()), it));
    BotRates rates = new BotRates();
    bots.forEach((bot, record) -> list(bot, record, rates));
    return rates;
  }

  private static void add(BotRecord record, FirstAttempts.Attempt attempt) {
    Tries ofType = record.byType.computeIfAbsent(attempt.type(), unused -> new Tries());
    for (Tries tries : List.of(record.all, ofType)) {
      tries.resolved.add(attempt.resolved() ? 1 : 0);
      if (!Double.isNaN(attempt.cost())) {
        tries.cost.add(attempt.cost());
      }
    }
    double fee = attempt.spend() - attempt.cost();
    if (attempt.resolved() && !Double.isNaN(fee)) {
      record.fees.add(fee);
    }
  }

  private static void list(Name bot, BotRecord record, BotRates rates) {
    if (record.all.cost.count() < FEWEST_TRIED) {
      throw new UserError(
          "the history has only %d first attempts by %s with a known cost"
              .formatted(record.all.cost.count(), bot));
    }
    double fee = record.fees.isEmpty() ? 0 : Math.max(0, Quantiles.median().compute(record.fees));
    record.byType.forEach(
        (type, tries) ->
            rates.add(
                type,
                BotRates.bot(
                    bot,
                    Math.min(1, mean(tries.resolved, record.all.resolved)),
                    mean(tries.cost, record.all.cost),
                    fee,
                    Optional.empty())));
  }

  private static double mean(StatsAccumulator own, StatsAccumulator all) {
    return (own.sum() + LIKE_THE_REST * all.mean()) / ((double) own.count() + LIKE_THE_REST);
  }
}
