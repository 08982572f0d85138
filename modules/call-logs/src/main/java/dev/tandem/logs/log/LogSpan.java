package dev.tandem.logs.log;

import com.google.common.math.LongMath;
import dev.tandem.api.OpeningHours;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The half hours that a log covers, in order: the calls in each, and how much of it was open. */
final class LogSpan {
  /** A stretch is quiet if it has less than this share of the calls that are due in it. */
  private static final double QUIET = 0.03;

  /** A stretch in which this many calls were due is empty by chance once in a thousand. */
  private static final double TELLING = 7;

  /** More calls an hour than this are a quiet shift, and not strays. */
  private static final double TRICKLE = 0.2;

  private static final double HOUR = 2.0 * HalfHours.MILLIS;

  /** In half hours. A desk that is quiet for less is still staffed. */
  private static final int SHORTEST_CLOSURE = 4;

  final int[] calls;
  final int[] halfHours;
  final long[] openMillis;
  private final int[] days;

  /** The log's span, of which {@code clock} says what is open. */
  LogSpan(CallLog log, OpeningHours clock) {
    long from = log.firstArrival();
    long offset = 1000L * log.local(from).getOffset().getTotalSeconds();
    long until = log.lastArrival();
    Optional<Long> interval = log.provenance().interval().map(Duration::toMillis);
    if (interval.isPresent()) {
      long step = Math.min(interval.get(), HalfHours.MILLIS);
      from -= Math.floorMod(from + offset, step);
      until += step - Math.floorMod(until + offset, step);
    } else {
      // Each call brings one mean gap, the last as well.
      until +=
          until == from
              ? 2 * HalfHours.MILLIS
              : Math.max(1, (until - from) / (log.calls().size() - 1));
    }
    long origin = from - Math.floorMod(from + offset, HalfHours.MILLIS);
    int length = (int) LongMath.divide(until - origin, HalfHours.MILLIS, RoundingMode.CEILING);
    calls = new int[length];
    halfHours = new int[length];
    openMillis = new long[length];
    days = new int[length];
    long firstDay = log.local(origin).toLocalDate().toEpochDay();
    for (int i = 0; i < length; i++) {
      long start = origin + i * HalfHours.MILLIS;
      ZonedDateTime local = log.local(start);
      halfHours[i] = HalfHours.of(local);
      days[i] = (int) Math.max(0, local.toLocalDate().toEpochDay() - firstDay);
      openMillis[i] =
          clock
              .openBetween(
                  Instant.ofEpochMilli(Math.max(from, start)),
                  Instant.ofEpochMilli(Math.min(until, start + HalfHours.MILLIS)))
              .toMillis();
    }
    log.calls().forEach(call -> calls[(int) ((call.arrival() - origin) / HalfHours.MILLIS)]++);
  }

  /** Closes holidays, and the gaps between files. */
  LogSpan withoutQuietDates() {
    return closeQuiet(i -> days[i], days[days.length - 1] + 1, 1, i -> 0);
  }

  LogSpan withoutQuietWeekdays() {
    return closeQuiet(i -> halfHours[i] / HalfHours.A_DAY, 7, 1, i -> 0);
  }

  /** Closes nights, which all days together show, and then such hours as a Saturday afternoon. */
  LogSpan withoutQuietHours() {
    IntUnaryOperator timeOfDay = i -> halfHours[i] % HalfHours.A_DAY;
    return closeQuiet(timeOfDay, HalfHours.A_DAY, SHORTEST_CLOSURE, i -> 0)
        .closeQuiet(i -> halfHours[i], HalfHours.A_WEEK, SHORTEST_CLOSURE, timeOfDay);
  }

  double openHours() {
    return Arrays.stream(openMillis).sum() / HOUR;
  }

  long openDays() {
    return IntStream.range(0, days.length)
        .filter(i -> openMillis[i] > 0)
        .map(i -> days[i])
        .distinct()
        .count();
  }

  /**
   * Pools the open half hours into a ring of bins, and closes each run of bins that is too quiet
   * for too long to be chance.
   *
   * @param likeOf puts a half hour in a class, up to 47, whose mean rate says what is due in it
   */
  private LogSpan closeQuiet(
      IntUnaryOperator binOf, int bins, int shortestRun, IntUnaryOperator likeOf) {
    double[] likeCalls = sums(likeOf, HalfHours.A_DAY, i -> calls[i]);
    double[] likeMillis = sums(likeOf, HalfHours.A_DAY, i -> (double) openMillis[i]);
    double[] seen = sums(binOf, bins, i -> calls[i]);
    double[] hours = sums(binOf, bins, i -> openMillis[i] / HOUR);
    double[] due =
        sums(
            binOf,
            bins,
            i ->
                likeCalls[likeOf.applyAsInt(i)]
                    * (double) openMillis[i]
                    / likeMillis[likeOf.applyAsInt(i)]);
    IntPredicate busy = bin -> seen[bin] > QUIET * due[bin];
    int start = IntStream.range(0, bins).filter(busy).findFirst().orElse(0);
    boolean[] closed = new boolean[bins];
    List<Integer> run = new ArrayList<>();
    for (int step = 1; step <= bins; step++) {
      int bin = (start + step) % bins;
      if (!busy.test(bin)) {
        run.add(bin);
        continue;
      }
      if (run.size() >= shortestRun
          && sum(run, due) >= TELLING
          && sum(run, seen) <= TRICKLE * sum(run, hours)) {
        run.forEach(quiet -> closed[quiet] = true);
      }
      run.clear();
    }
    Arrays.setAll(openMillis, i -> closed[binOf.applyAsInt(i)] ? 0 : openMillis[i]);
    return this;
  }

  /** By bin, the sum of a figure over the open half hours. */
  private double[] sums(IntUnaryOperator binOf, int bins, IntToDoubleFunction figure) {
    double[] sums = new double[bins];
    IntStream.range(0, calls.length)
        .filter(i -> openMillis[i] > 0)
        .forEach(i -> sums[binOf.applyAsInt(i)] += figure.applyAsDouble(i));
    return sums;
  }

  private static double sum(List<Integer> bins, double[] figures) {
    return bins.stream().mapToDouble(bin -> figures[bin]).sum();
  }
}
