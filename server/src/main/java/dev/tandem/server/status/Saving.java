package dev.tandem.server.status;

import static dev.tandem.files.Numerals.count;
import static dev.tandem.files.Numerals.money;

import dev.tandem.api.Name;
import dev.tandem.desk.model.Activity;
import dev.tandem.desk.model.Period;
import java.util.Map;

/**
 * What the bots did in a period, and an estimate of the people's work that this stands for.
 *
 * @param work empty when there is nothing to go by
 * @param perHour what an hour of that work cost, or empty
 * @param leftOut how many of the tasks have no work time to go by, or empty
 */
record Saving(String resolved, String spend, String work, String perHour, String leftOut) {

  static Saving of(Period period, Map<Name, Double> workSeconds) {
    double seconds = 0;
    long unknown = 0;
    for (Map.Entry<Name, Long> type : period.resolved().entrySet()) {
      long tasks = Math.max(0, type.getValue());
      Double each = workSeconds.get(type.getKey());
      if (each == null) {
        unknown += tasks;
      } else {
        seconds += (double) tasks * each;
      }
    }
    double spend = spend(period.activity());
    return new Saving(
        count(resolved(period), "task"),
        money(spend),
        seconds == 0 ? "" : Figures.work(seconds),
        seconds == 0 || unknown > 0 || spend == 0 ? "" : money(spend / seconds * 3600),
        unknown == 0 ? "" : count(unknown, "task"));
  }

  static long resolved(Period period) {
    return period.resolved().values().stream().mapToLong(tasks -> Math.max(0, tasks)).sum();
  }

  /** It is a difference of large totals, so its last digits are noise. */
  static double spend(Activity activity) {
    return Math.max(0, Math.rint(activity.spend() * 1e7) / 1e7);
  }
}
