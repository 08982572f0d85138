package dev.tandem.desk.predict;

/**
 * What is believed of one weight, in log odds. It starts at 0 with a variance of 1, and moves less
 * as evidence mounts. The evidence fades with each surprise, so a weight can always follow a bot
 * that changes.
 */
public record Belief(float mean, float evidence) {
  public static final Belief NONE = new Belief(0, 0);

  public double variance() {
    return 1 / (1.0 + evidence);
  }

  /** After an outcome in which its feature had this value. */
  public Belief after(Lesson lesson, double value) {
    return new Belief(
        (float) (mean + variance() * value * lesson.error()),
        (float) (evidence * lesson.kept() + value * value * lesson.information()));
  }
}
