package dev.tandem.desk.predict;

/**
 * The part of a prediction that is not the task's own. A bot has one for all types, and one for
 * each type that corrects it, so a new type starts from what the others have taught.
 *
 * @param level the log odds before any clue
 * @param centre what the clues of a task add on average, whether or not it goes to a bot
 */
public record Baseline(Belief level, float centre, Streak streak) {
  public static final Baseline NONE = new Baseline(Belief.NONE, 0, Streak.NONE);

  /** The tasks that the centre covers. */
  private static final int MEMORY = 100;

  /** The tasks that its first value of 0 counts for. */
  private static final int START = 5;

  public Baseline after(Lesson lesson) {
    return new Baseline(level.after(lesson, 1), centre, streak);
  }

  /** After one more attempt, with these for its {@link Streak}. */
  public Baseline after(double outcome, double claim) {
    return new Baseline(level, centre, streak.after(outcome, claim));
  }

  /** After a task whose clues added this much, with so many before it. */
  public Baseline seeing(double sum, long before) {
    return new Baseline(
        level,
        (float) (centre + (sum - centre) / (double) Math.min(MEMORY, START + before)),
        streak);
  }
}
