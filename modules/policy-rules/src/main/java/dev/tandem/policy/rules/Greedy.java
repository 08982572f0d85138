package dev.tandem.policy.rules;

import dev.tandem.api.DeskView;
import dev.tandem.api.Policy;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import java.util.function.Function;

/**
 * The scheduling of the paper's two baselines: serve the largest r mu, whatever the queues'
 * lengths. Read literally, the paper may pick an empty queue and idle; the desk never offers one.
 */
record Greedy(Function<TypeView, Route> routing) implements Policy {
  @Override
  public Route route(DeskView desk, TypeView type) {
    return routing.apply(type);
  }

  @Override
  public double priority(DeskView desk, TypeView type) {
    return type.backlogWeight() * type.serviceRate();
  }
}
