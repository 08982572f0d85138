package dev.tandem.sim.calibration;

import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.HalfHours;
import dev.tandem.sim.replay.Staffing;
import dev.tandem.sim.workload.Workload;
import java.util.List;

/**
 * The people that a staffing takes.
 *
 * @param hours in a week, or in the log if that is shorter
 * @param most on duty at once
 */
public record Headcount(double hours, int most) {
  /** Agents who are always there count only while the desk is open. */
  public static Headcount whileOpen(int agents, Workload workload) {
    return new Headcount(agents * workload.openHoursAWeek(), agents);
  }

  /** Of a schedule that is the same every week. */
  public static Headcount scheduled(Staffing staffing, Workload workload) {
    CallLog log = workload.log();
    long from = log.firstArrival() - Math.floorMod(log.firstArrival(), HalfHours.MILLIS);
    long halfHours =
        workload.open().isWhole()
            ? HalfHours.A_WEEK
            : (log.lastArrival() - from) / HalfHours.MILLIS + 2;
    return between(staffing, from, from + halfHours * HalfHours.MILLIS, 1);
  }

  /** Of the agents that a log shows, in its average week. */
  public static Headcount logged(Staffing staffing, Workload workload) {
    return between(staffing, Long.MIN_VALUE, Long.MAX_VALUE, workload.weeks());
  }

  private static Headcount between(Staffing staffing, long from, long until, double weeks) {
    List<Staffing.Level> levels = staffing.teams().get(0).levels();
    double millis = 0;
    int most = 0;
    for (int i = 1; i < levels.size(); i++) {
      Staffing.Level level = levels.get(i - 1);
      long start = Math.max(from, level.from());
      long end = Math.min(until, levels.get(i).from());
      if (end > start) {
        millis += (double) level.agents() * (double) (end - start);
        most = Math.max(most, level.agents());
      }
    }
    return new Headcount(millis / 3.6e6 / weeks, most);
  }
}
