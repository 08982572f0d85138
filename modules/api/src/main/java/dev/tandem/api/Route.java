package dev.tandem.api;

/** Where a new task goes, and why. */
public sealed interface Route {
  /** Why, for a person to read. */
  Reason reason();

  /** One attempt by {@code bot} at full effort. */
  static Route toBot(BotView bot, Reason reason) {
    return new ToBot(bot, 1, reason);
  }

  /** Straight to the task's queue. */
  static Route toHuman(Reason reason) {
    return new ToHuman(reason);
  }

  /**
   * A bot attempt.
   *
   * @param bot one of the routed type's {@link TypeView#bots}, or of those that {@link
   *     Policy#routeAgain} was given
   * @param effort how hard the bot should try, which scales its cost: the paper's c, above 0 and at
   *     most 1
   */
  record ToBot(BotView bot, double effort, Reason reason) implements Route {}

  /** No attempt. */
  record ToHuman(Reason reason) implements Route {}
}
