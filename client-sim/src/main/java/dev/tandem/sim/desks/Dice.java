package dev.tandem.sim.desks;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;

/** The generator's source of chance. */
record Dice(SplittableRandom random) {
  boolean chance(double chance) {
    return random.nextDouble() < chance;
  }

  double between(double low, double high) {
    return random.nextDouble(low, high);
  }

  /** As likely to fall in one doubling as in another. */
  double scale(double low, double high) {
    return Math.exp(between(Math.log(low), Math.log(high)));
  }

  /** Both ends are included. */
  int whole(int low, int high) {
    return random.nextInt(low, high + 1);
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** A lognormal factor whose mean is 1. */
  double factor(double sigma) {
    return Math.exp(sigma * random.nextGaussian() - sigma * sigma / 2);
  }

  /** Draws indexes in proportion to their weights. */
  IntSupplier weighted(double[] weights) {
    double[] sums = weights.clone();
    for (int i = 1; i < sums.length; i++) {
      sums[i] += sums[i - 1];
    }
    return () -> {
      int found = Arrays.binarySearch(sums, random.nextDouble(sums[sums.length - 1]));
      return found < 0 ? -found - 1 : found + 1;
    };
  }
}
