package dev.tandem.api;

import java.util.List;

/**
 * A policy's view of how the desk is doing.
 *
 * @param targetOutOfReach whether the target wait cannot be met as things stand
 * @param notes sentences for a person to read
 */
public record Assessment(boolean targetOutOfReach, List<String> notes) {
  /** Nothing to say. */
  public static final Assessment NONE = new Assessment(false, List.of());

  public Assessment {
    notes = List.copyOf(notes);
  }
}
