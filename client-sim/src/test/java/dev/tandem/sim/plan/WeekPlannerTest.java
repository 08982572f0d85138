package dev.tandem.sim.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.benchmark.lp.StaticLp;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.HalfHours;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.sim.calibration.DeskModel;
import dev.tandem.sim.replay.CallOverhead;
import dev.tandem.sim.setup.BotRates;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.DeskCalendar;
import dev.tandem.sim.workload.Workload;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WeekPlannerTest {
  private static final long MONDAY = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();
  private static final int NINE = 18;

  @Test
  void aSteadyDeskGetsErlangsStaffAndSomeoneToClose() {
    WeekPlan plan =
        plan(
            workload(half -> half >= NINE && half < NINE + 8 ? 100 : 0, 180),
            Target.USUAL,
            OptionalDouble.empty());

    // Ten erlangs need 14 agents for 80% in 20 s, and the five that a bot leaves need 8.
    assertThat(plan.withoutBots().byFormula().subArray(NINE - 1, NINE + 10).toArray())
        .containsExactly(0, 14, 14, 14, 14, 14, 14, 14, 14, 1, 0);
    assertThat(plan.withBots().byFormula().get(NINE)).isEqualTo(8);
    assertThat(plan.withBots().spend()).isBetween(0.8 * 7 * 800, 7 * 800.0);
    assertThat(plan.meets(plan.withoutBots())).isTrue();
  }

  @Test
  void theCheapestMixGoesFromPeopleToBotsAsWagesRise() {
    Workload workload = workload(half -> half >= NINE && half < NINE + 8 ? 100 : 0, 180);

    WeekPlan cheap = plan(workload, Target.USUAL, OptionalDouble.of(1));
    WeekPlan dear = plan(workload, Target.USUAL, OptionalDouble.of(200));

    assertThat(cheap.cheapest().orElseThrow().spend()).isZero();
    assertThat(dear.cheapest().orElseThrow().agentHours())
        .isCloseTo(dear.withBots().agentHours(), withinPercentage(3));
    assertThat(dear.choices()).allMatch(dear::meets);
  }

  @Test
  void addsStaffWhereTheLogIsBurstierThanErlangAssumes() {
    Workload steady = workload(half -> half == NINE || half == NINE + 1 ? 30 : 0, 180);
    List<LoggedCall> bunched =
        steady.log().calls().stream()
            .map(
                call ->
                    call.withTimes(
                        call.arrival() / 900_000 * 900_000, call.waited(), call.handle()))
            .toList();

    WeekPlan plan =
        plan(Workload.of(CallLog.of("log", bunched), bots()), Target.USUAL, OptionalDouble.empty());

    assertThat(plan.withoutBots().agents().get(NINE))
        .isGreaterThan(plan.withoutBots().byFormula().get(NINE));
    assertThat(plan.withoutBots().result()).isLessThanOrEqualTo(0.2);
  }

  @Test
  void mailFromTheNightIsWorkedOffInTheDeclaredHours() {
    CallLog log = workload(half -> 3, 600).log();
    OpenWeek office =
        OpenWeek.of(log, DeskCalendar.read(ZoneOffset.UTC, List.of("mon-sun 09:00-17:00")));

    Rota rota =
        plan(
                Workload.of(log, bots(), office),
                new Target(Duration.ofHours(2), OptionalDouble.empty()),
                OptionalDouble.empty())
            .withoutBots();

    assertThat(IntStream.range(0, HalfHours.A_WEEK).filter(half -> rota.agents().get(half) > 0))
        .allMatch(office::isOpen);
    // A day brings 24 hours of work.
    assertThat(rota.agentHours() / 7).isBetween(24.0, 30.0);
    assertThat(rota.result()).isLessThanOrEqualTo(7200);
  }

  @Test
  void theMeanWaitCountsThoseWhoHangUpAsAReplayDoes() {
    DeskModel impatient =
        new DeskModel(
            CallOverhead.NONE,
            Optional.of(Duration.ofSeconds(30)),
            Optional.empty(),
            Optional.empty(),
            List.of(),
            "",
            false);
    Workload workload = workload(half -> half >= NINE && half < NINE + 8 ? 20 : 0, 180);
    Target target = new Target(Duration.ofSeconds(10), OptionalDouble.empty());

    Rota rota =
        new WeekPlanner(new StaticLp(), workload, target, impatient, 1)
            .plan(OptionalDouble.empty())
            .withoutBots();

    // One caller hangs up for every 30 s that anyone waits.
    assertThat(rota.result()).isPositive().isCloseTo(30 * rota.hangUps(), withinPercentage(10));
  }

  @Test
  void refusesATargetThatIsShorterThanTheRinging() {
    DeskModel ringing = model(new CallOverhead(Duration.ofSeconds(25), Duration.ZERO));

    assertThatThrownBy(
            () ->
                new WeekPlanner(new StaticLp(), workload(half -> 1, 60), Target.USUAL, ringing, 1))
        .hasMessageContaining("ring for 25 s");
  }

  private static WeekPlan plan(Workload workload, Target target, OptionalDouble wage) {
    return new WeekPlanner(new StaticLp(), workload, target, model(CallOverhead.NONE), 1)
        .plan(wage);
  }

  private static DeskModel model(CallOverhead overhead) {
    return new DeskModel(
        overhead, Optional.empty(), Optional.empty(), Optional.empty(), List.of(), "", false);
  }

  /** Two weeks in which each half hour of the day has exactly so many calls. */
  private static Workload workload(IntUnaryOperator callsIn, int handleSeconds) {
    SplittableRandom random = new SplittableRandom(1);
    List<LoggedCall> calls = new ArrayList<>();
    for (int half = 0; half < 2 * HalfHours.A_WEEK; half++) {
      for (int call = callsIn.applyAsInt(half % HalfHours.A_DAY); call > 0; call--) {
        long arrival = MONDAY + half * HalfHours.MILLIS + random.nextLong(HalfHours.MILLIS);
        calls.add(
            new LoggedCall(
                arrival,
                Name.of("a"),
                Math.round(1000 * handleSeconds * random.nextExponential()),
                LoggedCall.UNKNOWN,
                null));
      }
    }
    calls.sort(Comparator.comparingLong(LoggedCall::arrival));
    return Workload.of(CallLog.of("log", calls), bots());
  }

  private static BotRates bots() {
    BotRates bots = new BotRates();
    assertThat(bots.add(Name.of("a"), new Instance.Bot("bot", 0.5, 1))).isEmpty();
    return bots;
  }
}
