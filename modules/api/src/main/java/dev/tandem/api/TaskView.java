package dev.tandem.api;

import java.util.OptionalDouble;

/** The task that is being routed. */
public interface TaskView {

  /** Higher is served first. The desk sees to that, whatever the policy. */
  int priority();

  /** What the client knew beforehand, on a scale of its own. It is not a probability. */
  OptionalDouble score();
}
