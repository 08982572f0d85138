package dev.tandem.policy.price.estimate;

import static dev.tandem.policy.price.basis.Constant.EXCUSED_PER_TASK;
import static dev.tandem.policy.price.basis.Constant.MOST_EXCUSED;
import static dev.tandem.policy.price.basis.Constant.OUTAGE_AFTER;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.EXCUSED;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.UNRESOLVED;

import dev.tandem.api.BotView;
import dev.tandem.api.Memory;
import dev.tandem.api.TypeView;
import dev.tandem.policy.price.basis.Tuning;

/**
 * Notices when no price would help: task after task is worth a bot, and none gets resolved, because
 * the bots are down, failing or unpaid. The waits of such a time, and of the backlog that it
 * leaves, say little about the right price.
 */
public record BotOutage(Memory memory, Tuning tuning) {

  /** A task was worth a typical attempt, and was not kept from the bots by their price. */
  public void wanted(TypeView type) {
    for (BotView bot : type.bots()) {
      if (bot.isUp() && bot.presumedSuccesses() >= 1) {
        resolved();
      }
    }
    memory.set(UNRESOLVED, memory.get(UNRESOLVED) + 1);
    if (memory.get(UNRESOLVED) > tuning.of(OUTAGE_AFTER)) {
      memory.set(
          EXCUSED,
          Math.min(tuning.of(MOST_EXCUSED), memory.get(EXCUSED) + tuning.of(EXCUSED_PER_TASK)));
    }
  }

  public void resolved() {
    memory.set(UNRESOLVED, 0);
  }

  /** Whether the wait that has just ended is one of those. */
  public boolean excuses() {
    boolean excused = memory.get(EXCUSED) > 0;
    memory.set(EXCUSED, Math.max(0, memory.get(EXCUSED) - 1));
    return excused;
  }
}
