package dev.tandem.api;

/**
 * A bot's chance of resolving one task, which the desk learns from the text, attributes, scores and
 * types of the tasks that the bot has tried. The two chances are equal for as long as those have
 * been found to predict nothing.
 *
 * @param chance on this task
 * @param usual on an average task of its type
 * @since 0.3.0
 */
public record Prediction(double chance, double usual) {
  /** How far what is known of the task has moved the chance. */
  public double lift() {
    return chance - usual;
  }
}
