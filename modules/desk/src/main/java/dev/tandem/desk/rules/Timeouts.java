package dev.tandem.desk.rules;

import static dev.tandem.desk.moves.StaffMoves.LONGEST_OFFER;

import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.moves.Moves;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Nanos;
import dev.tandem.desk.state.Service.Hold;
import dev.tandem.desk.state.Task;

/** What the passing of time does to a desk. */
public final class Timeouts {

  private final DeskState desk;
  private final Moves moves;

  public Timeouts(DeskState desk) {
    this.desk = desk;
    this.moves = new Moves(desk);
  }

  /** Moves the desk's clock on, with all that this brings about. */
  public void advanceTo(long now) {
    long lastCall = desk.now();
    desk.setNow(now);
    expire(lastCall);
    forget();
  }

  /** Forgets the agents who have gone silent, and the closed tasks that are past the retention. */
  public void forget() {
    desk.types.reviewStaffing(desk.roster.sweep());
    desk.timesheets.sweep();
    for (Task task = desk.places.longestClosed();
        task != null
            && (desk.places.closed() > desk.config().getRetention().getClosedTasks()
                || isPastRetention(task, desk.now()));
        task = desk.places.longestClosed()) {
      desk.tasks.forget(task);
    }
  }

  /** Whether a task is too long closed to be remembered at the given time. */
  boolean isPastRetention(Task task, long now) {
    return !task.stage().isOpen()
        && desk.trustedTime(now) - task.position().heardAt()
            > Nanos.of(desk.config().getRetention().getClosedFor());
  }

  /**
   * Fires the timeouts that are due, each as of its own deadline and in that order. One that
   * shorter settings have put in the past fires as of the last call.
   */
  private void expire(long lastCall) {
    while (true) {
      Task attempted = desk.places.longestAttempted();
      Task held = desk.places.longestHeld();
      long botDue =
          attempted == null
              ? Long.MAX_VALUE
              : attempted.position().heardAt() + Nanos.of(desk.config().getBotTimeout());
      long workDue = held == null ? Long.MAX_VALUE : pastDeadline(held);
      if (attempted != null && botDue <= Math.min(workDue, desk.now())) {
        expireAttempt(attempted, Math.max(botDue, lastCall));
      } else if (held != null && workDue <= desk.now()) {
        expireHold(held, Math.max(workDue, lastCall));
      } else {
        return;
      }
    }
  }

  /** Finding a deadline in open time takes a search, so it waits until there is one to find. */
  private long pastDeadline(Task held) {
    long from = held.position().heardAt();
    long timeout = Nanos.of(desk.config().getAssignmentTimeout());
    return desk.clock().between(from, desk.now()) < timeout
        ? Long.MAX_VALUE
        : desk.clock().after(from, timeout);
  }

  private void expireAttempt(Task task, long at) {
    desk.timeline.advanceTo(at);
    moves.bots.timeOut(task);
    moves.place(task, Stage.WAITING, at);
  }

  private void expireHold(Task task, long at) {
    desk.timeline.advanceTo(at);
    if (task.service().hold() == Hold.PICKED) {
      moves.staff.logWork(task, at, null);
      moves.staff.renew(task, Hold.DORMANT, task.position().since());
      moves.confirm(task);
      return;
    }
    moves.staff.lapse(task, at, LONGEST_OFFER);
    desk.roster.put(task.service().agent(), null);
    desk.types.reviewStaffing(at);
    desk.totals.increment(DeskCounter.ASSIGNMENT_TIMEOUTS);
  }
}
