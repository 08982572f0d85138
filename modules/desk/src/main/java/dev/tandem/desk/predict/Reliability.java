package dev.tandem.desk.predict;

/**
 * How well one bot's {@link Forecast}s came true: the sums for a straight line through x, which is
 * what the weights claimed beforehand, and y, the outcome less its blind chance. A slope of 1 means
 * that the claims can be taken at face value, and one of 0 that they are noise. The line's height
 * is ignored, so it does not matter that a bot has changed, or that its successes come late.
 */
public record Reliability(double attempts, double x, double y, double xx, double xy, double yy) {
  public static final Reliability NONE = new Reliability(0, 0, 0, 0, 0, 0);

  private static final double MEMORY = 1_000;

  /** Fewer say too little about the variances that the slope is judged by. */
  private static final double LEAST_ATTEMPTS = 20;

  /** The squared standard errors up to which a slope is taken for none. */
  private static final double NOISE = 0.5;

  /** Claims that differ by much less than this are not worth following, however well they fit. */
  private static final double LEAST_CLAIM = 0.02;

  private static final double MOST_TRUST = 1.2;

  /** The standard errors at which it is said to help. People may look every minute. */
  private static final double PLAIN = 3.5;

  /** After a change in an attempt's exposure and successes. */
  public Reliability after(Forecast forecast, double exposure, int successes) {
    double kept = 1 - Math.max(0, exposure) / MEMORY;
    double claim = forecast.claim();
    double rate = forecast.blind();
    double surprise = successes - exposure * rate;
    return new Reliability(
        kept * attempts + exposure,
        kept * x + exposure * claim,
        kept * y + surprise,
        kept * xx + exposure * claim * claim,
        kept * xy + claim * surprise,
        kept * yy + successes * (1 - 2 * rate) + exposure * rate * rate);
  }

  /** The slope, shrunk by how likely it is to be luck. */
  public double trust() {
    double squaredErrors = squaredErrors();
    return squaredErrors > NOISE
        ? Math.min(MOST_TRUST, covariance() / spreadOfClaims() * (1 - NOISE / squaredErrors))
        : 0;
  }

  public boolean isHelping() {
    return squaredErrors() > PLAIN * PLAIN;
  }

  /** The share of the variance of y that x explains, if they rise together. */
  public double explained() {
    if (attempts < LEAST_ATTEMPTS) {
      return 0;
    }
    double ofY = yy - y * y / attempts;
    return covariance() > 0 && ofY > 0
        ? Math.min(1, covariance() * covariance() / (spreadOfClaims() * ofY))
        : 0;
  }

  private double squaredErrors() {
    return attempts * explained();
  }

  private double spreadOfClaims() {
    return Math.max(0, xx - x * x / attempts) + attempts * LEAST_CLAIM * LEAST_CLAIM;
  }

  private double covariance() {
    return xy - x * y / attempts;
  }
}
