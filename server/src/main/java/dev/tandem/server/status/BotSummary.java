package dev.tandem.server.status;

import static dev.tandem.files.Numerals.count;
import static dev.tandem.files.Numerals.money;
import static dev.tandem.files.Numerals.roughPercent;

import dev.tandem.contract.BotRecords;
import dev.tandem.pages.Tone;
import dev.tandem.v1.Bot;
import dev.tandem.v1.BotPredictions;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TroubleKind;
import java.util.List;
import java.util.stream.Stream;

/**
 * One of a desk's bots, how it is doing, and what it charges.
 *
 * @param learned a sentence on its predictions, and one for each bot that it has followed
 */
record BotSummary(String name, Tone tone, String health, String price, List<String> learned) {
  static List<BotSummary> of(SnapshotResponse snapshot) {
    return snapshot.getDesk().getBotsList().stream().map(bot -> of(bot, snapshot)).toList();
  }

  private static BotSummary of(Bot bot, SnapshotResponse snapshot) {
    List<String> learned = learned(bot.getName(), snapshot);
    if (isDown(bot, snapshot)) {
      return new BotSummary(bot.getName(), Tone.BAD, "down", price(bot), learned);
    }
    boolean answered =
        snapshot.getTypesList().stream()
            .flatMap(type -> type.getBotsList().stream())
            .anyMatch(it -> it.getExposure() > 0 && it.getName().equals(bot.getName()));
    // The desk does not count failures by bot, so while there are many, none is shown as well.
    boolean failing = DeskNotices.has(snapshot, TroubleKind.TROUBLE_KIND_BOTS_FAILING);
    return answered
        ? new BotSummary(bot.getName(), failing ? Tone.PLAIN : Tone.GOOD, "up", price(bot), learned)
        : new BotSummary(bot.getName(), Tone.PLAIN, "no answer yet", price(bot), learned);
  }

  private static List<String> learned(String bot, SnapshotResponse snapshot) {
    return Stream.concat(
            snapshot.getPredictions().getBotsList().stream()
                .filter(it -> it.getName().equals(bot))
                .map(BotSummary::predictions),
            BotRecords.after(snapshot, bot).stream().map(TypeRow::afterFailure))
        .toList();
  }

  private static String predictions(BotPredictions bot) {
    String attempts = count(bot.getAttempts(), "recent attempt");
    return "What tickets say: %s (%s)."
        .formatted(
            BotRecords.verdict(bot),
            bot.getHelping()
                ? "explains "
                    + roughPercent(bot.getExplained())
                    + " of the variation in "
                    + attempts
                : "judged on " + attempts);
  }

  private static boolean isDown(Bot bot, SnapshotResponse snapshot) {
    return snapshot.getBotsList().stream()
        .anyMatch(health -> health.getDown() && health.getName().equals(bot.getName()));
  }

  private static String price(Bot bot) {
    String attempt = money(bot.getCost()) + " an attempt";
    String resolution = money(bot.getCostPerResolution()) + " a resolution";
    if (bot.getCostPerResolution() == 0) {
      return attempt;
    }
    return bot.getCost() == 0 ? resolution : attempt + " and " + resolution;
  }
}
