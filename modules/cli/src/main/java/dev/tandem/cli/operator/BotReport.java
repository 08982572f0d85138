package dev.tandem.cli.operator;

import dev.tandem.cli.Table;
import dev.tandem.contract.BotRecords;
import dev.tandem.v1.AfterFailure;
import dev.tandem.v1.BotPredictions;
import dev.tandem.v1.BotState;
import dev.tandem.v1.Estimate;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TypeState;
import java.util.List;

/** What a desk has learned about its bots, for a person. */
final class BotReport {
  private BotReport() {}

  /** Prints the tables that have any rows. */
  static void tables(SnapshotResponse snapshot, Terminal terminal) {
    for (Table table : List.of(success(snapshot), predictions(snapshot))) {
      if (!table.rows().isEmpty()) {
        terminal.gap();
        terminal.table(table);
      }
    }
  }

  /** A bot's spend is known only as a whole, so it stands in the bot's first row. */
  private static Table success(SnapshotResponse snapshot) {
    Table table = new Table("Type", "Bot", "Attempts", "Resolved", "Rate", "Bounds", "Spend");
    for (TypeState type : snapshot.getTypesList()) {
      for (BotState bot : type.getBotsList()) {
        Estimate rate = bot.getSuccessRate();
        double exposure = BotRecords.firstExposure(bot);
        table.add(
            type.getName(),
            bot.getName(),
            Formats.number(exposure),
            BotRecords.firstSuccesses(bot),
            exposure > 0 ? Formats.percent(rate.getMean()) : Formats.NONE,
            rate.hasLower() && rate.hasUpper()
                ? Formats.percent(rate.getLower()) + "-" + Formats.percent(rate.getUpper())
                : Formats.NONE,
            Formats.number(bot.getSpend()));
        for (AfterFailure after : BotRecords.after(bot)) {
          table.add(
              type.getName(),
              bot.getName() + " after " + after.getFailedBot(),
              Formats.number(after.getExposure()),
              after.getSuccesses(),
              Formats.percent(BotRecords.rate(after)),
              Formats.NONE,
              Formats.NONE);
        }
      }
    }
    return table;
  }

  private static Table predictions(SnapshotResponse snapshot) {
    Table table = new Table("Bot", "Judged on", "Explained", "Trust", "What tickets say");
    for (BotPredictions bot : snapshot.getPredictions().getBotsList()) {
      table.add(
          bot.getName(),
          bot.getAttempts(),
          Formats.percent(bot.getExplained()),
          Formats.percent(bot.getTrust()),
          BotRecords.verdict(bot));
    }
    return table;
  }
}
