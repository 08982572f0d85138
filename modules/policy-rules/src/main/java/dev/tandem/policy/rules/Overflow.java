package dev.tandem.policy.rules;

import dev.tandem.api.Arguments;
import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Parameter;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import java.util.List;
import java.util.Optional;

/** The bot as a relief valve, blind to the type. It serves first come, first served. */
public final class Overflow implements PolicyProvider {
  private static final Parameter<Double> THRESHOLD =
      Parameter.number(
              "threshold",
              "How many tasks must be waiting or in service, over all types, for the bot to be used.",
              "a number that is not negative",
              threshold -> threshold >= 0)
          .withComputedDefault("the agents on duty");

  private static final String FIGURES = "Tasks waiting or in service: {}, ";
  private static final String REACHED = FIGURES + "which reaches the threshold of {}.";
  private static final String NOT_REACHED = FIGURES + "below the threshold of {}.";

  @Override
  public String name() {
    return "overflow";
  }

  @Override
  public String description() {
    return "Uses the bot while the number of tasks waiting or in service is at a threshold or above.";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(THRESHOLD);
  }

  @Override
  public Policy create(Arguments arguments) {
    return new Rule(arguments.find(THRESHOLD));
  }

  private record Rule(Optional<Double> threshold) implements Policy {
    @Override
    public Route route(DeskView desk, TypeView type) {
      return routeAgain(desk, type, type.bots());
    }

    @Override
    public Route routeAgain(DeskView desk, TypeView type, List<BotView> bots) {
      double limit = threshold.orElse((double) desk.agentsOnDuty());
      double present = 0;
      for (TypeView each : desk.types()) {
        present += each.waiting() + each.inService();
      }
      return present >= limit
          ? Route.toBot(Bots.firstUp(bots), Reason.of(REACHED, present, limit))
          : Route.toHuman(Reason.of(NOT_REACHED, present, limit));
    }
  }
}
