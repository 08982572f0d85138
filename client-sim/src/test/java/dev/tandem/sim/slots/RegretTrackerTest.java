package dev.tandem.sim.slots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.benchmark.lp.StaticLp;
import dev.tandem.files.TextFile;
import dev.tandem.sim.scenario.Optimum;
import dev.tandem.sim.scenario.ScenarioFile;
import org.junit.jupiter.api.Test;

class RegretTrackerTest {
  /** The plan gives 5/8 of the tasks to the cheap bot: OPT = 0.625, y = 1.25 and nu = 0.625. */
  private static final String SCENARIO =
      """
      types:
        - name: a
          arrival_share: 1
          service_rate: 0.5
          backlog_weight: 2
          bots: [{name: cheap, success_rate: 0.8}, {name: dear, success_rate: 0.9, cost: 3}]
      """;

  @Test
  void splitsTheRegretOfAHandWorkedRun() {
    RegretTracker regret =
        new RegretTracker(
            Optimum.of(ScenarioFile.parse(TextFile.of("s", SCENARIO)), new StaticLp()));

    regret.idled();
    regret.routed(1.25, 3, 0.9, 1.25);
    regret.charged(3, 0);
    regret.endSlot(0);
    regret.idled();
    regret.routed(1.25, 0, 0, 1.25);
    regret.leftToAgent(0);
    regret.endSlot(1);

    assertThat(regret.read(SlotMetric.REGRET_ROUTING)).isCloseTo(3 + 0.125 - 1.25, within(1e-12));
    assertThat(regret.read(SlotMetric.REGRET_IDLENESS)).isCloseTo(2 * 0.625, within(1e-12));
    assertThat(regret.read(SlotMetric.REGRET_LEFTOVER)).isCloseTo(2 - 1.25, within(1e-12));
    assertThat(regret.read(SlotMetric.REGRET_RAW)).isCloseTo(3 + 2 - 2 * 0.625, within(1e-12));
    assertThat(regret.read(SlotMetric.MEAN_BACKLOG)).isEqualTo(0.5);
  }

  @Test
  void followingThePlanHasNoRegretAndItsPenaltiesAreNotSpend() {
    // Every task must go to the bot. Half fail, at a penalty of 0.2 each.
    String scenario =
        "types: [{name: a, arrival_share: 1, service_rate: 0.5, bot_success: 0.5, cost_per_resolution: 2}]";
    RegretTracker regret =
        new RegretTracker(
            Optimum.of(ScenarioFile.parse(TextFile.of("s", scenario)), new StaticLp()));

    regret.routed(2.2, 1.1, 0.5, 2.2);
    regret.charged(2, 0);
    regret.endSlot(0);
    regret.routed(2.2, 1.1, 0.5, 2.2);
    regret.charged(0, 0.2);
    regret.endSlot(0);

    assertThat(regret.read(SlotMetric.SPEND)).isEqualTo(2);
    assertThat(regret.read(SlotMetric.REGRET)).isCloseTo(0, within(1e-12));
    assertThat(regret.read(SlotMetric.REGRET_RAW)).isCloseTo(0, within(1e-12));
  }
}
