package dev.tandem.sim.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.benchmark.Instance;
import dev.tandem.benchmark.lp.StaticLp;
import dev.tandem.sim.setup.Prices;
import dev.tandem.v1.Plan;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class PlannerTest {
  /** 36 calls an hour of 350 s each: work for 3.5 agents, or 1.75 behind the bot. */
  private static final Instance.Type CALLS =
      new Instance.Type("calls", 0.01, 1 / 350.0, List.of(new Instance.Bot("bot", 0.5, 1)));

  @Test
  void oneMoreAgentSavesNoMoreThanIsSpent() {
    assertThat(advice(3).findings())
        .containsExactly(
            "With 3 agents and 36.0 tasks an hour, the cheapest plan spends 0.286 a task on bots, or 10.29 an hour.",
            "The least staff that can cope is 2 with the bots at full use (a load of 1.75), and 4 with no bots (3.50).",
            "One more agent would save 10.29 an hour.");
    assertThat(advice(3).table().rows().get(0)).contains("bot 28.6%, people 71.4%");
  }

  @Test
  void saysHowManyAgentsAreMissing() {
    assertThat(advice(1).findings().get(0)).contains("cannot cope").contains("0.75 agents short");
  }

  @Test
  void warnsOfPeaksWhateverTheNotesSay() {
    Plan plan = Plan.newBuilder().addNotes("'peaks' has no handling time yet.").build();

    assertThat(
            new Advice(plan, Advice.Period.HOUR, new Prices("", OptionalDouble.empty())).caveats())
        .hasSize(2)
        .first()
        .asString()
        .startsWith("This plans for the average load");
  }

  private static Advice advice(int agents) {
    return new Advice(
        new Planner(new StaticLp()).plan(new Instance(List.of(CALLS), agents)),
        Advice.Period.HOUR,
        new Prices("", OptionalDouble.empty()));
  }
}
