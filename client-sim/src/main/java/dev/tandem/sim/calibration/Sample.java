package dev.tandem.sim.calibration;

import com.google.common.math.StatsAccumulator;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.replay.PlainQueue;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Some of a log's days, on which replays of the whole log are scored. */
final class Sample {
  /** Hang-ups are random, so a small log is replayed until this many calls have been. */
  private static final int CALLS_TO_SIMULATE = 20_000;

  private static final int MOST_RUNS = 20;
  private static final long HOUR = Duration.ofHours(1).toMillis();

  /**
   * How a replay did.
   *
   * @param meanWait of the calls that were answered, as {@link #recordedMean} is
   * @param hourlyError how far the hours' total waits are from the log's, in seconds
   */
  record Match(double meanWait, double hourlyError) {}

  private final CallLog log;
  private final int[] members;
  private final List<LoggedCall> calls;

  /** The calls on those days that record a wait. */
  Sample(CallLog log, Predicate<LocalDate> days) {
    this.log = log;
    List<LoggedCall> all = log.calls();
    members =
        IntStream.range(0, all.size())
            .filter(
                i ->
                    all.get(i).waited() != LoggedCall.UNKNOWN
                        && days.test(log.local(all.get(i).arrival()).toLocalDate()))
            .toArray();
    calls = Arrays.stream(members).mapToObj(all::get).toList();
  }

  List<LoggedCall> calls() {
    return calls;
  }

  /** The waits of those that were answered, in seconds. */
  DoubleStream recordedWaits() {
    return calls.stream()
        .filter(LoggedCall::hasAnswerTime)
        .mapToDouble(call -> call.waited() / 1e3);
  }

  double recordedMean() {
    return recordedWaits().average().orElse(Double.NaN);
  }

  long days() {
    return calls.stream().map(call -> log.local(call.arrival()).toLocalDate()).distinct().count();
  }

  Match replay(PlainQueue queue, long seed) {
    int runs =
        queue.patience().isEmpty()
            ? 1
            : Math.min(MOST_RUNS, 1 + CALLS_TO_SIMULATE / log.calls().size());
    StatsAccumulator waits = new StatsAccumulator();
    double error = 0;
    for (int run = 0; run < runs; run++) {
      PlainQueue.WaitEnd[] ends = queue.play(log.calls(), seed + run);
      long hour = Long.MIN_VALUE;
      double excess = 0;
      for (int index : members) {
        LoggedCall call = log.calls().get(index);
        if (call.arrival() / HOUR != hour) {
          hour = call.arrival() / HOUR;
          error += Math.abs(excess);
          excess = 0;
        }
        excess -= call.abandoned() ? 0 : call.waited() / 1e3;
        if (!ends[index].hungUp()) {
          double wait = (ends[index].time() - call.arrival()) / 1e3;
          waits.add(wait);
          excess += wait;
        }
      }
      error += Math.abs(excess);
    }
    return new Match(waits.count() == 0 ? Double.NaN : waits.mean(), error / runs);
  }
}
