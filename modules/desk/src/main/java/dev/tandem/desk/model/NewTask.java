package dev.tandem.desk.model;

import dev.tandem.api.Name;
import java.util.OptionalDouble;

/** A task as a client presents it. */
public record NewTask(String id, Name type, int priority, OptionalDouble score, Content content) {
  /** A task with no text or attributes. */
  public NewTask(String id, Name type, int priority, OptionalDouble score) {
    this(id, type, priority, score, Content.NONE);
  }

  /** The same, of ordinary priority and with no score. */
  public NewTask(String id, Name type) {
    this(id, type, 0, OptionalDouble.empty());
  }

  /** Whether there is more to go by than its type. */
  public boolean hasClues() {
    return score.isPresent() || !content.equals(Content.NONE);
  }
}
