package dev.tandem.sim.replay;

import java.time.Duration;
import java.util.List;

/**
 * When and whether the bots answer.
 *
 * @param attempt how long an attempt takes
 * @param settling how much later than that a success is reported, as by a vendor who waits to see
 *     whether the customer comes back
 */
public record BotConduct(
    Duration attempt, Duration settling, List<Outage> outages, HiddenFailures hidden) {
  private static final Duration GRACE = Duration.ofMinutes(15);

  /** How an outage shows. */
  public enum Symptom {
    ERRORS(Ending.ERROR),
    SILENCE(Ending.TIMEOUT),
    FAILURES(Ending.FAILURE);

    private final Ending ending;

    Symptom(Ending ending) {
      this.ending = ending;
    }
  }

  /**
   * The attempts that a bot is given in this time, in milliseconds since the epoch, all go wrong.
   */
  public record Outage(int bot, long from, long until, Symptom symptom) {}

  /**
   * The failures that a working bot does not own up to. Its true rate of success stays the same.
   *
   * @param silent the share of its failures of which it says nothing
   * @param claimed the share that it reports as successes
   * @param comeback how long after such a report the customer reopens the ticket
   */
  public record HiddenFailures(double silent, double claimed, Duration comeback) {
    public static final HiddenFailures NONE = new HiddenFailures(0, 0, Duration.ZERO);
  }

  /** What comes of an attempt. */
  enum Ending {
    SUCCESS,
    /** Reported as a success, and reopened later. */
    FALSE_SUCCESS,
    FAILURE,
    ERROR,
    TIMEOUT;

    boolean closes() {
      return this == SUCCESS || this == FALSE_SUCCESS;
    }
  }

  /** Bots that always answer, truly and after this time. */
  public static BotConduct reliable(Duration attempt) {
    return new BotConduct(attempt, Duration.ZERO, List.of(), HiddenFailures.NONE);
  }

  public BotConduct hiding(HiddenFailures failures) {
    return new BotConduct(attempt, settling, outages, failures);
  }

  /** The desk's {@code bot_timeout}, which only a silent bot runs into. */
  Duration timeout() {
    return attempt.plus(settling).plus(GRACE);
  }

  /** The ending of an attempt that starts at this time, with a coin from 0 to 1. */
  Ending ending(int bot, long time, double coin, double chanceOfSuccess) {
    for (Outage outage : outages) {
      if (outage.bot() == bot && outage.from() <= time && time < outage.until()) {
        return outage.symptom().ending;
      }
    }
    if (coin < chanceOfSuccess) {
      return Ending.SUCCESS;
    }
    // Among the failures, this is again even from 0 to 1.
    double rest = (coin - chanceOfSuccess) / (1 - chanceOfSuccess);
    if (rest < hidden.claimed()) {
      return Ending.FALSE_SUCCESS;
    }
    return rest < hidden.claimed() + hidden.silent() ? Ending.TIMEOUT : Ending.FAILURE;
  }

  /** The time from the start of an attempt until the desk knows of this ending. */
  Duration delay(Ending ending) {
    return switch (ending) {
      case SUCCESS, FALSE_SUCCESS -> attempt.plus(settling);
      case FAILURE, ERROR -> attempt;
      case TIMEOUT -> timeout();
    };
  }
}
