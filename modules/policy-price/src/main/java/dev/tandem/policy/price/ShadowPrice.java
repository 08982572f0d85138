package dev.tandem.policy.price;

import dev.tandem.api.Arguments;
import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;

/** One price on human time, which rises with the work waiting in all queues together. */
public final class ShadowPrice implements PolicyProvider {
  private static final String FIGURES =
      "The bot should save {} slots of work, worth {} against a cost of {}.";

  @Override
  public String name() {
    return "shadow-price";
  }

  @Override
  public String description() {
    return "Uses a bot when the human time that it is expected to save is worth its cost.";
  }

  @Override
  public Policy create(Arguments arguments) {
    return ShadowPrice::route;
  }

  private static Route route(DeskView desk, TypeView type) {
    double work = 0;
    for (TypeView each : desk.types()) {
      work += each.waiting() * handling(each);
    }
    BotView bot = type.bots().get(0);
    double saved = handling(type) * (bot.successes() + 2) / (bot.exposure() + 2);
    double price = bot.cost() * work / (20 * handling(type) * Math.max(1, desk.agentsOnDuty()));
    Reason reason = Reason.of(FIGURES, saved, price * saved, bot.cost());
    return price * saved >= bot.cost() ? Route.toBot(bot, reason) : Route.toHuman(reason);
  }

  private static double handling(TypeView type) {
    return (type.serviceAttempts() + 1) / (type.serviceCompletions() + 1);
  }
}
