package dev.tandem.desk.state;

import dev.tandem.desk.model.DeskCounter;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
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
    WaitTally sum = WaitTally.NONE;
    for (TypeState type : desk.types.all()) {
      sum = sum.plus(type.waits());
    }
    return new WaitTally(
        desk.totals.get(DeskCounter.REACHED_AGENT),
        seconds,
        sum.abandoned(),
        sum.abandonedSeconds(),
        level());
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
    type.set(type.waits().plus(more));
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
    long reached = desk.totals.get(DeskCounter.REACHED_AGENT);
    return (double)
        Math.min(RECENT_TASKS, reached + (reached < RECENT_TASKS ? all().abandoned() : 0));
  }

  private static double inSeconds(long nanos) {
    return (double) nanos / Nanos.PER_SECOND;
  }
}
