package dev.tandem.desk.predict;

/**
 * What one outcome teaches the weights that had a part in its prediction: a Newton step, which they
 * share by how uncertain each is.
 *
 * @param information nothing for a correction, since its attempt has been counted already
 */
public record Lesson(double error, double information) {
  /** Near certainty the curvature vanishes, and one surprise would throw the weights far. */
  private static final double LEAST_CURVATURE = 0.1;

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
    return new Lesson(error / damping, Math.max(0, exposure) * curvature / damping);
  }
}
