package dev.tandem.desk.state;

/**
 * Estimates how many of a bot's attempts on one type have succeeded without that being said yet:
 * those in flight, less those young enough that they may still fail. The young ones are a count
 * that fades, so no attempt's age is ever looked up.
 */
public final class LateSuccesses {
  /** An attempt stays young for so many times as long as a failure takes. */
  private static final double YOUTH = 2;

  private static final double RECENT_FAILURES = 24;

  /**
   * All that is stored.
   *
   * @param failureDelay the seconds that recent failures took, or 0 before the first
   * @param young as of {@code at}
   */
  public record Pace(double failureDelay, double young, long at) {}

  private final BotState bot;
  private Pace pace = new Pace(0, 0, 0);

  LateSuccesses(BotState bot) {
    this.bot = bot;
  }

  public Pace pace() {
    return pace;
  }

  public void restore(Pace saved) {
    pace = saved;
  }

  public void attempted() {
    set(pace.failureDelay(), young() + 1);
  }

  /** A second is added so that, on a clock that stands still, no attempt grows old. */
  public void failedAfter(long nanos) {
    double delay = (double) Math.max(0, nanos) / Nanos.PER_SECOND + 1;
    double usual = pace.failureDelay();
    set(usual == 0 ? delay : usual + (delay - usual) / RECENT_FAILURES, young());
  }

  void setBack(long time) {
    pace = new Pace(pace.failureDelay(), pace.young(), Math.min(pace.at(), time));
  }

  double presumed() {
    return bot.inFlight() == 0 ? 0 : Math.max(0, bot.inFlight() - young());
  }

  private double young() {
    if (pace.failureDelay() == 0) {
      return bot.inFlight();
    }
    double seconds = (double) Math.max(0, bot.type().desk().now() - pace.at()) / Nanos.PER_SECOND;
    return pace.young() * Math.exp(-seconds / (YOUTH * pace.failureDelay()));
  }

  private void set(double failureDelay, double young) {
    pace = new Pace(failureDelay, young, bot.type().desk().now());
    bot.type().changed();
  }
}
