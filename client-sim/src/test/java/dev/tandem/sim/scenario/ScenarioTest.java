package dev.tandem.sim.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.benchmark.lp.StaticLp;
import dev.tandem.files.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioTest {
  @ParameterizedTest
  @CsvSource({
    "paper, 0.57714718, 0.66176471",
    "strong-bot, 0.76016807, 0.35294118",
    "weak-bot, 0.49256011, 3.00000000",
    "medium, 0.89013512, 0.96000000"
  })
  void thePapersScenariosHaveTheirKnownOptima(String name, double opt, double capacityPrice) {
    Optimum optimum = Optimum.of(Scenarios.builtIn(name), new StaticLp());

    assertThat(optimum.opt()).isCloseTo(opt, within(1e-7));
    assertThat(optimum.phaseAt(0).plan().capacityPrice()).isCloseTo(capacityPrice, within(1e-7));
    assertThat(optimum.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"bot-worsens, 1, 0", "bot-improves, 0, 1"})
  void aChangeTurnsThePlanAround(String name, double before, double after) {
    Optimum optimum = Optimum.of(Scenarios.builtIn(name), new StaticLp());

    assertThat(optimum.scenario().openEnded()).isTrue();
    assertThat(optimum.phaseAt(49_999).plan().types().get(0).botShares()).containsExactly(before);
    assertThat(optimum.phaseAt(50_000).plan().types().get(0).botShares()).containsExactly(after);
  }

  @Test
  void theScenarioWithTwoBotsNeedsThemBoth() {
    Optimum optimum = Optimum.of(Scenarios.builtIn("two-bots"), new StaticLp());

    assertThat(optimum.phaseAt(0).plan().types().get(0).botShares()).allMatch(share -> share > 0);
    assertThat(optimum.warnings()).isEmpty();
  }

  @Test
  void aWeightDefaultsToJustAboveItsDualAndOneBelowIsWarnedOf() {
    assertThat(oneType("bot_success: 0.8, service_rate: 0.5").backlogWeights().get(0))
        .isCloseTo(1.05 / 0.8, within(1e-12));
    assertThat(oneType("bot_success: 0.8, service_rate: 0.5, backlog_weight: 1").warnings())
        .singleElement()
        .asString()
        .contains("no lower bound");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bot_success: 0.5, service_rate: 0.4 | 25.00% over capacity
          bot_success: 80, service_rate: 0.5  | s.yaml:2: types.bot_success must be a number from 0 to 1
          bot_success: 0.8, service_rate: 0   | types.service_rate must be a number above 0
          bot_sucess: 0.8, service_rate: 0.5  | types.bot_sucess is not a known key
          bot_success: 1, service_rate: 1, kinds: [{share: 0.5}] | share values that add up to 1
          human_only: true, service_rate: 1, kinds: [{share: 1, bot_success: 1}] | goes only with a type that has
          bot_success: 1, service_rate: 1, kinds: [{share: 1, bots: [{name: x}]}] | must be one of bot
          service_rate: 1, bots: [{name: x, success_rate: 1, success_after: {x: 1}}] | name of another bot
          service_rate: 0.5                   | needs exactly one of bot_success, bots
          """)
  void refusesAScenarioThatCannotBeRun(String fields, String message) {
    assertThatThrownBy(() -> oneType(fields)).hasMessageContaining(message);
  }

  /**
   * A quarter of the tasks are hopeless, and 60% must be resolved. The small bot resolves 37.5% for
   * 0.75. The rest takes the large one on 75% of its 37.5% of failures, at 10 each.
   */
  @Test
  void thePlanKnowsTheKindsAndChainsTheBots() {
    String text =
        """
        max_bot_attempts: 2
        types:
          - name: a
            arrival_share: 1
            service_rate: 0.4
            bots:
              - {name: small, success_rate: 0.5}
              - {name: large, success_rate: 0.9, cost: 10, failure_penalty: 1, success_after: {small: 0.8}}
            kinds:
              - {share: 0.75, texts: [easy]}
              - {share: 0.25, bots: [{name: small, success_rate: 0}, {name: large, success_rate: 0}]}
        """;

    Optimum.Phase phase = optimum(text).phaseAt(0);

    assertThat(phase.plan().spend()).isCloseTo(0.75 + 2.8125, within(1e-9));
    assertThat(phase.cost() - phase.plan().spend()).isCloseTo(0.28125 * 0.2, within(1e-9));
    assertThat(phase.plan().types().get(0).botShares().get(1)).isCloseTo(0.28125, within(1e-9));
    assertThat(phase.taskPrice(0)).isCloseTo(10.2 / 0.8, within(1e-9));
    assertThat(phase.plan().slack()).isCloseTo(0.4 - 0.325, within(1e-9));
    assertThat(phase.rates().types().get(0).bots().get(0).successRate()).isEqualTo(0.375);
    assertThatThrownBy(
            () -> optimum(text + "changes: [{after: 5, type: a, bot: small, bot_success: 1}]"))
        .hasMessageContaining("which has kinds");
  }

  private static Optimum oneType(String fields) {
    return optimum("types:\n  - {name: a, arrival_share: 1, " + fields + "}");
  }

  private static Optimum optimum(String text) {
    return Optimum.of(ScenarioFile.parse(TextFile.of("s.yaml", text)), new StaticLp());
  }
}
