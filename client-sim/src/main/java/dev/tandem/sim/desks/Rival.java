package dev.tandem.sim.desks;

import dev.tandem.sim.setup.PolicyVariant;
import java.util.function.IntFunction;

/**
 * A hand rule with one setting, which is tuned in whole steps. Step 0 always uses the bot.
 *
 * <p>{@code overflow} uses the first bot that is up and serves the oldest ticket, so a policy can
 * also beat it by its choice of bot and its order of service. {@code fixed-bar} chooses both.
 *
 * @param firstGuess the step at which a search begins
 * @param untuned a step that is always tried, since it may beat all those that a search finds
 */
record Rival(IntFunction<String> specs, int firstGuess, int untuned) {
  static final int ALWAYS = 0;
  static final int NEVER = Integer.MAX_VALUE;

  /** No threshold given: it then follows the agents on duty, which no fixed one can. */
  static final int DEFAULT = -1;

  private static final int STEPS_TO_GUESS = 256;

  static Rival overflow(int guess) {
    return new Rival(
        step -> step == DEFAULT ? "overflow" : "overflow:threshold=" + step, guess, DEFAULT);
  }

  static Rival fixedBar(double guess) {
    return new Rival(
        step -> "fixed-bar:bar=" + step * guess / STEPS_TO_GUESS, STEPS_TO_GUESS, ALWAYS);
  }

  PolicyVariant at(int step) {
    return PolicyVariant.expand(specs.apply(step)).get(0);
  }
}
