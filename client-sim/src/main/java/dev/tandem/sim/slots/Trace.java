package dev.tandem.sim.slots;

import com.google.common.collect.Maps;
import dev.tandem.sim.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What one run records. */
final class Trace {
  private static final int CHECKPOINTS = 200;

  /**
   * The state after a slot.
   *
   * @param changedShares for each change, the share of its type's tasks since the last checkpoint
   *     that went to the bot in question; NaN when none arrived
   */
  record Checkpoint(Map<SlotMetric, Double> metrics, List<Double> changedShares) {}

  final List<Checkpoint> checkpoints = new ArrayList<>();
  final long[] arrivals;

  /** By type, then bot. */
  final double[][] attempts;

  long policyFaults;

  private final List<Scenario.Change> changes;
  private final List<Integer> slots;
  private final double[] recentArrivals;
  private final double[] recentAttempts;

  Trace(Scenario scenario, int bots) {
    int types = scenario.rates().types().size();
    changes = scenario.changes();
    slots = checkpointSlots(scenario.horizon());
    arrivals = new long[types];
    attempts = new double[types][bots];
    recentArrivals = new double[changes.size()];
    recentAttempts = new double[changes.size()];
  }

  /** Evenly spaced, and ending at the horizon. */
  static List<Integer> checkpointSlots(int horizon) {
    int count = Math.min(horizon, CHECKPOINTS);
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> (int) ((long) horizon * i / count))
        .toList();
  }

  void arrived(int type) {
    arrivals[type]++;
    for (int i = 0; i < changes.size(); i++) {
      recentArrivals[i] += changes.get(i).type() == type ? 1 : 0;
    }
  }

  void attempted(int type, int bot, double effort) {
    attempts[type][bot] += effort;
    for (int i = 0; i < changes.size(); i++) {
      if (changes.get(i).type() == type && changes.get(i).bot().orElse(bot) == bot) {
        recentAttempts[i] += effort;
      }
    }
  }

  void endSlot(int slotsRun, RegretTracker regret) {
    if (slotsRun == slots.get(checkpoints.size())) {
      checkpoints.add(
          new Checkpoint(
              Maps.toMap(EnumSet.allOf(SlotMetric.class), regret::read),
              IntStream.range(0, changes.size())
                  .mapToObj(i -> recentAttempts[i] / recentArrivals[i])
                  .toList()));
      Arrays.fill(recentArrivals, 0);
      Arrays.fill(recentAttempts, 0);
    }
  }
}
