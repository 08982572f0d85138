package dev.tandem.desk.state;

import dev.tandem.contract.OpenClock;
import dev.tandem.v1.Calendar;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A desk's calendar and those before it, so that a new one does not rewrite the past. */
public final class Calendars {
  private static final int MOST_KEPT = 16;

  /** An update may tell of something that happened this long ago. */
  private static final long LATE_NEWS = Duration.ofDays(1).toNanos();

  /** A calendar that was replaced. */
  public record Past(Calendar calendar, long until) {}

  private final DeskState desk;
  private List<Past> past = List.of();
  private Calendar present = Calendar.getDefaultInstance();
  private OpenClock clock = OpenClock.of(present);

  Calendars(DeskState desk) {
    this.desk = desk;
  }

  /** Oldest first. */
  public List<Past> past() {
    return past;
  }

  /** Ends the present calendar now. It is kept for as long as an open task has aged by it. */
  public void retire() {
    Task earliest = desk.tasks.earliest();
    long oldest = earliest == null ? Long.MAX_VALUE : desk.now() - LATE_NEWS;
    for (Task task = earliest; task != null; task = task.later()) {
      if (task.stage().isOpen()) {
        oldest = Math.min(oldest, task.rank().ageFrom());
      }
    }
    List<Past> kept = new ArrayList<>(past);
    kept.add(new Past(present, desk.now()));
    while (!kept.isEmpty() && (kept.size() > MOST_KEPT || kept.get(0).until() <= oldest)) {
      kept.remove(0);
    }
    restore(kept);
  }

  public void restore(List<Past> saved) {
    if (!saved.equals(past)) {
      past = List.copyOf(saved);
      desk.unsaved.addSettings();
      rebuild();
    }
  }

  OpenClock clock() {
    return clock;
  }

  void configure(Calendar wanted) {
    if (!wanted.equals(present)) {
      present = wanted;
      rebuild();
    }
  }

  void setBack(long time) {
    restore(past.stream().map(it -> new Past(it.calendar(), Math.min(it.until(), time))).toList());
  }

  private void rebuild() {
    clock = OpenClock.of(past.isEmpty() ? present : past.get(0).calendar());
    for (int i = 0; i < past.size(); i++) {
      Calendar next = i + 1 < past.size() ? past.get(i + 1).calendar() : present;
      clock = clock.until(past.get(i).until(), OpenClock.of(next));
    }
  }
}
