package dev.tandem.policy.rules;

import dev.tandem.api.Arguments;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;

/** The paper's baseline that spends nothing. */
public final class NeverBot implements PolicyProvider {
  private static final Route TO_HUMAN = Route.toHuman(Reason.of("Every task goes to a person."));

  @Override
  public String name() {
    return "never-bot";
  }

  @Override
  public String description() {
    return "Sends every task to a person.";
  }

  @Override
  public Policy create(Arguments arguments) {
    return new Greedy(bots -> TO_HUMAN);
  }
}
