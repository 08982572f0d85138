package dev.tandem.sim.output;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.Stats;
import dev.tandem.files.Numerals;
import java.util.stream.IntStream;

/**
 * The mean of paired differences, with its 95% interval by Student's t. For a ratio, pair the
 * logarithms.
 *
 * @param lower negative infinity for a single pair, which says nothing of its own noise
 * @param upper positive infinity for a single pair
 */
public record PairedDifference(double mean, double lower, double upper) {
  private static final double CONFIDENCE = 0.95;

  /** Each of {@code these} less the one at the same place in {@code those}. */
  public static PairedDifference between(double[] these, double[] those) {
    checkArgument(these.length == those.length, "the figures are not in pairs");
    return of(IntStream.range(0, these.length).mapToDouble(i -> these[i] - those[i]).toArray());
  }

  /** From one or more differences that are independent of each other. */
  public static PairedDifference of(double... differences) {
    Stats stats = Stats.of(differences);
    int pairs = differences.length;
    double margin =
        pairs == 1
            ? Double.POSITIVE_INFINITY
            : criticalValue(pairs - 1) * Math.sqrt(stats.sampleVariance() / pairs);
    return new PairedDifference(stats.mean(), stats.mean() - margin, stats.mean() + margin);
  }

  /** The ratio that this is the logarithm of. A single pair still has no interval. */
  public PairedDifference exp() {
    return new PairedDifference(
        Math.exp(mean), Double.isFinite(lower) ? Math.exp(lower) : lower, Math.exp(upper));
  }

  /** Whether the whole interval is above zero. */
  public boolean isPositive() {
    return lower > 0;
  }

  /** Whether the whole interval is below zero. */
  public boolean isNegative() {
    return upper < 0;
  }

  /** "1.5 (0.2 to 2.8)", or the mean alone if there is no interval. */
  public String describe(int decimals) {
    String estimate = Numerals.fixed(mean, decimals);
    return Double.isFinite(lower)
        ? "%s (%s to %s)"
            .formatted(estimate, Numerals.fixed(lower, decimals), Numerals.fixed(upper, decimals))
        : estimate;
  }

  /** Adds the mean under this name, and {@code lower} and {@code upper}. */
  public DataRecord addTo(DataRecord row, String name) {
    return row.with(name, mean).with("lower", lower).with("upper", upper);
  }

  /** The t that |T| stays below with the chance {@link #CONFIDENCE}, found by bisection. */
  private static double criticalValue(int degrees) {
    double low = 0;
    double high = Math.PI / 2;
    while (high - low > 1e-13) {
      double angle = (low + high) / 2;
      if (chanceWithin(angle, degrees) < CONFIDENCE) {
        low = angle;
      } else {
        high = angle;
      }
    }
    return Math.sqrt(degrees) * Math.tan(high);
  }

  /** The chance that |T| is below sqrt(degrees) tan(angle), which is a finite series in cosines. */
  private static double chanceWithin(double angle, int degrees) {
    boolean odd = degrees % 2 == 1;
    double cosine = Math.cos(angle);
    double term = odd ? cosine : 1;
    double sum = 0;
    for (int power = degrees % 2; power < degrees; power += 2) {
      sum += term;
      term *= cosine * cosine * (power + 1) / (power + 2);
    }
    return odd ? (angle + Math.sin(angle) * sum) * 2 / Math.PI : Math.sin(angle) * sum;
  }
}
