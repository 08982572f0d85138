package dev.tandem.policy.price;

import static dev.tandem.contract.ProtoTimes.toProto;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.v1.Budget;
import dev.tandem.v1.TaskType;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@OnSeveralSeeds
class LiveDeskTest {
  @Parameter long seed;

  private static final Kind[] CALLS = {
    new Kind("billing", 0.6, 190, 0.6),
    new Kind("sales", 0.25, 110, 0.3),
    new Kind("outage", 0.15, 280, 0.5)
  };

  private Rig desk(UnaryOperator<dev.tandem.v1.Desk.Builder> settings) {
    return new Rig(seed, settings, CALLS);
  }

  private Rig aimingFor(int seconds) {
    return desk(desk -> desk.setTargetWait(toProto(Duration.ofSeconds(seconds))));
  }

  private Rig withBudget(double limit, Duration period) {
    Budget.Builder budget = Budget.newBuilder().setLimit(limit);
    Optional.ofNullable(period).ifPresent(it -> budget.setPeriod(toProto(it)));
    return desk(desk -> desk.setTargetWait(toProto(Duration.ofSeconds(60))).setBudget(budget));
  }

  @ParameterizedTest
  @CsvSource({"1, 400, 1", "5, 60, 1", "5, 60, 3600", "5, 20, 1", "40, 30, 1", "40, 300, 1"})
  void meetsTheTargetAtAnySizeAndSlot(int agents, int target, int slot) {
    Rig rig = aimingFor(target).hire(agents);
    rig.update(desk -> desk.setSlot(toProto(Duration.ofSeconds(slot))));
    Stretch run = rig.calls(12_000, 1.1 * agents);
    assertThat(run.waits.getAverage() / target).isBetween(0.85, 1.1);
    assertThat(run.botShare("sales")).isLessThan(run.botShare("billing"));
  }

  @Test
  void meetsTheTargetAsLoadAndStaffChangeThroughTheDay() {
    Rig rig = aimingFor(60).hire(2);
    for (int day = 0; day < 15; day++) {
      rig.calls(100, 1);
      rig.hire(4).calls(500, 8);
      rig.dismiss(2);
      rig.calls(300, 3.5);
      rig.dismiss(2);
    }
    assertThat((double) rig.view().totalWait().toSeconds() / (double) rig.view().reachedAgent())
        .isBetween(51.0, 66.0);
  }

  @Test
  void spendsNothingWhileTheAgentsMeetTheTargetAlone() {
    Rig rig = aimingFor(60).hire(8);
    assertThat(rig.calls(3000, 3).spend).isZero();
    assertThat(rig.assessment().targetOutOfReach()).isFalse();
  }

  @Test
  void saysWhenTheTargetIsOutOfReachAndRecoversPromptly() {
    Rig rig = aimingFor(60).hire(5);
    double usual = rig.calls(3000, 5).botShare();
    rig.calls(1500, 16);
    assertThat(rig.assessment().targetOutOfReach()).isTrue();
    assertThat(rig.assessment().notes())
        .anyMatch(note -> note.startsWith("The target of 60 s is out of reach"));

    rig.pass(8 * 3600);
    rig.calls(20, 5);
    assertThat(rig.assessment().targetOutOfReach()).isFalse();
    Stretch after = rig.calls(1000, 5);
    assertThat(after.botShare()).isLessThan(usual + 0.25);
    after.waits.combine(rig.calls(2000, 5).waits);
    assertThat(after.waits.getAverage()).isLessThan(66);
  }

  @Test
  void goesFlatOutForATargetThatEvenEveryBotMisses() {
    Rig rig = aimingFor(2).hire(3);
    rig.calls(2000, 4);
    assertThat(rig.calls(500, 4).botShare()).isGreaterThan(0.9);
    assertThat(rig.assessment().targetOutOfReach()).isTrue();
  }

  @Test
  void followsANewTarget() {
    Rig rig = aimingFor(30).hire(5);
    rig.calls(3000, 6);
    rig.update(desk -> desk.setTargetWait(toProto(Duration.ofMinutes(5))));
    assertThat(rig.calls(6000, 6).waits.getAverage()).isBetween(255.0, 330.0);
  }

