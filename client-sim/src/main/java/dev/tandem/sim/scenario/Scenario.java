package dev.tandem.sim.scenario;

import dev.tandem.api.benchmark.Instance;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * A desk in the paper's model: in each slot one task arrives and one agent works.
 *
 * @param horizon the slots to run
 * @param openEnded whether the horizon is kept from the desk
 * @param botDelay the slots by which a bot's outcome is late
 * @param maxBotAttempts how many bots may try one task
 * @param rates the true rates at the start, on an average task of each type
 * @param kinds by type; each has at least one
 * @param backlogWeights the paper's r for each type, where the scenario gives one
 * @param changes in order of time
 */
public record Scenario(
    String name,
    String description,
    int horizon,
    boolean openEnded,
    int botDelay,
    int maxBotAttempts,
    Instance rates,
    List<List<Kind>> kinds,
    List<OptionalDouble> backlogWeights,
    List<Change> changes) {
  public static final int LONGEST_HORIZON = 100_000_000;
  public static final int LONGEST_BOT_DELAY = 1_000_000;

  /**
   * One type's rates change.
   *
   * @param after the slots that run before it
   * @param bot the bot that changes, unless only the agents' pace does
   * @param rates all the true rates from then on
   */
  public record Change(int after, int type, OptionalInt bot, Instance rates) {}

  /** Whether some type has several kinds of task. */
  public boolean hasKinds() {
    return kinds.stream().anyMatch(ofType -> ofType.size() > 1);
  }

  /** This scenario, run differently. Changes that would come after the horizon are dropped. */
  public Scenario with(int horizon, boolean openEnded, int botDelay) {
    List<Change> reached = changes.stream().filter(change -> change.after() < horizon).toList();
    return new Scenario(
        name,
        description,
        horizon,
        openEnded,
        botDelay,
        maxBotAttempts,
        rates,
        kinds,
        backlogWeights,
        reached);
  }
}
