package dev.tandem.policy.rules;

import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Policy;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import java.util.List;
import java.util.function.Function;

/**
 * The scheduling of the paper's two baselines: serve the largest r mu, whatever the queues'
 * lengths. Read literally, the paper may pick an empty queue and idle; the desk never offers one.
 */
record Greedy(Function<List<BotView>, Route> routing) implements Policy {
  @Override
  public Route route(DeskView desk, TypeView type) {
    return routing.apply(type.bots());
  }

  @Override
  public Route routeAgain(DeskView desk, TypeView type, List<BotView> bots) {
    return routing.apply(bots);
  }

  @Override
  public double priority(DeskView desk, TypeView type) {
    return type.backlogWeight() * type.serviceRate();
  }
}
