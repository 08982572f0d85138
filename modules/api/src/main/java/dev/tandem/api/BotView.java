package dev.tandem.api;

/** One bot, as it does on one type of task. */
public interface BotView {
  /** The bot's name. */
  Name name();

  /** The declared cost of one attempt at full effort, which is what the budget reserves. */
  double cost();

  /** The paper's M: the summed effort of the attempts whose outcome is known. */
  double exposure();

  /** The paper's G. It falls when a reopened task withdraws a success. */
  long successes();

  /** What the attempts counted in {@link #exposure} really cost. */
  double spend();

  /** Attempts that are with the bot now, and so not yet judged. */
  int inFlight();

  /** Successes per unit of effort, or 0 with no outcome known. */
  default double successRate() {
    double exposure = exposure();
    return exposure > 0 ? successes() / exposure : 0;
  }

  /** The policy's memory for this bot on this type. It follows both names. */
  Memory memory();
}
