package dev.tandem.desk.model;

import dev.tandem.api.Name;
import dev.tandem.api.TaskView;
import java.util.OptionalDouble;

/** A task as a client presents it. */
public record NewTask(String id, Name type, int priority, OptionalDouble score)
    implements TaskView {

  /** A task of ordinary priority, with no score. */
  public NewTask(String id, Name type) {
    this(id, type, 0, OptionalDouble.empty());
  }
}
