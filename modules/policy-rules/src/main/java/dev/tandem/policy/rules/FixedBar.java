package dev.tandem.policy.rules;

import dev.tandem.api.Arguments;
import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Parameter;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.api.ServiceLevelView;
import dev.tandem.api.TypeView;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The best short rule that we know, for a desk that can tune it by hand. It weighs the queue
 * against what an attempt saves, and serves the quickest type first, even if a slow one starves.
 */
public final class FixedBar implements PolicyProvider {
  private static final Parameter<Double> BAR =
      Parameter.number(
              "bar",
              "The queue, in average tasks, at which saving one of them is worth a cost of 1.",
              "a number that is not negative",
              bar -> bar >= 0)
          .withDefault("3");

  /** The waiting tasks that it counts for when every seat is taken. */
  private static final double BUSY = 2;

  /** Stands in for the seconds that a task takes, until one has been done. */
  private static final double UNKNOWN_HANDLING = 300;

  private static final String FIGURES =
      "With a queue of {} tasks, an attempt is worth {}. Its cost times the bar is {}.";

  @Override
  public String name() {
    return "fixed-bar";
  }

  @Override
  public String description() {
    return "Uses a bot when the queue, times the work that it saves for its cost, passes a bar.";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(BAR);
  }

  @Override
  public Policy create(Arguments arguments) {
    return new Rule(arguments.get(BAR));
  }

  private record Rule(double bar) implements Policy {
    @Override
    public Route route(DeskView desk, TypeView type) {
      return routeAgain(desk, type, type.bots());
    }

    @Override
    public Route routeAgain(DeskView desk, TypeView type, List<BotView> bots) {
      double usual = usualHandling(desk);
      double queue = queue(desk, usual);
      double worth = queue * handling(desk, type, usual) / usual;
      BotView best = Bots.firstUp(bots);
      for (BotView bot : bots) {
        best = bot.isUp() && gain(bot, worth) > gain(best, worth) ? bot : best;
      }
      double success = success(best);
      Reason reason = Reason.of(FIGURES, queue, worth * success, bar * best.expectedCost(success));
      return gain(best, worth) >= 0 ? Route.toBot(best, reason) : Route.toHuman(reason);
    }

    @Override
    public double priority(DeskView desk, TypeView type) {
      return -handling(desk, type, usualHandling(desk)) * goal(desk, type);
    }

    private double gain(BotView bot, double worth) {
      return worth * success(bot) - bar * bot.expectedCost(success(bot));
    }
  }

  /**
   * In average tasks. A type whose goal is ten times the shortest counts for a tenth of its waiting
   * work.
   */
  private static double queue(DeskView desk, double usual) {
    double shortest = Double.POSITIVE_INFINITY;
    double work = 0;
    double inService = 0;
    for (TypeView type : desk.types()) {
      shortest = Math.min(shortest, goal(desk, type));
      work += type.waiting() * handling(desk, type, usual) / goal(desk, type);
      inService += type.inService();
    }
    double busy = desk.agentsOnDuty() == 0 ? 1 : inService / desk.agentsOnDuty();
    return work * shortest / usual + BUSY * busy;
  }

  /** In seconds, or a day for a type that has none. */
  private static double goal(DeskView desk, TypeView type) {
    Optional<Duration> time =
        type.targetWait()
            .or(() -> type.serviceLevel().map(ServiceLevelView::within))
            .or(desk::targetWait)
            .or(() -> desk.serviceLevel().map(ServiceLevelView::within));
    return seconds(time.orElse(Duration.ofDays(1)));
  }

  private static double success(BotView bot) {
    double presumed = bot.presumedSuccesses();
    return ((double) bot.successes() + presumed + 1) / (bot.exposure() + presumed + 2);
  }

  private static double handling(DeskView desk, TypeView type, double usual) {
    return (type.serviceAttempts() * seconds(desk.slot()) + usual)
        / (type.serviceCompletions() + 1.0);
  }

  private static double usualHandling(DeskView desk) {
    double slots = 0;
    double completions = 0;
    for (TypeView type : desk.types()) {
      slots += type.serviceAttempts();
      completions += (double) type.serviceCompletions();
    }
    return slots > 0 ? slots * seconds(desk.slot()) / Math.max(1, completions) : UNKNOWN_HANDLING;
  }

  private static double seconds(Duration time) {
    return (double) time.toSeconds() + time.toNanosPart() / 1e9;
  }
}
