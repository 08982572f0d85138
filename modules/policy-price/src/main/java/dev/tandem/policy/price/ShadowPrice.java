package dev.tandem.policy.price;

import dev.tandem.api.Arguments;
import dev.tandem.api.Estimator;
import dev.tandem.api.Parameter;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.policy.price.basis.Constant;
import dev.tandem.policy.price.basis.Tuning;
import dev.tandem.policy.price.estimate.Optimism;
import java.util.List;
import java.util.stream.Collectors;

/** The default policy. {@link PricePolicy} has the rule, and the manual has the figures. */
public final class ShadowPrice implements PolicyProvider {
  private static final Parameter<Estimator> ESTIMATOR =
      Parameter.estimator("estimator", "How much benefit of the doubt a little-tried bot gets.")
          .withDefault("wilson");

  private static final Parameter<Double> MARGIN =
      Parameter.number(
              "margin",
              "How far inside each goal to aim. With 0.1, it aims for 54 s of a 60 s wait, or 18% late of 20%.",
              0,
              0.5)
          .withDefault("0");

  private static final Parameter<Tuning> WITHOUT =
      Parameter.of(
          "without",
          "A part to take out, to measure what it is worth. Not for a live desk.",
          Tuning.parts().stream()
              .map(Constant::label)
              .collect(Collectors.joining(", ", "one of ", "")),
          text ->
              Tuning.parts().stream()
                  .filter(part -> part.label().equalsIgnoreCase(text))
                  .findAny()
                  .map(part -> Tuning.STANDARD.with(part, part.off())));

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
    return List.of(ESTIMATOR, MARGIN, WITHOUT);
  }

  @Override
  public Policy create(Arguments arguments) {
    Tuning tuning =
        arguments.find(WITHOUT).orElse(Tuning.STANDARD).withMargin(arguments.get(MARGIN));
    return new PricePolicy(new Optimism(arguments.get(ESTIMATOR), tuning));
  }
}
