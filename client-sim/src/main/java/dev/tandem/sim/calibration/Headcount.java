package dev.tandem.sim.calibration;

import com.google.common.collect.Range;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.HalfHours;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.sim.replay.Staffing;
import dev.tandem.sim.workload.Workload;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The people that a staffing takes.
 *
 * @param hours in a week, or in the log if that is shorter
 * @param most on duty at once
 */
public record Headcount(double hours, int most) {
  /** The half hours of every time zone begin on one of these. */
  private static final long QUARTER = HalfHours.MILLIS / 2;

  /** Agents who are always there count only while the desk is open. */
  public static Headcount whileOpen(int agents, Workload workload) {
    return new Headcount(agents * workload.openHoursAWeek(), agents);
  }

  /** Of a schedule that is the same every week, or of the part that a short log needs. */
  public static Headcount scheduled(Staffing staffing, Workload workload) {
    OpenWeek week = workload.open();
    long from = workload.log().firstArrival() - HalfHours.MILLIS;
    return over(
        staffing,
        workload.log(),
        Range.closedOpen(from, from + HalfHours.A_WEEK * HalfHours.MILLIS),
        half ->
            week.isWhole()
                || week.isOpen(half)
                || week.isOpen(Math.floorMod(half - 1, HalfHours.A_WEEK)),
        1);
  }

  /**
   * Of the agents that a log shows, in its average week. Closed hours do not count, since a log
   * cannot tell whether anyone was paid for them.
   */
  public static Headcount logged(Staffing staffing, Workload workload) {
    return over(staffing, workload.log(), Range.all(), workload.open()::isOpen, workload.weeks());
  }

  private static Headcount over(
      Staffing staffing, CallLog log, Range<Long> time, IntPredicate halfHours, double weeks) {
    List<Staffing.Level> levels = staffing.teams().get(0).levels();
    double millis = 0;
    int most = 0;
    for (int i = 1; i < levels.size(); i++) {
      int agents = levels.get(i - 1).agents();
      long until = levels.get(i).from();
      for (long start = levels.get(i - 1).from(), end; start < until; start = end) {
        end = Math.min(until, (Math.floorDiv(start, QUARTER) + 1) * QUARTER);
        if (agents > 0 && time.contains(start) && halfHours.test(HalfHours.of(log.local(start)))) {
          millis += (double) agents * (double) (end - start);
          most = Math.max(most, agents);
        }
      }
    }
    return new Headcount(millis / 3.6e6 / weeks, most);
  }
}
