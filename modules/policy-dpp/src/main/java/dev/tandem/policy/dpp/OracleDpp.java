package dev.tandem.policy.dpp;

import dev.tandem.api.Arguments;
import dev.tandem.api.Parameter;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import java.util.List;

/** {@link DriftPlusPenalty} with nothing to learn, which shows what the rule itself costs. */
public final class OracleDpp implements PolicyProvider {
  private static final Parameter<Double> SUCCESS =
      Parameter.number("p.", "The chance that the bot resolves a task of this type.", 0, 1)
          .withComputedDefault("the mean so far");
  private static final Parameter<Double> SERVICE =
      Parameter.number("mu.", "The chance that a slot of work completes a task of this type.", 0, 1)
          .withComputedDefault("the mean so far");

  @Override
  public String name() {
    return "oracle-dpp";
  }

  @Override
  public String description() {
    return "The paper's rule on true rates that are given as parameters.";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(DriftPlusPenalty.V, SUCCESS, SERVICE);
  }

  @Override
  public Policy create(Arguments arguments) {
    return new DriftPlusPenalty(
        arguments, new GivenRates(arguments.perType(SUCCESS), arguments.perType(SERVICE)));
  }
}
