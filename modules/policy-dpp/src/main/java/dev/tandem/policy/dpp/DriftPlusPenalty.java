package dev.tandem.policy.dpp;

import dev.tandem.api.Arguments;
import dev.tandem.api.BotView;
import dev.tandem.api.Bounds;
import dev.tandem.api.DeskView;
import dev.tandem.api.Parameter;
import dev.tandem.api.Policy;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import java.util.Optional;

/**
 * The rule of Montanari, Scarsini and Perchet, "Learning When to Automate", section 3. It minimises
 * the growth of sum(r Q²) / 2 plus v times the spend, one task at a time:
 *
 * <pre>
 * use the bot when   r Q p >= v cost
 * serve the largest  r Q mu
 * </pre>
 *
 * <p>The three policies differ only in the {@link Rates} that they put in for p and mu. The paper
 * has one bot, so this uses the desk's first that is up. A price per resolution counts at the same
 * p.
 */
final class DriftPlusPenalty implements Policy {
  static final Parameter<Double> V =
      Parameter.number(
              "v",
              "The weight of spend against backlog: larger means less bot and longer queues.",
              "a number that is not negative",
              v -> v >= 0)
          .withComputedDefault("sqrt(horizon)");

  private static final String FIGURES = "Weight {} x {} waiting x bot success taken as {}% is {}, ";
  private static final String REACHED = FIGURES + "which reaches the threshold of {}.";
  private static final String NOT_REACHED = FIGURES + "below the threshold of {}.";

  private final Optional<Double> spendWeight;
  private final Rates rates;

  DriftPlusPenalty(Arguments arguments, Rates rates) {
    this.spendWeight = arguments.find(V);
    this.rates = rates;
  }

  /** The paper's T. An open-ended desk takes the tasks that it has decided so far. */
  static double horizon(DeskView desk) {
    return desk.horizon() > 0 ? desk.horizon() : Math.max(1, desk.tasks());
  }

  @Override
  public Route route(DeskView desk, TypeView type) {
    BotView bot = type.firstBot();
    double success = rates.success(desk, type, bot).upper();
    double relief = type.backlogWeight() * type.waiting() * success;
    double threshold =
        spendWeight.orElseGet(() -> Math.sqrt(horizon(desk)))
            * bot.expectedCost(Math.min(1, success));
    double[] figures = {type.backlogWeight(), type.waiting(), 100 * success, relief, threshold};
    return relief >= threshold
        ? Route.toBot(bot, Reason.of(REACHED, figures))
        : Route.toHuman(Reason.of(NOT_REACHED, figures));
  }

  @Override
  public double priority(DeskView desk, TypeView type) {
    return type.backlogWeight() * type.waiting() * rates.service(desk, type).upper();
  }

  @Override
  public Optional<Bounds> successBounds(DeskView desk, TypeView type, BotView bot) {
    return Optional.of(rates.success(desk, type, bot));
  }

  @Override
  public Optional<Bounds> serviceBounds(DeskView desk, TypeView type) {
    return Optional.of(rates.service(desk, type));
  }
}
