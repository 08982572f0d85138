package dev.tandem.desk.state;

/**
 * What became of a bot's attempt.
 *
 * @param cost without the price of a resolution
 * @param unreported whether it was ended by something other than its own outcome, which may yet
 *     come and bring the real cost
 */
public record Attempt(State state, double cost, boolean unreported) {

  static final Attempt NONE = new Attempt(State.NONE, 0, false);

  /** The order is stored, so a new one goes last. */
  public enum State {
    NONE,
    PENDING,
    /** Timed out; the outcome is still welcome. */
    OVERDUE,
    SUCCEEDED,
    FAILED,
    /** Succeeded, but the task came back. */
    WITHDRAWN,
    /** Overtaken by events; the outcome would teach nothing. */
    MOOT,
    /** The bot could not run. */
    ERRED
  }

  public boolean isOpen() {
    return state == State.PENDING || state == State.OVERDUE;
  }

  /** The attempt after something other than its own outcome has changed its state. */
  public Attempt became(State next) {
    return new Attempt(next, cost, unreported || isOpen());
  }

  /** Whether it counts as evidence of how good the bot is. */
  boolean isJudged() {
    return state == State.SUCCEEDED || state == State.FAILED || state == State.WITHDRAWN;
  }

  /** What is spent or reserved, given the price of a resolution. */
  double charge(double fee) {
    return state == State.PENDING || state == State.SUCCEEDED ? cost + fee : cost;
  }
}
