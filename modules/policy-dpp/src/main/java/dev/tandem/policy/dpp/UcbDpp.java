package dev.tandem.policy.dpp;

import dev.tandem.api.Arguments;
import dev.tandem.api.Estimator;
import dev.tandem.api.Parameter;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import java.util.List;

/** The paper's policy: {@link DriftPlusPenalty} on optimistic estimates. */
public final class UcbDpp implements PolicyProvider {
  private static final Parameter<Estimator> ESTIMATOR =
      LearnedRates.ESTIMATOR.withDefault("hoeffding");

  @Override
  public String name() {
    return "ucb-dpp";
  }

  @Override
  public String description() {
    return "The paper's policy: uses the bot once a type's queue is long, on optimistic estimates.";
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
