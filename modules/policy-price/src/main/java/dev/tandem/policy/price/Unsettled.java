package dev.tandem.policy.price;

import static dev.tandem.policy.price.MemoryLayout.OfBot.FAILURE_DELAY;
import static dev.tandem.policy.price.MemoryLayout.OfBot.STARTED;
import static dev.tandem.policy.price.MemoryLayout.OfBot.YOUNG;
import static dev.tandem.policy.price.MemoryLayout.OfBot.YOUNG_AT;

import dev.tandem.api.BotView;
import dev.tandem.api.Memory;
import java.time.Duration;
import java.time.Instant;

/**
 * Successes that have not been reported yet. Many bots hand a task over within minutes but confirm
 * a resolution only after days, so their reported outcomes alone would be nearly all failures. An
 * attempt that has been out for much longer than failures take is counted as a success.
 */
record Unsettled(BotView bot) {

  double successes() {
    return bot.memory().get(FAILURE_DELAY) > 0
        ? Math.max(0, bot.inFlight() - bot.memory().get(YOUNG))
        : 0;
  }

  /** A second is added so that, on a clock that stands still, no attempt grows old. */
  void failedAfter(Duration delay) {
    Recent.blend(
        bot.memory(), FAILURE_DELAY, Seconds.in(delay) + 1, bot.memory().get(FAILURE_DELAY) == 0);
  }

  /** Counts the attempts made since the last call as young, and lets all the young ones age. */
  void update(Instant now) {
    Memory memory = bot.memory();
    double started = bot.exposure() + bot.inFlight();
    double time = Seconds.in(Duration.between(Instant.EPOCH, now));
    double youth = Tuning.MARGIN * memory.get(FAILURE_DELAY);
    double young = memory.get(YOUNG) + Math.max(0, started - memory.get(STARTED));
    memory.set(
        YOUNG,
        youth > 0
            ? young * Math.exp(Math.min(0, memory.get(YOUNG_AT) - time) / youth)
            : bot.inFlight());
    memory.set(YOUNG_AT, time);
    memory.set(STARTED, started);
  }
}
