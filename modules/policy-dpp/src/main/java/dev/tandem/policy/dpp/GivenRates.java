package dev.tandem.policy.dpp;

import dev.tandem.api.BotView;
import dev.tandem.api.Bounds;
import dev.tandem.api.DeskView;
import dev.tandem.api.Name;
import dev.tandem.api.TypeView;
import java.util.Map;

/** Rates known in advance, by type. Where none was given, the plain mean stands in. */
record GivenRates(Map<Name, Double> successRates, Map<Name, Double> serviceRates) implements Rates {
  @Override
  public Bounds success(DeskView desk, TypeView type, BotView bot) {
    return exactly(successRates.getOrDefault(type.name(), Math.min(1, bot.successRate())));
  }

  @Override
  public Bounds service(DeskView desk, TypeView type) {
    return exactly(serviceRates.getOrDefault(type.name(), Math.min(1, type.serviceRate())));
  }

  private static Bounds exactly(double rate) {
    return new Bounds(rate, rate);
  }
}
