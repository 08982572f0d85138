package com.example.worthatry;

import dev.tandem.api.Arguments;
import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Parameter;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Tries a bot when the queue is long enough, and the bot good enough, to be worth its cost. */
public final class WorthATry implements PolicyProvider {
  private static final Parameter<Double> PATIENCE =
      Parameter.number(
              "patience",
              "The queue at which a bot that always succeeds and costs 1 is worth a try.",
              0,
              1_000_000)
          .withDefault("10");

  @Override
  public String name() {
    return "worth-a-try";
  }

  @Override
  public String description() {
    return "Uses the best-value bot once the queue is long for its cost and its record.";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(PATIENCE);
  }

  @Override
  public Policy create(Arguments arguments) {
    return new Rule(arguments.get(PATIENCE));
  }

  /** It keeps no counts of its own: the desk does, so they survive restarts and swaps. */
  private record Rule(double patience) implements Policy {
    @Override
    public Route route(DeskView desk, TypeView type) {
      BotView bot = Collections.min(type.bots(), Comparator.comparingDouble(Rule::costPerSuccess));
      double enough = patience * costPerSuccess(bot);
      Reason reason =
          Reason.of("{} tasks wait, and the bot is worth a try from {}.", type.waiting(), enough);
      return type.waiting() >= enough ? Route.toBot(bot, reason) : Route.toHuman(reason);
    }

    /** Long queues of weighty tasks go first. */
    @Override
    public double priority(DeskView desk, TypeView type) {
      return type.backlogWeight() * type.waiting();
    }

    /** As if the bot had already won once and lost once, so that an untried bot gets its chance. */
    private static double costPerSuccess(BotView bot) {
      return bot.cost() * (bot.exposure() + 2) / (bot.successes() + 1);
    }
  }
}
