package dev.tandem.policy.price.basis;

import dev.tandem.api.Memory;

/**
 * The part of one of the desk's counters that still counts as evidence. The cell holds the part
 * that is forgotten, so new outcomes enter the window without the policy being told of them, and an
 * empty memory means the whole history.
 */
public record Window(int cell) {
  /** Never negative, though a counter can fall, as when a task is reopened. */
  public double of(Memory memory, double counter) {
    return Math.max(0, counter - memory.get(cell));
  }

  /** Makes the window hold {@code amount} from here on. */
  public void set(Memory memory, double counter, double amount) {
    memory.set(cell, counter - amount);
  }

  /** Adds something that the counter leaves out. */
  public void add(Memory memory, double amount) {
    memory.set(cell, memory.get(cell) - amount);
  }

  /** Forgets all but the given share. */
  public void decay(Memory memory, double counter, double share) {
    set(memory, counter, share * of(memory, counter));
  }
}
