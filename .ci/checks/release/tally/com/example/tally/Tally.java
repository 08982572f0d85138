package com.example.tally;

import dev.tandem.api.Arguments;
import dev.tandem.api.BotView;
import dev.tandem.api.Memory;
import dev.tandem.api.Parameter;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import java.util.List;

/** Counts tasks in each kind of memory and says the counts, so that a lost memory shows. */
public final class Tally implements PolicyProvider {
  private static final Parameter<Double> EVERY =
      Parameter.number("every", "One task in this many goes to the bot.", 1, 100).withDefault("1");

  @Override
  public String name() {
    return "tally";
  }

  @Override
  public String description() {
    return "Sends every nth task to the bot.";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(EVERY);
  }

  @Override
  public Policy create(Arguments arguments) {
    double every = arguments.get(EVERY);
    // Policy must stay usable as a lambda.
    return (desk, type) -> {
      BotView bot = type.bots().get(0);
      double nth = count(desk.memory());
      Reason reason =
          Reason.of("Desk {}, type {}, bot {}.", nth, count(type.memory()), count(bot.memory()));
      return nth % every == 0 ? Route.toBot(bot, reason) : Route.toHuman(reason);
    };
  }

  private static double count(Memory memory) {
    memory.set(0, memory.get(0) + 1);
    return memory.get(0);
  }
}
