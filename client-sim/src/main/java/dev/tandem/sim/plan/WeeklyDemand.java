package dev.tandem.sim.plan;

import com.google.common.collect.Maps;
import dev.tandem.api.Name;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.HalfHours;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The calls of each type that each half hour of the week brings. */
final class WeeklyDemand {
  /** A rate from fewer calls is mostly chance, so the half hours on either side are pooled. */
  private static final int FEWEST_CALLS = 20;

  /** But not one with this many times the calls, as the morning has after a quiet night. */
  private static final int UNLIKE = 3;

  /** By call: its type, and the half hour in which it came. */
  final int[] types;

  final int[] arrivals;

  /** The open half hours, in order. */
  final int[] open;

  /** The half hours over which one call's work, or its permitted wait, is spread. */
  final int reach;

  private final int[] nextOpen = new int[HalfHours.A_WEEK];
  private final double[][] perHour = new double[HalfHours.A_WEEK][];

  WeeklyDemand(Workload workload, Target target) {
    CallLog log = workload.log();
    OpenWeek week = workload.open();
    List<Name> names = log.types();
    Map<Name, Integer> indexes = Maps.toMap(names, names::indexOf);
    types =
        log.calls().stream()
            .mapToInt(call -> Objects.requireNonNull(indexes.get(call.type())))
            .toArray();
    arrivals =
        log.calls().stream().mapToInt(call -> HalfHours.of(log.local(call.arrival()))).toArray();
    open = IntStream.range(0, HalfHours.A_WEEK).filter(week::isOpen).toArray();
    Arrays.setAll(
        nextOpen,
        half -> Arrays.stream(open).filter(later -> later >= half).findFirst().orElse(open[0]));
    // A backlog that is worked off evenly waits half of the time that this takes, on average.
    double longest =
        Math.max(log.meanHandleSeconds(), target.seconds() * (target.share().isPresent() ? 1 : 2));
    reach = (int) Math.min(open.length, Math.max(1, Math.round(longest * 1000 / HalfHours.MILLIS)));

    int[][] counts = new int[HalfHours.A_WEEK][names.size()];
    for (int call = 0; call < types.length; call++) {
      counts[nextOpen[arrivals[call]]][types[call]]++;
    }
    for (int place = 0; place < open.length; place++) {
      perHour[open[place]] = pooled(place, counts, week);
    }
  }

  /** The half hour whose staff take a call that comes in this one. */
  int servedIn(int halfHour) {
    return nextOpen[halfHour];
  }

  /** By type, in an open half hour. */
  double[] perHour(int halfHour) {
    return perHour[halfHour];
  }

  /**
   * The rates over the half hours that reach this one, and as many more on each side as it takes.
   */
  private double[] pooled(int place, int[][] counts, OpenWeek week) {
    double[] calls = new double[counts[0].length];
    double hours = 0;
    int taken = 0;
    while (taken < open.length && (taken < reach || Arrays.stream(calls).sum() < FEWEST_CALLS)) {
      int beyond = taken - reach;
      int offset = beyond < 0 ? -taken : beyond % 2 == 0 ? 1 + beyond / 2 : -reach - beyond / 2;
      int half = open[Math.floorMod(place + offset, open.length)];
      double due = (Arrays.stream(calls).sum() + 1) / hours * week.hours(half);
      if (beyond >= 0 && Arrays.stream(counts[half]).sum() > UNLIKE * (due + 1)) {
        break;
      }
      Arrays.setAll(calls, type -> calls[type] + counts[half][type]);
      hours += week.hours(half);
      taken++;
    }
    double exposure = hours;
    return Arrays.stream(calls).map(count -> count / exposure).toArray();
  }
}
