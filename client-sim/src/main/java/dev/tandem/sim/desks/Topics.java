package dev.tandem.sim.desks;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.DoubleStream;

/**
 * What the tickets of one type are about, easiest first. Each bot keeps its rate on the type, and
 * does better on some topics by as much as it does worse on others.
 */
final class Topics {
  /**
   * One topic.
   *
   * @param easier the share of the type's tickets that are about the topics before it
   */
  record Topic(double easier, double share, List<String> words) {
    /**
     * A bot's chance here.
     *
     * @param contrast from 0, where the topic does not matter, to 1, where it settles the outcome
     */
    double chance(double rate, double contrast) {
      return rate + contrast * (Doubles.constrainToRange((rate - easier) / share, 0, 1) - rate);
    }
  }

  private final List<Topic> topics = new ArrayList<>();
  private final IntSupplier index;

  Topics(Dice dice, Language language) {
    double[] weights =
        DoubleStream.generate(() -> dice.factor(0.8)).limit(dice.whole(4, 20)).toArray();
    double total = Arrays.stream(weights).sum();
    double easier = 0;
    for (double weight : weights) {
      topics.add(new Topic(easier, weight / total, language.words(dice.whole(3, 8))));
      easier += weight / total;
    }
    index = dice.weighted(weights);
  }

  Topic draw() {
    return topics.get(index.getAsInt());
  }
}
