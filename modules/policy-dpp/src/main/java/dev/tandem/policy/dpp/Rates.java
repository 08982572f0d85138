package dev.tandem.policy.dpp;

import dev.tandem.api.BotView;
import dev.tandem.api.Bounds;
import dev.tandem.api.DeskView;
import dev.tandem.api.TypeView;

/** What a policy believes about p and mu. It acts on the upper bounds. */
interface Rates {
  /** The paper's p: the chance that the bot resolves such a task. */
  Bounds success(DeskView desk, TypeView type, BotView bot);

  /** The paper's mu: the chance that a slot of work completes such a task. */
  Bounds service(DeskView desk, TypeView type);
}
