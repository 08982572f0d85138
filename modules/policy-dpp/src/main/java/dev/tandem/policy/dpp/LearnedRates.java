package dev.tandem.policy.dpp;

import dev.tandem.api.Arguments;
import dev.tandem.api.BotView;
import dev.tandem.api.Bounds;
import dev.tandem.api.DeskView;
import dev.tandem.api.Estimator;
import dev.tandem.api.Parameter;
import dev.tandem.api.TypeView;
import java.util.Optional;

/** Rates estimated from the desk's counters, at the paper's level ln(4 K t / delta). */
final class LearnedRates implements Rates {
  static final Parameter<Double> DELTA =
      Parameter.number(
              "delta",
              "The risk that any confidence bound is ever wrong.",
              "a number above 0 and at most 1",
              delta -> delta > 0 && delta <= 1)
          .withComputedDefault("1 / horizon^2");

  static final Parameter<Estimator> ESTIMATOR =
      Parameter.estimator("estimator", "How success and service rates are estimated.");

  private final Estimator estimator;
  private final Optional<Double> risk;

  LearnedRates(Estimator estimator, Arguments arguments) {
    this.estimator = estimator;
    this.risk = arguments.find(DELTA);
  }

  @Override
  public Bounds success(DeskView desk, TypeView type, BotView bot) {
    return bounds(desk, bot.successes(), bot.exposure());
  }

  @Override
  public Bounds service(DeskView desk, TypeView type) {
    return bounds(desk, type.serviceCompletions(), type.serviceAttempts());
  }

  private Bounds bounds(DeskView desk, long successes, double trials) {
    double horizon = DriftPlusPenalty.horizon(desk);
    double delta = risk.orElse(1 / (horizon * horizon));
    // Work on an imported backlog can be seen before any task is decided.
    long decided = Math.max(1, desk.tasks());
    double level = Math.log(4.0 * desk.types().size() * decided / delta);
    return new Bounds(
        estimator.lower((double) successes, trials, level),
        estimator.upper((double) successes, trials, level));
  }
}
