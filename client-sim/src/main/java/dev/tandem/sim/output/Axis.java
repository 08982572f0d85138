package dev.tandem.sim.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A scale between round numbers.
 *
 * @param logarithmic if it starts at 0, by log(1 + value), so that 0 has a place
 */
record Axis(List<Double> ticks, boolean logarithmic) {
  static final Axis DAY =
      new Axis(List.of(0.0, 3.0, 6.0, 9.0, 12.0, 15.0, 18.0, 21.0, 24.0), false);

  private static final int MOST_STEPS = 8;

  /** A linear scale that covers 0 and both values. */
  static Axis linear(double least, double most) {
    return between(Math.min(0, least), Math.max(0, most));
  }

  /** A linear scale that covers both values. */
  static Axis between(double low, double most) {
    double high = most - low < 1e-9 ? low + 1 : most;
    double rough = (high - low) / MOST_STEPS;
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        power * IntStream.of(1, 2, 5).filter(m -> m * power >= rough).findFirst().orElse(10);
    return new Axis(
        IntStream.rangeClosed(
                (int) Math.floor(low / step + 1e-9), (int) Math.ceil(high / step - 1e-9))
            .mapToObj(i -> i * step)
            .toList(),
        false);
  }

  /** 0, 1, 10, 100 and so on, up to a value. */
  static Axis logarithmic(double most) {
    int decades = (int) Math.ceil(Math.log10(Math.max(1, most)));
    return new Axis(
        IntStream.rangeClosed(-1, decades).mapToObj(i -> i < 0 ? 0 : Math.pow(10, i)).toList(),
        true);
  }

  /** A logarithmic scale that covers two values above 0, in steps of 1, 2, 5 if those are few. */
  static Axis logarithmic(double least, double most) {
    List<Double> fine = roundNumbers(least, most, 1, 2, 5);
    return new Axis(fine.size() <= MOST_STEPS + 2 ? fine : roundNumbers(least, most, 1), true);
  }

  /**
   * These multiples of the powers of ten, from the last up to one value to the first beyond
   * another.
   */
  private static List<Double> roundNumbers(double least, double most, int... multiples) {
    List<Double> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(Math.log10(least)); ; power++) {
      for (int multiple : multiples) {
        double tick = multiple * Math.pow(10, power);
        if (tick <= least) {
          ticks.clear();
        }
        ticks.add(tick);
        if (tick >= most && ticks.size() > 1) {
          return ticks;
        }
      }
    }
  }

  /** Where a value lies, from 0 at the first tick to 1 at the last. */
  double fraction(double value) {
    double low = ticks.get(0);
    double high = ticks.get(ticks.size() - 1);
    double within = Math.max(low, Math.min(high, value));
    if (!logarithmic) {
      return (within - low) / (high - low);
    }
    return low == 0
        ? Math.log1p(within) / Math.log1p(high)
        : Math.log(within / low) / Math.log(high / low);
  }
}
