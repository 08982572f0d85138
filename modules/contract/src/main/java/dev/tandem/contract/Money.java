package dev.tandem.contract;

/**
 * Arithmetic on amounts that are decimals but travel as doubles. In binary, 0.1 and 0.2 make a hair
 * more than 0.3. Here each result is the double nearest to the decimal one, to 14 digits, so sums
 * never drift and compare as they would on paper.
 */
public final class Money {
  private Money() {}

  public static double plus(double a, double b) {
    double size = Math.max(Math.abs(a), Math.abs(b));
    double scale = 1e14;
    for (double limit = 1; limit <= size && scale > 1; limit *= 10) {
      scale /= 10;
    }
    // Adding zero turns -0.0 into 0.0.
    return Math.rint((a + b) * scale) / scale + 0.0;
  }

  public static double minus(double a, double b) {
    return plus(a, -b);
  }
}
