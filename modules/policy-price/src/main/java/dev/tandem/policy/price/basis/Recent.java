package dev.tandem.policy.price.basis;

import dev.tandem.api.Memory;

/** A fading mean, kept in one cell. */
public final class Recent {

  private Recent() {}

  /** Takes in a value, so that the mean is of about the latest {@code count}. */
  public static void blend(Memory memory, int cell, double value, double count) {
    double mean = memory.get(cell);
    memory.set(cell, mean + (value - mean) / count);
  }
}
