package dev.tandem.policy.price;

import static dev.tandem.policy.price.MemoryLayout.OfType.COMPLETIONS;
import static dev.tandem.policy.price.MemoryLayout.OfType.EXCESS;
import static dev.tandem.policy.price.MemoryLayout.OfType.TASKS;
import static dev.tandem.policy.price.MemoryLayout.OfType.WORK;

import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.TypeView;
import java.time.Duration;

/**
 * What one type has lately asked of the desk. Work is in seconds rather than slots, so that what is
 * remembered survives a change of slot.
 */
record Demand(DeskView desk, TypeView type) {

  double tasks() {
    return TASKS.of(type.memory(), (double) type.tasks());
  }

  /** The tasks that agents have not got to: those resolved by a bot, with one, or waiting. */
  double excess() {
    return EXCESS.of(type.memory(), allExcess());
  }

  double work() {
    return WORK.of(type.memory(), allWork());
  }

  double completions() {
    return COMPLETIONS.of(type.memory(), (double) type.serviceCompletions());
  }

  /** The seconds that an agent needs for one task, drawn towards its guess or the desk's mean. */
  double handling(double deskHandling) {
    Duration guess = type.expectedWork().orElse(null);
    return guess == null
        ? (work() + 2 * deskHandling) / (completions() + 2)
        : (work() + Tuning.GUESS * Seconds.in(guess)) / (completions() + Tuning.GUESS);
  }

  /** Forgets all but the given share. */
  void decay(double share) {
    TASKS.decay(type.memory(), (double) type.tasks(), share);
    EXCESS.decay(type.memory(), allExcess(), share);
    WORK.decay(type.memory(), allWork(), share);
    COMPLETIONS.decay(type.memory(), (double) type.serviceCompletions(), share);
  }

  private double allExcess() {
    double excess = type.waiting() + type.withBot();
    for (BotView bot : type.bots()) {
      excess += (double) bot.successes();
    }
    return excess;
  }

  private double allWork() {
    return type.serviceAttempts() * Seconds.in(desk.slot());
  }
}
