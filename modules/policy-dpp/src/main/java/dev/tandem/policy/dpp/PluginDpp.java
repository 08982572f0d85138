package dev.tandem.policy.dpp;

import dev.tandem.api.Arguments;
import dev.tandem.api.Estimator;
import dev.tandem.api.Parameter;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import java.util.List;

/**
 * {@link DriftPlusPenalty} on plain means. A bot's mean starts at 0 and only an attempt could raise
 * it, so this never makes one: the paper's case for optimism.
 */
public final class PluginDpp implements PolicyProvider {
  private static final Parameter<Estimator> ESTIMATOR =
      LearnedRates.ESTIMATOR.withDefault("empirical");

  @Override
  public String name() {
    return "plugin-dpp";
  }

  @Override
  public String description() {
    return "The paper's rule on plain means. It never tries a bot that it has not seen succeed.";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(DriftPlusPenalty.V, LearnedRates.DELTA, ESTIMATOR);
  }

  @Override
  public Policy create(Arguments arguments) {
    return new DriftPlusPenalty(arguments, new LearnedRates(arguments.get(ESTIMATOR), arguments));
  }
}
