package dev.tandem.desk.state;

import static java.util.Objects.requireNonNull;

import dev.tandem.api.Name;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.GoalPeriod;
import dev.tandem.desk.model.WaitTally;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The waits that agents or their customers have ended, in open time, for the desk and each type.
 */
public final class Waits {

  private static final int RECENT_TASKS = 100;

  /** Bucket 0 of the histogram holds waits up to a millisecond, and each next one a tenth more. */
  private static final double GROWTH = 1.1;

  private static final int BUCKETS = 320;

  private final DeskState desk;
  private double seconds;
  private double recentSeconds;
  private long[] histogram = {};

  Waits(DeskState desk) {
    this.desk = desk;
  }

  public double seconds() {
    return seconds;
  }

  /** The mean wait, weighted towards the last hundred tasks. */
  public double recentSeconds() {
    return recentSeconds;
  }

  public IntStream buckets() {
    return IntStream.range(0, histogram.length).filter(bucket -> histogram[bucket] > 0);
  }

  public long inBucket(int bucket) {
    return bucket < histogram.length ? histogram[bucket] : 0;
  }

  /** The wait for a first agent that this share of tasks did not exceed, rounded up. */
  public Optional<Duration> percentile(double share) {
    double left = share * (double) Arrays.stream(histogram).sum();
    for (int bucket = 0; bucket < histogram.length && left > 0; bucket++) {
      left -= (double) histogram[bucket];
      if (left <= 0) {
        return Optional.of(
            Duration.ofNanos(
                bucket == 0 ? 0 : Math.round(Nanos.PER_MILLI * Math.pow(GROWTH, bucket))));
      }
    }
    return Optional.empty();
  }

  public void restore(double seconds, double recentSeconds) {
    this.seconds = seconds;
    this.recentSeconds = recentSeconds;
  }

  public void setBucket(int bucket, long count) {
    if (Objects.checkIndex(bucket, BUCKETS) >= histogram.length) {
      histogram = Arrays.copyOf(histogram, bucket + 1);
    }
    histogram[bucket] = count;
    desk.unsaved.addBucket(bucket);
  }

  /** The counts behind the desk's own service level. */
  public WaitTally.Level level() {
    return new WaitTally.Level(
        desk.totals.get(DeskCounter.SERVICE_LEVEL_REACHED),
        desk.totals.get(DeskCounter.SERVICE_LEVEL_IN_TIME),
        desk.totals.get(DeskCounter.SERVICE_LEVEL_ABANDONED_LATE));
  }

  /** Over all types. Older stores counted the other waits for the desk alone. */
  public WaitTally all() {
    WaitTally sum = sum(type -> true);
    return new WaitTally(
        desk.totals.get(DeskCounter.REACHED_AGENT),
        seconds,
        sum.abandoned(),
        sum.abandonedSeconds(),
        level());
  }

  /**
   * The waits under each goal, to be compared only while the goals stay the same. The shared ones
   * are added up rather than left over, so that they stand exactly still while none of them ends.
   */
  Map<Name, WaitTally> byGoal() {
    Map<Name, WaitTally> goals = new HashMap<>();
    desk.types.all().stream()
        .filter(TypeState::hasOwnGoal)
        .forEach(type -> goals.put(type.name(), type.waits()));
    goals.put(
        GoalPeriod.SHARED, goals.isEmpty() ? all() : sum(type -> !type.hasOwnGoal()).with(level()));
    return goals;
  }

  /** How each goal has fared from an earlier {@link #byGoal} until this time. */
  Map<Name, GoalPeriod> since(Map<Name, WaitTally> before, long time) {
    Map<Name, GoalPeriod> goals = new HashMap<>();
    Map<Name, WaitTally> ended = byGoal();
    ended.replaceAll((goal, now) -> now.minus(before.getOrDefault(goal, now)));
    long sharedTasks = desk.places.live();
    long sharedMillis = desk.places.waitInProgressMillis(time);
    for (TypeState type : desk.types.all()) {
      if (type.hasOwnGoal()) {
        long millis = desk.places.waitInProgressMillis(type, time);
        goals.put(
            type.name(),
            period(requireNonNull(ended.get(type.name())), type.target(), type.waiting(), millis));
        sharedTasks -= type.waiting();
        sharedMillis -= millis;
      }
    }
    var target =
        GoalPeriod.Target.of(desk.config().getTargetWait(), desk.config().getServiceLevel());
    goals.put(
        GoalPeriod.SHARED,
        period(requireNonNull(ended.get(GoalPeriod.SHARED)), target, sharedTasks, sharedMillis));
    return goals;
  }

