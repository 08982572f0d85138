package dev.tandem.policy.rules;

import dev.tandem.api.Arguments;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;

/** The paper's baseline that spends the most. */
public final class AlwaysBot implements PolicyProvider {
  private static final Reason REASON = Reason.of("Every task goes to the bot first.");

  @Override
  public String name() {
    return "always-bot";
  }

  @Override
  public String description() {
    return "Tries the bot on every task.";
  }

  @Override
  public Policy create(Arguments arguments) {
    return new Greedy(bots -> Route.toBot(Bots.firstUp(bots), REASON));
  }
}