  @Test
  void usesTheBotsWhenNobodyIsOnDutyAndDoesNotPayForTheNightAllDay() {
    Rig rig = aimingFor(60).hire(5);
    rig.calls(2000, 3);
    rig.dismiss(5);
    rig.pass(3600);
    Stretch night = rig.calls(60, 0.3);
    assertThat(night.botShare()).isEqualTo(1);
    assertThat(night.reasons()).allMatch(why -> why.startsWith("No agent is on duty"));
    assertThat(rig.assessment().targetOutOfReach()).isTrue();

    rig.hire(5).calls(100, 3);
    assertThat(rig.calls(500, 3).botShare()).isLessThan(0.1);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 8000})
  void keepsAShortQueueWithNoTarget(long horizon) {
    Stretch run = desk(desk -> desk.setHorizon(horizon)).hire(5).calls(8000, 6.5);
    assertThat(run.waits.getAverage()).isLessThan(600);
    // The agents cannot do 23% of the work, which takes 37% of the tasks at the best rates.
    assertThat(run.botShare()).isBetween(0.3, 0.43);
  }

  @Test
  void servesQuickTypesFirstButStarvesNone() {
    Rig rig = aimingFor(300).hire(5);
    rig.become(new Kind("fraud", 0.01, 900, 0.0));
    assertThat(rig.calls(8000, 7).waits.getMax()).isBetween(1500.0, 4000.0);
  }

  @Test
  void makesRoomForAHumanOnlyTypeThatAppearsLater() {
    Rig rig = aimingFor(90).hire(5);
    double before = rig.calls(3000, 4).botShare("billing");
    rig.update(
        desk ->
            desk.clearTypes()
                .addAllTypes(
                    List.of(TaskType.newBuilder().setName("legal").setHumanOnly(true).build())));
    rig.become(new Kind("legal", 0.25, 300, 1.0));
    // Half as much load again takes the tolerance a few thousand tasks to follow.
    rig.calls(9000, 6);
    Stretch run = rig.calls(9000, 6);
    assertThat(run.botShare("legal")).isZero();
    assertThat(run.botShare("billing")).isGreaterThan(before + 0.3);
    assertThat(run.waits.getAverage()).isBetween(65.0, 115.0);
  }

  @Test
  void keepsTheBotsForTheTypeWhoseAgentsAreShort() {
    Rig rig = desk(desk -> desk).hire(1, "outage").hire(10, "billing", "sales");
    Stretch run = rig.calls(5000, 6);
    assertThat(run.botShare("outage")).isGreaterThan(0.4);
    assertThat(run.botShare("billing")).isLessThan(0.05);
  }

  @Test
  void spreadsABudgetOverItsPeriodAndOnTheBestBuys() {
    Rig rig = withBudget(600, Duration.ofDays(1)).hire(5);
    double hours = 0;
    double spent = 0;
    double onSales = 0;
    while (hours < 23) {
      Stretch stretch = rig.calls(50, 7);
      hours = (double) rig.now().getEpochSecond() / 3600;
      spent += stretch.spend;
      onSales += stretch.botShare("sales") * 0.25 * 50;
      assertThat(spent / 600).isLessThan(hours / 24 + 0.1);
    }
    assertThat(spent).isGreaterThan(0.9 * 600);
    assertThat(onSales / spent).isLessThan(0.1);
    assertThat(rig.assessment().targetOutOfReach()).isTrue();
    assertThat(rig.calls(10, 7).reasons())
        .anyMatch(why -> why.contains("ahead of the budget's pace"));
  }

  @Test
  void pacesABudgetEvenWithNobodyOnDuty() {
    Stretch firstHour = withBudget(240, Duration.ofDays(1)).calls(200, 10);
    assertThat(firstHour.spend).isBetween(10.0, 36.0);
  }

  @Test
  void spreadsABudgetThatNeverRenewsOverTheHorizon() {
    Rig rig = withBudget(400, null).hire(5);
    rig.update(desk -> desk.setHorizon(4000));
    assertThat(rig.calls(2000, 6).spend).isBetween(190.0, 220.0);
    assertThat(rig.calls(2000, 6).spend).isBetween(170.0, 210.0);
  }

  @Test
  void decidesTheSameAcrossRestarts() {
    Rig steady = withBudget(900, Duration.ofDays(1)).hire(5);
    Rig restarted = withBudget(900, Duration.ofDays(1)).hire(5);
    for (int stretch = 0; stretch < 40; stretch++) {
      restarted.restart();
      Stretch expected = steady.calls(173, 6);
      Stretch actual = restarted.calls(173, 6);
      assertThat(actual.routed).isEqualTo(expected.routed);
      assertThat(actual.served).isEqualTo(expected.served);
    }
  }

  @Test
  void givesTheFiguresBehindARouting() {
    Rig rig = aimingFor(60).hire(5);
    rig.calls(1000, 6);
    assertThat(rig.calls(100, 6).reasons())
        .anyMatch(
            why ->
                why.matches(
                    "With \\d+ waiting, the \\d+ s that an agent needs for this task are worth [\\d.]+\\. The bot resolves about [\\d.]+% \\(at best [\\d.]+%\\), so an attempt is worth [\\d.]+ and costs 1\\."))
        .anyMatch(why -> why.endsWith("and costs 1, which is too much."));
  }
}
