package dev.tandem.desk.state;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Times the tasks that people hold. Someone who is assigned one task at a time needs no {@link
 * Timesheet}: their work is simply the time since the assignment.
 */
public final class Timesheets {

  /** How long an idle person's sheet waits for late updates. */
  private static final long KEPT = Duration.ofDays(1).toNanos();

  private final DeskState desk;
  private final Map<String, Timesheet> sheets = new HashMap<>();

  /** No sheet is due to be dropped before this. */
  private long nextSweep;

  Timesheets(DeskState desk) {
    this.desk = desk;
  }

  /** By person. */
  public Map<String, Timesheet> sheets() {
    return Collections.unmodifiableMap(sheets);
  }

  /** Starts timing a task that has just been put in service. */
  public void begin(Task task, long at) {
    String person = task.service().person();
    List<Task> held = desk.places.heldByPerson.of(person);
    if (sheets.containsKey(person)
        || held.size() > 1
        || task.service().hold() != Service.Hold.ASSIGNED) {
      Timesheet sheet = take(person);
      if (sheet == null) {
        sheet = new Timesheet(List.of(), 0, 0);
        for (Task other : held) {
          if (other != task) {
            sheet.begin(other, other.position().since(), desk.clock());
          }
        }
      }
      sheet.begin(task, at, desk.clock());
      putBack(person, sheet);
    }
  }

  /**
   * Stops timing a task, and gives the time that it had.
   *
   * @param learner the type that will count this time, if any will
   */
  public long end(Task task, long at, @Nullable TypeState learner) {
    if (!task.isHeld()) {
      return 0;
    }
    String person = task.service().person();
    Timesheet sheet = take(person);
    if (sheet == null) {
      return task.service().hold() == Service.Hold.ASSIGNED
          ? desk.clock().between(task.position().since(), at)
          : 0;
    }
    long share = sheet.end(task, at, learner, desk.clock());
    putBack(person, sheet);
    return share;
  }

  public void sweep() {
    if (desk.now() < nextSweep) {
      return;
    }
    nextSweep = Long.MAX_VALUE;
    for (Map.Entry<String, Timesheet> entry : List.copyOf(sheets.entrySet())) {
      long due = entry.getValue().touchedAt + KEPT;
      if (desk.now() < due) {
        nextSweep = Math.min(nextSweep, due);
      } else if (entry.getValue().stints().stream().noneMatch(it -> it.to() == Timesheet.OPEN)
          && desk.places.heldByPerson.of(entry.getKey()).stream()
              .noneMatch(it -> it.service().hold() == Service.Hold.ASSIGNED)) {
        put(entry.getKey(), null);
      }
    }
  }

  void setBack(long time) {
    Map.copyOf(sheets).forEach((person, sheet) -> put(person, sheet.noLaterThan(time)));
  }

  /** Sets or clears a sheet. */
  public void put(String person, @Nullable Timesheet sheet) {
    take(person);
    if (sheet != null) {
      sheets.put(person, sheet);
      changed(person, sheet, 1);
      nextSweep = Math.min(nextSweep, sheet.touchedAt + KEPT);
    }
  }

  private @Nullable Timesheet take(String person) {
    Timesheet sheet = sheets.remove(person);
    if (sheet != null) {
      changed(person, sheet, -1);
    }
    return sheet;
  }

  private void putBack(String person, Timesheet sheet) {
    sheet.touchedAt = desk.now();
    put(person, sheet);
  }

  private void changed(String person, Timesheet sheet, int sign) {
    desk.footprint.addTimesheet(person, sheet, sign);
    desk.unsaved.addTimesheet(person);
  }
}
