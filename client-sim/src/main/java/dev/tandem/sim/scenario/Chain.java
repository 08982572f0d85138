package dev.tandem.sim.scenario;

import dev.tandem.api.benchmark.Instance;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Bots that try a task in turn until one resolves it.
 *
 * @param bots their places in the type
 * @param reach the chance that each gets its turn
 * @param spend expected, for a task
 * @param cost the same with the failure penalties
 */
record Chain(List<Integer> bots, List<Double> reach, double success, double spend, double cost) {
  private static final Chain NONE = new Chain(List.of(), List.of(), 0, 0, 0);

  /** Every chain of up to so many of a type's bots, on one kind of its tasks. */
  static List<Chain> all(Instance.Type type, Kind kind, int longest) {
    List<Chain> chains = new ArrayList<>(List.of(NONE));
    for (int i = 0; i < chains.size(); i++) {
      Chain chain = chains.get(i);
      for (int next = 0; next < type.bots().size() && chain.bots.size() < longest; next++) {
        if (!chain.bots.contains(next)) {
          chains.add(chain.then(next, kind.bot(type, next, chain.bots)));
        }
      }
    }
    return chains.subList(1, chains.size());
  }

  /** How many there are, for each kind. */
  static double count(int bots, int longest) {
    return bots == 0 || longest == 0 ? 0 : bots * (1 + count(bots - 1, longest - 1));
  }

  /** One bot that a plan would weigh as it does this chain. */
  Instance.Bot asBot() {
    return new Instance.Bot(bots.toString(), Math.min(1, success), cost);
  }

  private Chain then(int index, Instance.Bot bot) {
    double left = 1 - success;
    return new Chain(
        Kind.then(bots, index),
        Stream.concat(reach.stream(), Stream.of(left)).toList(),
        success + left * bot.successRate(),
        spend + left * bot.expectedSpend(),
        cost + left * bot.expectedCost());
  }
}
