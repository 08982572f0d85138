package dev.tandem.sim.slots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.benchmark.lp.StaticLp;
import dev.tandem.cli.files.TextFile;
import dev.tandem.sim.scenario.Baseline;
import dev.tandem.sim.scenario.ScenarioFile;
import org.junit.jupiter.api.Test;

class LedgerTest {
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
    Ledger ledger =
        new Ledger(Baseline.of(ScenarioFile.parse(TextFile.of("s", SCENARIO)), new StaticLp()));

    ledger.idled();
    ledger.routed(0, 3, 0.9);
    ledger.endSlot(0);
    ledger.idled();
    ledger.routed(0, 0, 0);
    ledger.leftToAgent(0);
    ledger.endSlot(1);

    assertThat(ledger.read(Measure.REGRET_ROUTING)).isCloseTo(3 + 0.125 - 1.25, within(1e-12));
    assertThat(ledger.read(Measure.REGRET_IDLENESS)).isCloseTo(2 * 0.625, within(1e-12));
    assertThat(ledger.read(Measure.REGRET_LEFTOVER)).isCloseTo(2 - 1.25, within(1e-12));
    assertThat(ledger.read(Measure.REGRET_RAW)).isCloseTo(3 + 2 - 2 * 0.625, within(1e-12));
    assertThat(ledger.read(Measure.MEAN_BACKLOG)).isEqualTo(0.5);
  }
}
