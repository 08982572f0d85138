package dev.tandem.policy.price;

import dev.tandem.api.Memory;

/** A mean over the latest few dozen of something, kept in one cell. */
final class Recent {

  private Recent() {}

  static void blend(Memory memory, int cell, double value, boolean first) {
    double mean = memory.get(cell);
    memory.set(cell, first ? value : mean + (value - mean) / Tuning.LATEST);
  }
}
