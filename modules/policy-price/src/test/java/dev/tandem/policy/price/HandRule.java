package dev.tandem.policy.price;

import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Policy;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import java.util.List;
import java.util.Map;

/**
 * The cheap bot always, and then the dear one if the task's channel has reached its threshold: of
 * its waiting tasks, plus all that are in service.
 */
record HandRule(Map<String, String> thresholds) implements Policy {
  static final String NAME = "hand-rule";
  private static final Reason REASON = Reason.of("By hand.");

  @Override
  public Route route(DeskView desk, TypeView type) {
    return Route.toBot(type.bots().get(0), REASON);
  }

  @Override
  public Route routeAgain(DeskView desk, TypeView type, List<BotView> bots) {
    int present = type.waiting() + desk.types().stream().mapToInt(TypeView::inService).sum();
    return present >= Integer.parseInt(thresholds.get(type.name().key()))
        ? Route.toBot(bots.get(0), REASON)
        : Route.toHuman(REASON);
  }
}
