package dev.tandem.policy.price;

import static dev.tandem.policy.price.MemoryLayout.OfDesk.EXCUSED;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.FUTILE;

import dev.tandem.api.Memory;
import org.jspecify.annotations.Nullable;

/**
 * Notices when no price would help: task after task is worth a bot, and none gets resolved, because
 * the bots are down, failing or unpaid. The waits of such a time, and of the backlog that it
 * leaves, say little about the tolerance.
 */
record Futility(Memory memory) {

  /** A task was worth a typical attempt, and this was the best bid, if there was any. */
  void wanted(@Nullable Bid best) {
    if (best != null && new Unsettled(best.bot()).successes() >= 1) {
      resolved();
    }
    memory.set(FUTILE, memory.get(FUTILE) + 1);
    if (memory.get(FUTILE) > Tuning.LATEST) {
      memory.set(EXCUSED, Math.min(Tuning.INERTIA, memory.get(EXCUSED) + Tuning.MARGIN));
    }
  }

  void resolved() {
    memory.set(FUTILE, 0);
  }

  /** Whether the wait that has just ended is one of those. */
  boolean excuses() {
    boolean excused = memory.get(EXCUSED) > 0;
    memory.set(EXCUSED, Math.max(0, memory.get(EXCUSED) - 1));
    return excused;
  }
}
