package dev.tandem.sim.report;

import static dev.tandem.sim.report.Runs.faulty;
import static dev.tandem.sim.report.Runs.regrets;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegretRankingTest {
  private static final PolicyRuns LOW = regrets("low", 100, 500, 900);
  private static final PolicyRuns HIGH = regrets("high", 109, 510, 911);

  @Test
  void pairingShowsAGapThatIsSmallBesideTheLuck() {
    RegretRanking ranking = RegretRanking.of(List.of(HIGH, LOW));

    assertThat(ranking.winner()).contains("low");
    assertThat(ranking.comparison().text().orElseThrow()).contains("high    10.0 (7.5 to 12.5)");
  }

  @Test
  void aWinnerMustBeatEveryRivalAndNotOnlyTheNextLowest() {
    RegretRanking ranking = RegretRanking.of(List.of(LOW, HIGH, regrets("wild", 0, 900, 900)));

    assertThat(ranking.winner()).isEmpty();
    assertThat(ranking.finding()).endsWith("do not put low clearly ahead of wild");
  }

  @Test
  void oneRunNamesNoWinner() {
    RegretRanking ranking = RegretRanking.of(List.of(regrets("a", 1), regrets("b", 1000)));

    assertThat(ranking.winner()).isEmpty();
    assertThat(ranking.finding()).startsWith("there is no winner: one run");
  }

  @Test
  void aPolicyWithAFaultIsNotRanked() {
    PolicyRuns flaky = faulty(regrets("flaky", 0, 400, 800));

    assertThat(RegretRanking.of(List.of(flaky, LOW)).winner()).isEmpty();
    assertThat(RegretRanking.of(List.of(flaky, faulty(LOW))).winner()).isEmpty();
    assertThat(RegretRanking.of(List.of(flaky, LOW, HIGH)).finding())
        .startsWith("low has the least regret of those without faults");
  }

  @ParameterizedTest
  @CsvSource({"2, 70, 130", "20, 0, 20"})
  void amongEqualsAWinnerIsNamedAtMostOneTimeInTwenty(int policies, int least, int most) {
    SplittableRandom random = new SplittableRandom(1);
    int named = 0;
    for (int sweep = 0; sweep < 2000; sweep++) {
      List<PolicyRuns> equals = new ArrayList<>();
      for (int i = 0; i < policies; i++) {
        equals.add(
            regrets("p" + i, DoubleStream.generate(random::nextGaussian).limit(5).toArray()));
      }
      named += RegretRanking.of(equals).winner().isPresent() ? 1 : 0;
    }

    assertThat(named).isBetween(least, most);
  }
}
