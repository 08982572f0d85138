package dev.tandem.sim.report;

import static dev.tandem.sim.report.Runs.faulty;
import static dev.tandem.sim.report.Runs.waits;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The target is 60 s. */
class SpendRankingTest {
  private static final PolicyRuns GOOD = waits("good", 100, 53, 54, 55);
  private static final PolicyRuns DEAR = waits("dear", 200, 20, 21, 22);
  private static final PolicyRuns SLOW = waits("slow", 0, 300, 301, 302);

  @Test
  void theWinnerIsCheaperThanEachRivalThatMayMeetTheGoal() {
    assertThat(rank(SLOW, DEAR, GOOD).recommended()).contains("good");
    assertThat(rank(GOOD, waits("as cheap", 100, 50, 51, 52)).recommended()).isEmpty();
    assertThat(rank(GOOD, waits("only just missed", 90, 59, 61, 63)).recommended()).isEmpty();
  }

  @Test
  void theWinnerMustClearlyMeetTheGoal() {
    SpendRanking ranking = rank(DEAR, waits("lucky", 100, 54, 59, 64));

    assertThat(ranking.recommended()).isEmpty();
    assertThat(ranking.finding()).contains("lucky may have met the goal by luck");
  }

  @Test
  void aGoalThatIsNearlyMetIsMissed() {
    PolicyRuns nearLevel = Runs.withLevels(GOOD, "chat", 0.786, 0.786, 0.786);

    assertThat(rank(waits("near", 9, 65.2)).recommended()).isEmpty();
    assertThat(rank(waits("near", 9, 60.01)).leaderMeetsGoals()).isFalse();
    assertThat(SpendRanking.of(List.of(nearLevel), Runs.TWO_GOALS).leaderMeetsGoals()).isFalse();
    assertThat(Runs.TWO_GOALS.areMetBy(Runs.withLevels(GOOD, "chat", 0.8, 0.8, 0.8))).isTrue();
  }

  @Test
  void oneRunCanPassAPolicyButNotRankTwo() {
    assertThat(rank(waits("a", 1, 60)).recommended()).contains("a");
    assertThat(rank(waits("a", 1, 60), waits("b", 900, 60)).recommended()).isEmpty();
  }

  @Test
  void aPolicyWithAFaultIsNeverRecommended() {
    assertThat(rank(faulty(GOOD)).recommended()).isEmpty();
    assertThat(rank(faulty(GOOD), DEAR, SLOW).recommended()).contains("dear");
    assertThat(rank(faulty(GOOD), SLOW).finding()).startsWith("no policy tried without faults");
  }

  @Test
  void whenAllMissOnlyAClearLeadComesClosest() {
    assertThat(rank(SLOW, waits("near", 9, 80, 82, 84)).finding()).contains("near comes closest");
    assertThat(rank(SLOW, waits("near", 9, 200, 300, 390)).finding()).doesNotContain("closest");
  }

  @Test
  void aRunInWhichNobodyQueuedMeetsTheGoal() {
    assertThat(rank(SLOW, waits("bot", 9, Double.NaN, Double.NaN, Double.NaN)).recommended())
        .contains("bot");
  }

  @Test
  void aPolicyMustMeetEveryGoal() {
    PolicyRuns both = Runs.withLevels(DEAR, "chat", 0.9, 0.91, 0.92);
    PolicyRuns onlyChat = Runs.withLevels(SLOW, "chat", 0.9, 0.91, 0.92);
    PolicyRuns notChat = Runs.withLevels(GOOD, "chat", 0.5, 0.51, 0.52);
    PolicyRuns perhapsChat = Runs.withLevels(GOOD, "chat", 0.7, 0.8, 0.9);

    assertThat(SpendRanking.of(List.of(onlyChat, notChat, both), Runs.TWO_GOALS).recommended())
        .contains("dear");
    assertThat(SpendRanking.of(List.of(perhapsChat, both), Runs.TWO_GOALS).recommended()).isEmpty();
    // Chat is late 2.5 times as often as it may be, and the other's wait is 5 times too long.
    assertThat(SpendRanking.of(List.of(onlyChat, notChat), Runs.TWO_GOALS).finding())
        .contains("good comes closest");
  }

  private static SpendRanking rank(PolicyRuns... policies) {
    return SpendRanking.of(List.of(policies), Runs.A_MINUTE);
  }
}
