package dev.tandem.sim.workload;

import dev.tandem.contract.OpenClock;
import dev.tandem.contract.Refusal;
import dev.tandem.files.UserError;
import dev.tandem.logs.log.DeclaredHours;
import dev.tandem.v1.Calendar;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/** Translates between a log's opening hours and a desk's calendar. */
public final class DeskCalendar {
  private DeskCalendar() {}

  /** A {@link DeclaredHours.Parser}. */
  public static DeclaredHours read(ZoneId zone, List<String> lines) {
    Calendar calendar = of(zone, lines);
    try {
      OpenClock.check(calendar);
    } catch (Refusal e) {
      throw new UserError(e.problem(), e);
    }
    return new DeclaredHours(zone, List.copyOf(lines), OpenClock.of(calendar));
  }

  static Calendar of(DeclaredHours hours) {
    return of(hours.zone(), hours.lines());
  }

  private static Calendar of(ZoneId zone, List<String> lines) {
    return lines.isEmpty()
        ? Calendar.getDefaultInstance()
        : Calendar.newBuilder()
            .setTimeZone(zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId())
            .addAllOpen(lines)
            .build();
  }
}
