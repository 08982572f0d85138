package dev.tandem.desk.predict;

/**
 * A bot's latest attempts. Weights that only notice that it is having a bad day have learned
 * nothing from the clues, so outcomes and claims are both measured from here.
 *
 * @param outcome the mean by which those attempts beat their types' rates
 * @param claim the mean by which the weights would now put them above an average task
 */
public record Streak(float outcome, float claim) {
  public static final Streak NONE = new Streak(0, 0);

  private static final double ATTEMPTS = 20;

  /** After one more. */
  Streak after(double itsOutcome, double itsClaim) {
    return new Streak(
        (float) (outcome + (itsOutcome - outcome) / ATTEMPTS),
        (float) (claim + (itsClaim - claim) / ATTEMPTS));
  }
}
