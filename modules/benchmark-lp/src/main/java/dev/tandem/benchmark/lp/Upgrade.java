package dev.tandem.benchmark.lp;

import dev.tandem.api.benchmark.Instance;
import java.util.ArrayList;
import java.util.List;

/**
 * Moving all of one type's tasks from one bot, or from none, to the next one worth its cost.
 *
 * @param type the type's place in the instance
 * @param from the bot's place in the type, or {@link #NO_BOT}
 * @param relief the agents that this frees
 * @param price the extra cost, penalties included, for each slot of human work freed
 */
record Upgrade(int type, int from, int to, double relief, double price) {
  static final int NO_BOT = -1;

  private static final Instance.Bot NONE = new Instance.Bot("none", 0, 0);

  /**
   * Walks the lower convex hull of the type's (success, cost) points. Prices rise along it, so a
   * cheapest plan takes the upgrades in order, and a bot above the hull is beaten by a mix of two.
   */
  static List<Upgrade> of(int index, Instance.Type type) {
    List<Upgrade> upgrades = new ArrayList<>();
    for (int from = NO_BOT; ; ) {
      Instance.Bot held = from == NO_BOT ? NONE : type.bots().get(from);
      Upgrade next = null;
      for (int to = 0; to < type.bots().size(); to++) {
        Instance.Bot bot = type.bots().get(to);
        double slotsSaved = (bot.successRate() - held.successRate()) / type.serviceRate();
        if (slotsSaved <= 0) {
          continue;
        }
        double price = (bot.expectedCost() - held.expectedCost()) / slotsSaved;
        if (next == null || price < next.price) {
          next = new Upgrade(index, from, to, type.arrivalRate() * slotsSaved, price);
        }
      }
      if (next == null) {
        return upgrades;
      }
      upgrades.add(next);
      from = next.to;
    }
  }
}
