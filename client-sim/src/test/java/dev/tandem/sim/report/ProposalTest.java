package dev.tandem.sim.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.pages.Tile;
import dev.tandem.pages.Tone;
import dev.tandem.sim.calibration.Headcount;
import dev.tandem.sim.setup.Prices;
import dev.tandem.sim.setup.Target;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

/** The goal is a mean wait of 60 s. Today five people work 200 hours, and callers wait 90 s. */
class ProposalTest {
  private static final Regime TODAY = regime(200, 5, 0, 90);
  private static final Prices WAGE = new Prices("$", OptionalDouble.of(20));
  private static final Prices NO_WAGE = new Prices("EUR", OptionalDouble.empty());

  @Test
  void theSavingIsWagesLessBots() {
    Proposal proposal = proposal(TODAY, regime(150, 4, 300.4, 55), WAGE);

    assertThat(headline(proposal)).isEqualTo("Go, and save $700 a week against today.");
    assertThat(proposal.tiles())
        .extracting(tile -> tile.value() + " " + tile.tone())
        .containsExactly("$700 GOOD", "4 PLAIN", "55 s GOOD", "$300 PLAIN");
  }

  @Test
  void withNoWageItIsInHoursUnlessTheStaffAreTheSame() {
    assertThat(headline(proposal(TODAY, regime(150, 4, 300, 55), NO_WAGE)))
        .isEqualTo("Go, and save 50 agent hours a week against today.");
    assertThat(headline(proposal(TODAY, regime(200, 5, 300, 55), NO_WAGE)))
        .isEqualTo("Go, for EUR 300 more a week than today.");
  }

  @Test
  void aSavingThatMissesTheGoalIsNotGreen() {
    assertThat(proposal(TODAY, regime(150, 6, 0, 65.2), WAGE).tiles())
        .extracting(Tile::tone)
        .containsExactly(Tone.PLAIN, Tone.WARNING, Tone.BAD, Tone.PLAIN);
  }

  @Test
  void aDeskThatMeetsItsGoalIsNotToldToPayMore() {
    Regime good = regime(200, 5, 0, 40);

    for (Prices prices : List.of(WAGE, NO_WAGE)) {
      assertThat(headline(proposal(good, regime(210, 5, 10, 30), prices)))
          .contains("Keep things as they are");
    }
    assertThat(headline(proposal(good, regime(150, 4, 10, 55), WAGE))).contains("save $990");
  }

  @Test
  void whatIsNotKnownOfTodayIsNotGuessed() {
    Regime unknown = new Regime("today", Optional.empty(), 0, List.of(Double.NaN));
    Proposal proposal = proposal(unknown, regime(150, 4, 10, 55), WAGE);

    assertThat(headline(proposal)).isEqualTo("Go.");
    assertThat(proposal.tiles().get(0).value()).isEqualTo("Not known");
    assertThat(proposal.tiles()).extracting(Tile::detail).noneMatch(it -> it.contains("Today:"));
  }

  private static String headline(Proposal proposal) {
    return proposal.verdict(Tone.GOOD, "Go", "").headline();
  }

  private static Proposal proposal(Regime today, Regime proposed, Prices prices) {
    Target minute = new Target(Duration.ofSeconds(60), OptionalDouble.empty());
    return new Proposal(Map.of("Mean wait", minute), proposed, today, today, prices, "a week");
  }

  private static Regime regime(double hours, int most, double spend, double wait) {
    return new Regime("today", Optional.of(new Headcount(hours, most)), spend, List.of(wait));
  }
}
