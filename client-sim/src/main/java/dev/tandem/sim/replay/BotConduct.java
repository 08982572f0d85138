package dev.tandem.sim.replay;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When and whether the bots answer.
 *
 * @param attempt how long an attempt takes
 * @param settling how much later than that a success is reported, as by a vendor who waits to see
 *     whether the customer comes back
 */
public record BotConduct(Duration attempt, Duration settling, List<Outage> outages) {
  private static final Duration GRACE = Duration.ofMinutes(15);

  /** How an outage shows. */
  public enum Symptom {
    ERRORS,
    SILENCE,
    FAILURES
  }

  /**
   * The attempts that a bot is given in this time, in milliseconds since the epoch, all go wrong.
   */
  public record Outage(int bot, long from, long until, Symptom symptom) {}

  /** Bots that always answer, after this time. */
  public static BotConduct reliable(Duration attempt) {
    return new BotConduct(attempt, Duration.ZERO, List.of());
  }

  /** The desk's {@code bot_timeout}, which only a silent bot runs into. */
  Duration timeout() {
    return attempt.plus(settling).plus(GRACE);
  }

  @Nullable Symptom symptom(int bot, long time) {
    for (Outage outage : outages) {
      if (outage.bot() == bot && outage.from() <= time && time < outage.until()) {
        return outage.symptom();
      }
    }
    return null;
  }
}
