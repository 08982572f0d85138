package dev.tandem.contract;

import java.util.stream.DoubleStream;

/**
 * Arithmetic on amounts that are decimals but travel as doubles. In binary, 0.1 and 0.2 make a hair
 * more than 0.3. Here each result is the double nearest to the decimal one, to 14 digits, so sums
 * never drift and compare as they would on paper.
 */
public final class Money {
  private static final int DIGITS = 14;
  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> 10 * power).limit(DIGITS + 1).toArray();

  private Money() {}

  public static double plus(double a, double b) {
    if (b == 0) {
      return a;
    }
    double size = Math.max(Math.abs(a), Math.abs(b));
    int whole = 0;
    while (whole < DIGITS && POWERS[whole] <= size) {
      whole++;
    }
    double scale = POWERS[DIGITS - whole];
    // Adding zero turns -0.0 into 0.0.
    return Math.rint((a + b) * scale) / scale + 0.0;
  }

  public static double minus(double a, double b) {
    return plus(a, -b);
  }
}
