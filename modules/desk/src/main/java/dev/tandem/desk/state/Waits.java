package dev.tandem.desk.state;

import dev.tandem.desk.model.DeskCounter;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** The waits of the tasks that have reached an agent, in open time. */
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

  /** Counts a wait. A task that is returned to its queue waits again, but is one task. */
  public void count(long nanos, boolean first) {
    double wait = (double) nanos / Nanos.PER_SECOND;
    seconds += wait;
    desk.unsaved.addTotals();
    if (!first) {
      return;
    }
    long window = Math.min(RECENT_TASKS, desk.totals.increment(DeskCounter.REACHED_AGENT));
    recentSeconds += (wait - recentSeconds) / (double) window;
    countFirst(nanos, 1);
  }

  /** Takes back a first wait, which has turned out not to be over. */
  public void uncount(long nanos) {
    double wait = (double) nanos / Nanos.PER_SECOND;
    seconds = Math.max(0, seconds - wait);
    double window = (double) Math.min(RECENT_TASKS, desk.totals.get(DeskCounter.REACHED_AGENT));
    recentSeconds = window > 1 ? Math.max(0, recentSeconds * window - wait) / (window - 1) : 0;
    desk.totals.add(DeskCounter.REACHED_AGENT, -1);
    countFirst(nanos, -1);
  }

  private void countFirst(long nanos, int change) {
    int bucket =
        (int) Math.ceil(Math.log(Math.max(1, (double) nanos / Nanos.PER_MILLI)) / Math.log(GROWTH));
    setBucket(bucket, Math.max(0, inBucket(bucket) + change));
    if (desk.config().hasServiceLevel()) {
      desk.totals.add(DeskCounter.SERVICE_LEVEL_REACHED, change);
      if (nanos <= Nanos.of(desk.config().getServiceLevel().getWithin())) {
        desk.totals.add(DeskCounter.SERVICE_LEVEL_IN_TIME, change);
      }
    }
  }
}
