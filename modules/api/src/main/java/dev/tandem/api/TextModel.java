package dev.tandem.api;

/**
 * Turns a task's text into features, such as its words or an embedding. The desk does the rest: it
 * learns a weight for each feature and bot, calibrates the {@link Prediction}, and keeps the
 * weights bounded, stored and the same on every replica.
 *
 * <p>Tandem finds text models through {@link java.util.ServiceLoader}, and a desk names one in its
 * {@code text_model}. A model is shared by all desks and may be called from any thread. It runs on
 * the path of every task, so it must not block, and it must neither keep nor log the text. If it
 * throws, the task is routed without its text.
 *
 * @since 0.3.0
 */
public interface TextModel {
  /** What users call the model: lower-case letters, digits and hyphens. */
  String name();

  /** One sentence for {@code tandem policies}. */
  String description();

  /**
   * Gives the features of a text. An id must always mean the same thing, so a model whose features
   * change needs a new name.
   *
   * @param text not empty, and at most 3,000 characters
   */
  void read(String text, Features features);

  /** Takes the features of one text. */
  @FunctionalInterface
  interface Features {
    /**
     * Adds a feature, unless its id was added before or 2,048 have been.
     *
     * @param id any number, such as a word's hash or a position in an embedding
     * @param value finite. Only its size beside the text's other values matters.
     */
    void add(long id, double value);
  }
}
