package dev.tandem.policy.rules;

import dev.tandem.api.Arguments;
import dev.tandem.api.Parameter;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import java.util.List;

/** A rollout percentage, blind to the type and the queue. It serves first come, first served. */
public final class FixedShare implements PolicyProvider {
  private static final Parameter<Double> SHARE =
      Parameter.number("share", "The chance that a task goes to the bot.", 0, 1).withDefault("0.5");

  @Override
  public String name() {
    return "fixed-share";
  }

  @Override
  public String description() {
    return "Sends a fixed share of the tasks to the bot, at random.";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(SHARE);
  }

  @Override
  public Policy create(Arguments arguments) {
    double share = arguments.get(SHARE);
    Reason drawn =
        Reason.of("Drawn at random for the {}% of tasks that go to the bot.", 100 * share);
    Reason notDrawn = Reason.of("Not drawn for the {}% of tasks that go to the bot.", 100 * share);
    return (desk, type) ->
        desk.random().nextDouble() < share
            ? Route.toBot(type.firstBot(), drawn)
            : Route.toHuman(notDrawn);
  }
}
