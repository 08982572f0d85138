package dev.tandem.sim.plan;

import dev.tandem.sim.setup.Luck;
import dev.tandem.v1.Plan;
import java.util.List;
import java.util.Optional;

/**
 * The plans for a log, if the bots succeed some number of times as often as is assumed.
 *
 * @param average for the mean load
 * @param week absent if there is no target
 */
public record Outlook(Luck luck, Plan average, Optional<WeekPlan> week) {
  /** The one in which the bots are as assumed. */
  public static Outlook assumed(List<Outlook> outlooks) {
    return outlooks.stream().filter(it -> it.luck() == Luck.ASSUMED).findAny().orElseThrow();
  }
}
