package dev.tandem.policy.price.estimate;

import static dev.tandem.policy.price.basis.Constant.MOST_RECHECKS;
import static dev.tandem.policy.price.basis.Constant.PROBE_EVERY;
import static dev.tandem.policy.price.basis.Constant.RECHECK;
import static dev.tandem.policy.price.basis.Constant.SPREAD_TASKS;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.SPREAD;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.WRITTEN_OFF;

import dev.tandem.api.AttemptView;
import dev.tandem.api.Memory;
import dev.tandem.api.Prediction;
import dev.tandem.policy.price.basis.Tuning;

/**
 * What the desk's predictions do to one bot's chance on one type. A task is <em>written off</em> if
 * its prediction is below the usual and the bot does not get it. Only a trial can show that to be
 * wrong, so some get one, and more do while they go better than predicted.
 */
public record Lifts(Memory memory, Tuning tuning) {
  /** The mean size of recent lifts. */
  double spread() {
    return memory.get(SPREAD);
  }

  public void see(double lift) {
    if (lift != 0 || spread() != 0) {
      memory.set(SPREAD, spread() + (Math.abs(lift) - spread()) / tuning.of(SPREAD_TASKS));
    }
  }

  /** Counts a written-off task, and says whether it gets a trial. */
  public boolean isTrialDue() {
    owe(1 / tuning.of(PROBE_EVERY));
    boolean due = memory.get(WRITTEN_OFF) >= 1;
    owe(due ? -1 : 0);
    return due;
  }

  public void judged(AttemptView attempt) {
    Prediction prediction = attempt.prediction().orElse(null);
    if (prediction != null && prediction.lift() < 0) {
      owe(tuning.of(RECHECK) * (attempt.successes() - attempt.exposure() * prediction.chance()));
    }
  }

  private void owe(double trials) {
    double most = tuning.of(MOST_RECHECKS);
    memory.set(WRITTEN_OFF, Math.max(-most, Math.min(most, memory.get(WRITTEN_OFF) + trials)));
  }
}