  /** Counts a wait. A task that is returned to its queue waits again, but is one task. */
  public void count(TypeState type, long nanos, boolean first) {
    if (!first) {
      add(type, new WaitTally(0, inSeconds(nanos), 0, 0, WaitTally.Level.NONE));
      return;
    }
    countFirst(type, nanos, 1);
    blend(nanos);
  }

  /** Takes back a first wait, which has turned out not to be over. */
  public void uncount(TypeState type, long nanos) {
    double window = window();
    recentSeconds =
        window > 1 ? Math.max(0, recentSeconds * window - inSeconds(nanos)) / (window - 1) : 0;
    countFirst(type, nanos, -1);
  }

  /** Counts a wait that the customer ended. One who has had an agent has only waited again. */
  public void abandon(TypeState type, long nanos, boolean first) {
    type.set(type.stall().gaveUp(desk.now()));
    if (!first) {
      count(type, nanos, false);
      return;
    }
    long within = type.within();
    WaitTally.Level level = new WaitTally.Level(0, 0, within > 0 && nanos > within ? 1 : 0);
    add(type, new WaitTally(0, 0, 1, inSeconds(nanos), level));
    blend(nanos);
  }

  /** A first wait follows its task to another type. */
  void move(TypeState from, TypeState to, long nanos) {
    countFirst(from, nanos, -1);
    countFirst(to, nanos, 1);
  }

  private void countFirst(TypeState type, long nanos, int change) {
    int bucket =
        (int) Math.ceil(Math.log(Math.max(1, (double) nanos / Nanos.PER_MILLI)) / Math.log(GROWTH));
    setBucket(bucket, Math.max(0, inBucket(bucket) + change));
    int measured = type.within() > 0 ? change : 0;
    WaitTally.Level level = new WaitTally.Level(measured, nanos <= type.within() ? measured : 0, 0);
    add(type, new WaitTally(change, change * inSeconds(nanos), 0, 0, level));
  }

  private void add(TypeState type, WaitTally more) {
    type.set(type.waits().plus(more).atLeastZero());
    seconds = Math.max(0, seconds + more.seconds());
    desk.totals.add(DeskCounter.REACHED_AGENT, more.reachedAgent());
    if (!type.hasOwnGoal()) {
      desk.totals.add(DeskCounter.SERVICE_LEVEL_REACHED, more.level().reachedAgent());
      desk.totals.add(DeskCounter.SERVICE_LEVEL_IN_TIME, more.level().inTime());
      desk.totals.add(DeskCounter.SERVICE_LEVEL_ABANDONED_LATE, more.level().abandonedLate());
    }
  }

  private void blend(long nanos) {
    recentSeconds += (inSeconds(nanos) - recentSeconds) / window();
  }

  private double window() {
    long tasks = desk.totals.get(DeskCounter.REACHED_AGENT);
    if (tasks < RECENT_TASKS) {
      for (TypeState type : desk.types.all()) {
        tasks += type.waits().abandoned();
      }
    }
    return (double) Math.min(RECENT_TASKS, tasks);
  }

  /** In order of name, so that every copy of the desk rounds alike. */
  private WaitTally sum(Predicate<TypeState> wanted) {
    return desk.types.all().stream()
        .filter(wanted)
        .sorted(Comparator.comparing(TypeState::name))
        .map(TypeState::waits)
        .reduce(WaitTally.NONE, WaitTally::plus);
  }

  private static GoalPeriod period(
      WaitTally ended, GoalPeriod.Target target, long waiting, long waitedMillis) {
    return new GoalPeriod(ended, target, waiting, (double) waitedMillis / 1000, false);
  }

  private static double inSeconds(long nanos) {
    return (double) nanos / Nanos.PER_SECOND;
  }
}
