package dev.tandem.desk.state;

import dev.tandem.contract.Money;
import dev.tandem.desk.model.AttemptState;

/**
 * One bot's try at a task. A bot's record and the desk's spend are sums over these.
 *
 * @param bot on the type that the task had at the time
 * @param at when it began, which decides the budget's window that pays for it
 * @param cost without the price of a resolution
 * @param fee that price, as it was at the time
 * @param marks a bit for each {@link Mark}
 */
public record Attempt(
    BotState bot, long at, double effort, double cost, double fee, AttemptState state, int marks) {

  /** The order is stored, so a new one goes last. */
  @SuppressWarnings("EnumOrdinal")
  public enum Mark {
    /** Its own outcome has come, so no other is awaited. */
    REPORTED,
    /** It has timed out, even if the ticket system has since given it more time. */
    TIMED_OUT,
    /** It timed out or was withdrawn, but could still succeed, so the budget keeps its fee. */
    RESERVED;

    public int bit() {
      return 1 << ordinal();
    }
  }

  /** One that begins now, at the bot's declared prices. */
  public static Attempt by(BotState bot, long at, double effort) {
    return new Attempt(
        bot, at, effort, bot.cost() * effort, bot.costPerResolution(), AttemptState.PENDING, 0);
  }

  public boolean has(Mark mark) {
    return (marks & mark.bit()) != 0;
  }

  public Attempt with(Mark mark, boolean set) {
    int next = set ? marks | mark.bit() : marks & ~mark.bit();
    return new Attempt(bot, at, effort, cost, fee, state, next);
  }

  /** Only the state that a fee was reserved for keeps it so. */
  public Attempt with(AttemptState next) {
    return new Attempt(bot, at, effort, cost, fee, next, marks)
        .with(Mark.RESERVED, has(Mark.RESERVED) && next == state);
  }

  public Attempt costing(double real) {
    return new Attempt(bot, at, effort, real, fee, state, marks);
  }

  Attempt noLaterThan(long time) {
    return new Attempt(bot, Math.min(at, time), effort, cost, fee, state, marks);
  }

  /** What it adds to the desk's spend. Until it ends, it is taken to succeed. */
  public double spend() {
    return state == AttemptState.PENDING || state == AttemptState.SUCCEEDED ? Money.plus(cost, fee) : cost;
  }

  /** What it takes from the budget: its spend, and a price that may yet be charged. */
  double claim() {
    return has(Mark.RESERVED) ? Money.plus(cost, fee) : spend();
  }

  /** What it adds to the paper's M. */
  public double exposure() {
    return state.isJudged() ? effort : 0;
  }

  /** What it adds to the paper's G. */
  public int successes() {
    return state == AttemptState.SUCCEEDED ? 1 : 0;
  }
}
