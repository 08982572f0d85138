package dev.tandem.policy.rules;

import dev.tandem.api.BotView;
import java.util.List;

/** How the rules pick from the bots on offer. */
final class Bots {
  private Bots() {}

  /** The first of all if none is up, so that the desk says why it cannot be used. */
  static BotView firstUp(List<BotView> bots) {
    return bots.stream().filter(BotView::isUp).findFirst().orElse(bots.get(0));
  }
}
