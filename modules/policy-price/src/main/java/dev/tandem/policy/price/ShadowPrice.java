package dev.tandem.policy.price;

import dev.tandem.api.Arguments;
import dev.tandem.api.Estimator;
import dev.tandem.api.Parameter;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import java.util.List;

/** The default policy. {@link PricePolicy} has the rule, and the manual has the figures. */
public final class ShadowPrice implements PolicyProvider {
  private static final Parameter<Estimator> ESTIMATOR =
      Parameter.estimator("estimator", "How much benefit of the doubt a little-tried bot gets.")
          .withDefault("wilson");

  @Override
  public String name() {
    return "shadow-price";
  }

  @Override
  public String description() {
    return "Uses a bot when the human time that it is expected to save is worth its cost.";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(ESTIMATOR);
  }

  @Override
  public Policy create(Arguments arguments) {
    return new PricePolicy(new Optimism(arguments.get(ESTIMATOR)));
  }
}
