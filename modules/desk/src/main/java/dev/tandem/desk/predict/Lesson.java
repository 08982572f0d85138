package dev.tandem.desk.predict;

/**
 * What one outcome teaches the weights that had a part in its prediction: a Newton step, which they
 * share by how uncertain each is.
 *
 * @param information nothing for a correction, since its attempt has been counted already
 * @param kept the share of their evidence that the weights keep
 */
public record Lesson(double error, double information, double kept) {
  /** Near certainty the curvature vanishes, and one surprise would throw the weights far. */
  private static final double LEAST_CURVATURE = 0.1;

  /**
   * The complete surprises over which evidence fades. A weight that is right remembers about a
   * thousand outcomes, and one that has become wrong about a hundred.
   */
  private static final double SURPRISES = 60;

  /**
   * For a change in an attempt's exposure and successes.
   *
   * @param chance as the weights now have it
   * @param variance that of the sum of those weights
   */
  public static Lesson of(double chance, double variance, double exposure, int successes) {
    double curvature = Math.max(LEAST_CURVATURE, chance * (1 - chance));
    double damping = 1 + curvature * variance;
    double error = successes - exposure * chance;
    if (exposure == 0) {
      // A reversed verdict counts in full, until the weights have come round to it. Otherwise many
      // that came together would push without end.
      error *= Math.min(1, (successes > 0 ? 1 - chance : chance) / LEAST_CURVATURE);
    }
    return new Lesson(
        error / damping,
        Math.max(0, exposure) * curvature / damping,
        1 - Math.max(0, exposure) * Math.pow(error * error, 2) / SURPRISES);
  }
}
