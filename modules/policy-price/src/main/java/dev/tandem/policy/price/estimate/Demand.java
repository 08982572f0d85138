package dev.tandem.policy.price.estimate;

import static dev.tandem.policy.price.basis.Constant.DEFAULT_WEIGHT;
import static dev.tandem.policy.price.basis.Constant.GUESS_WEIGHT;
import static dev.tandem.policy.price.basis.MemoryLayout.OfType.COMPLETIONS;
import static dev.tandem.policy.price.basis.MemoryLayout.OfType.EXCESS;
import static dev.tandem.policy.price.basis.MemoryLayout.OfType.TASKS;
import static dev.tandem.policy.price.basis.MemoryLayout.OfType.WORK;

import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.TypeView;
import dev.tandem.policy.price.basis.Seconds;
import dev.tandem.policy.price.basis.Tuning;
import java.time.Duration;

/**
 * What one type has lately asked of the desk. Work is in seconds rather than slots, so that what is
 * remembered survives a change of slot.
 */
public record Demand(DeskView desk, TypeView type, Tuning tuning) {

  public double tasks() {
    return TASKS.of(type.memory(), (double) type.tasks());
  }

  /** The tasks that agents have not got to: those resolved by a bot, with one, or waiting. */
  double excess() {
    return EXCESS.of(type.memory(), allExcess());
  }

  double work() {
    return WORK.of(type.memory(), allWork());
  }

  public double completions() {
    return COMPLETIONS.of(type.memory(), (double) type.serviceCompletions());
  }

  /** The seconds that an agent needs for one task, drawn towards its guess or the desk's mean. */
  double handling(double deskHandling) {
    Duration guess = type.expectedWork().orElse(null);
    double weight = tuning.of(guess == null ? DEFAULT_WEIGHT : GUESS_WEIGHT);
    return (work() + weight * (guess == null ? deskHandling : Seconds.in(guess)))
        / (completions() + weight);
  }

  /** Counts second attempts that succeeded, which are on none of the type's own bots' records. */
  public void resolvedByFollower(int tasks) {
    EXCESS.add(type.memory(), tasks);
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
