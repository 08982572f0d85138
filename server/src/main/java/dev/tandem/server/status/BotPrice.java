package dev.tandem.server.status;

import static dev.tandem.server.status.Figures.money;

import dev.tandem.v1.Bot;
import dev.tandem.v1.SnapshotResponse;
import java.util.List;

/** One of a desk's bots, and what it charges. */
record BotPrice(String name, String price, boolean down) {
  static List<BotPrice> of(SnapshotResponse snapshot) {
    return snapshot.getDesk().getBotsList().stream()
        .map(bot -> new BotPrice(bot.getName(), price(bot), isDown(bot, snapshot)))
        .toList();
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
