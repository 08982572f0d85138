package dev.tandem.sim.live;

import static java.time.temporal.TemporalAdjusters.previous;

import dev.tandem.sim.replay.BotConduct;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.ReplayRun;
import dev.tandem.sim.replay.Staffing;
import dev.tandem.sim.setup.Lineup;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.wire.SimulationRun;
import dev.tandem.v1.Budget;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.Renewal;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * An invented web shop's desk, with two goals and a trial of the policy against its old rule.
 *
 * @param present the time on the desk's clock at which its past week ends, and watching begins
 * @param agents on duty by day
 */
public record Shop(
    Instant present,
    int agents,
    Optional<Duration> targetWait,
    Optional<Duration> maxWait,
    Optional<Budget> budget) {

  private static final Duration PAST = Duration.ofDays(7);
  private static final Duration SHIFT = Duration.ofHours(12);
  private static final Duration TARGET_WAIT = Duration.ofSeconds(45);
  private static final Target URGENT_GOAL =
      new Target(Duration.ofSeconds(90), OptionalDouble.of(0.8));
  private static final Duration BOT_TIME = Duration.ofSeconds(45);
  private static final Duration PATIENCE = Duration.ofMinutes(20);

  /** Over twice what a day needs, since a trial whose sides compete for money gives no verdict. */
  private static final Budget BUDGET =
      Budget.newBuilder().setLimit(100).setRenews(Renewal.RENEWAL_DAILY).build();

  /** Always a Thursday afternoon, so that a seed gives the same week whenever it is played. */
  public static Instant presentBefore(LocalDate today) {
    return today.with(previous(DayOfWeek.THURSDAY)).atTime(15, 30).toInstant(ZoneOffset.UTC);
  }

  /** How much faster than real time the desk's clock must run to bring so many tasks a second. */
  public static double speedFor(double tasksPerSecond) {
    return tasksPerSecond * (double) ShopTraffic.MEAN_GAP.toSeconds();
  }

  /** The past week, and so much more by the desk's clock. */
  public SimulationRun<?> run(PolicyVariant policy, Duration future, long seed) {
    Instant start = present.minus(PAST);
    Instant end = present.plus(future).plus(SHIFT);
    Conditions conditions =
        new Conditions(
            shifts(start, end),
            Conditions.Assigner.DESK,
            Calendar.getDefaultInstance(),
            new BotConduct(
                BOT_TIME, Duration.ZERO, List.of(outage()), BotConduct.HiddenFailures.NONE),
            Optional.of(PATIENCE),
            TARGET_WAIT,
            Optional.of(targetWait.orElse(TARGET_WAIT)),
            Optional.empty(),
            Map.of(ShopTraffic.URGENT, URGENT_GOAL),
            maxWait,
            Optional.of(budget.orElse(BUDGET)),
            1);
    return new ReplayRun(
        ShopTraffic.generate(start, end, seed),
        conditions,
        policy,
        new Lineup.Seeds(seed + 1, seed + 2),
        // As a real desk would, it keeps its decisions for the status page.
        desk -> desk.clearRetention().getTrialBuilder().setControl(oldRule()));
  }

  /** The first bot takes over once a short queue has formed, which about meets the same goals. */
  private PolicyChoice oldRule() {
    return PolicyChoice.newBuilder()
        .setName("overflow")
        .putParameters("threshold", Integer.toString(agents + 1))
        .build();
  }

  /** Everyone from 08:00 to 20:00, and two thirds of them by night. */
  private Staffing shifts(Instant start, Instant end) {
    List<Staffing.Level> levels = new ArrayList<>();
    Instant morning = start.truncatedTo(ChronoUnit.DAYS).plus(Duration.ofHours(8));
    for (; morning.isBefore(end); morning = morning.plus(Duration.ofDays(1))) {
      levels.add(new Staffing.Level(morning.toEpochMilli(), agents));
      levels.add(new Staffing.Level(morning.plus(SHIFT).toEpochMilli(), agents - agents / 3));
    }
    return Staffing.alike("day and night shifts", levels);
  }

  /** The first bot errs for an hour, three days before the present. */
  private BotConduct.Outage outage() {
    Instant from = present.minus(Duration.ofDays(3));
    return new BotConduct.Outage(
        0, from.toEpochMilli(), from.plusSeconds(3600).toEpochMilli(), BotConduct.Symptom.ERRORS);
  }
}
