package dev.tandem.logs.reading;

import static dev.tandem.logs.log.LoggedCall.UNKNOWN;

import com.google.common.collect.Lists;
import com.google.common.math.LongMath;
import dev.tandem.api.Name;
import dev.tandem.api.OpeningHours;
import dev.tandem.logs.log.LeftOut;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.Remedy;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Expands the rows of an interval report into calls. */
record Intervals(Duration length, OpeningHours clock, SplittableRandom random) {
  private static final long MINUTE = Duration.ofMinutes(1).toMillis();

  static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub ?)?totals?:?|summary");

  /** The longest step of which every arrival is a whole number from the first; 0 if all are one. */
  static long grid(List<LoggedCall> calls) {
    long first = calls.get(0).arrival();
    return calls.stream()
        .mapToLong(call -> Math.abs(call.arrival() - first))
        .reduce(0, LongMath::gcd);
  }

  /** The length of an interval, as the times of the rows show it. */
  static Duration lengthOf(List<ReadRow> entries) {
    long grid = grid(Lists.transform(entries, ReadRow::call));
    if (grid < MINUTE) {
      throw ReadingProblem.grave(
              "The rows have counts, but their times do not show how long an interval is.",
              Remedy.Kind.INTERVAL.of("30m"))
          .stop();
    }
    return Duration.ofMillis(grid);
  }

  /** The rows but for any that is the sum of the others, as a report's last line often is. */
  static List<ReadRow> withoutTotals(List<ReadRow> entries, LeftOut leftOut) {
    Map<Name, DoubleSummaryStatistics> byType =
        entries.stream()
            .filter(row -> row.count() > 0)
            .collect(
                Collectors.groupingBy(
                    row -> row.call().type(), Collectors.summarizingDouble(ReadRow::count)));
    List<ReadRow> kept = new ArrayList<>();
    for (ReadRow row : entries) {
      DoubleSummaryStatistics type =
          byType.getOrDefault(row.call().type(), new DoubleSummaryStatistics());
      // Among a few small counts, one is the sum of the others by chance.
      boolean isSum =
          type.getCount() > 3
              && row.count() >= 20
              && Math.abs(2 * row.count() - type.getSum()) < 0.5;
      if (isSum || (byType.size() > 1 && TOTAL.matcher(row.call().type().toString()).matches())) {
        row.leaveOut(leftOut, "it is a total of other rows", LeftOut.Fault.NONE);
      } else {
        kept.add(row);
      }
    }
    return kept;
  }

  /** A random moment of an interval: of its open part, if it has one. */
  long within(long start) {
    long open = openMillis(start, length.toMillis());
    if (open == 0 || open == length.toMillis()) {
      return start + random.nextLong(length.toMillis());
    }
    long wanted = 1 + random.nextLong(open);
    long early = 0;
    long late = length.toMillis();
    while (early < late) {
      long middle = (early + late) / 2;
      if (openMillis(start, middle) < wanted) {
        early = middle + 1;
      } else {
        late = middle;
      }
    }
    return start + early - 1;
  }

  private long openMillis(long start, long millis) {
    Instant from = Instant.ofEpochMilli(start);
    return clock.openBetween(from, from.plusMillis(millis)).toMillis();
  }

  /** Each row's calls come at random within its interval. */
  List<LoggedCall> expand(List<ReadRow> entries) {
    List<LoggedCall> calls = new ArrayList<>();
    // A forecast has fractions of calls, which are carried over so that none is lost.
    Map<Name, Double> carried = new HashMap<>();
    for (ReadRow entry : entries) {
      LoggedCall row = entry.call();
      double due = entry.count() + carried.getOrDefault(row.type(), 0.5);
      int count = (int) due;
      carried.put(row.type(), due - count);
      for (long drawn : handleTimes(count, row.handle(), random)) {
        // Calls with no handle time between them were all abandoned.
        long handle = row.handle() <= 0 ? UNKNOWN : drawn;
        calls.add(
            row.withTimes(within(row.arrival()), row.waited(), handle)
                .withEnding(row.abandoned(), null));
      }
    }
    return calls;
  }

  /** Times that are exponential, as in Erlang's model, but have exactly this mean. */
  static long[] handleTimes(int count, long mean, SplittableRandom random) {
    double[] sums = DoubleStream.generate(random::nextExponential).limit(count).toArray();
    for (int i = 1; i < count; i++) {
      sums[i] += sums[i - 1];
    }
    IntToLongFunction upTo =
        i -> i < 0 ? 0 : Math.round(sums[i] / sums[count - 1] * count * (double) mean);
    return IntStream.range(0, count)
        .mapToLong(i -> upTo.applyAsLong(i) - upTo.applyAsLong(i - 1))
        .toArray();
  }
}
