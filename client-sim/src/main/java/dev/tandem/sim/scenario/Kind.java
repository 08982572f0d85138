package dev.tandem.sim.scenario;

import com.google.common.collect.ImmutableList;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.logs.log.Contents;
import dev.tandem.sim.setup.BotRates;
import java.util.List;
import java.util.Map;

/**
 * Some of a type's tasks, which a desk can tell from the rest only by their contents. Bots go by
 * their places in the type.
 *
 * @param share of the type's tasks
 * @param contents a task has one of these, each as likely as another
 * @param success by bot, where it is not the type's rate
 * @param successAfter where it is stated
 */
public record Kind(
    double share,
    List<Contents> contents,
    Map<Integer, Double> success,
    Map<Turn, Double> successAfter) {
  /** A bot's turn at a task that another has failed. */
  public record Turn(int failed, int bot) {}

  /**
   * A bot as it does on such a task once these others have failed it: at the lowest of its rates
   * after each.
   */
  public Instance.Bot bot(Instance.Type type, int index, List<Integer> failed) {
    Instance.Bot bot = type.bots().get(index);
    Double own = success.get(index);
    Instance.Bot fresh = own == null ? bot : BotRates.changed(bot, own, bot.cost());
    if (failed.isEmpty()) {
      return fresh;
    }
    double rate = 1;
    for (int other : failed) {
      double least = BotRates.leastAfter(bot(type, other, List.of()), fresh);
      rate = Math.min(rate, successAfter.getOrDefault(new Turn(other, index), least));
    }
    return BotRates.changed(bot, rate, bot.cost());
  }

  /**
   * The least that such a task can be expected to cost from here on.
   *
   * @param price of a task that is left to the agent
   */
  public double leastCost(Instance.Type type, List<Integer> failed, int maxAttempts, double price) {
    double least = price;
    for (int next = 0; next < type.bots().size() && failed.size() < maxAttempts; next++) {
      if (!failed.contains(next)) {
        Instance.Bot bot = bot(type, next, failed);
        double rest =
            failed.size() + 1 == maxAttempts
                ? price
                : leastCost(type, then(failed, next), maxAttempts, price);
        least = Math.min(least, bot.expectedCost() + rest * (1 - bot.successRate()));
      }
    }
    return least;
  }

  /** These bots, and one more. */
  public static List<Integer> then(List<Integer> bots, int next) {
    return bots.isEmpty()
        ? List.of(next)
        : ImmutableList.<Integer>builder().addAll(bots).add(next).build();
  }
}
