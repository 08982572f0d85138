package dev.tandem.desk.rules;

import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.CONFLICT;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;
import static dev.tandem.desk.model.Event.Result.LATE;
import static dev.tandem.desk.moves.StaffMoves.LONGEST_OFFER;

import dev.tandem.desk.model.Event.Result;
import dev.tandem.desk.model.Event.WorkOutcome;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.moves.Moves;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Service;
import dev.tandem.desk.state.Service.End;
import dev.tandem.desk.state.Service.Hold;
import dev.tandem.desk.state.Task;
import java.time.Duration;

/** Applies an agent's report on a task, at most once however often it is sent. */
final class WorkOutcomes {

  private final DeskState desk;
  private final Moves moves;

  WorkOutcomes(DeskState desk) {
    this.desk = desk;
    this.moves = new Moves(desk);
  }

  Result apply(Task task, WorkOutcome outcome) {
    Service service = task.service();
    boolean live =
        outcome.assignment() == 0
            ? service.hold() != Hold.ASSIGNED
            : outcome.assignment() == service.assignment();
    if (live && task.stage() == Stage.IN_SERVICE) {
      return onTime(task, outcome);
    }
    if (outcome.assignment() == 0) {
      return handPicked(task, outcome);
    }
    End known = service.endOf(outcome.assignment());
    if (known == null) {
      return service.hasForgotten(outcome.assignment()) ? DUPLICATE : CONFLICT;
    }
    if (known != End.LAPSED) {
      return known == endOf(outcome) ? DUPLICATE : CONFLICT;
    }
    moves.staff.settle(task, outcome.assignment(), endOf(outcome));
    withoutAssignment(task, outcome);
    return LATE;
  }

  private Result onTime(Task task, WorkOutcome outcome) {
    long now = desk.now();
    long since = task.position().since();
    Duration work = outcome.work();
    if (!desk.roster.hasLeft(task.service().agent())) {
      desk.roster.see(desk.roster.identify(task.service().agent()), now);
    }
    if (work != null || !outcome.declined()) {
      moves.staff.logWork(task, now, work);
    }
    if (outcome.completed()) {
      // If time passed but none of it was open time, the work is unknown, not nil.
      moves.staff.countCompletion(task, work == null && now == since);
      moves.complete(task, End.COMPLETED, now, work);
      return APPLIED;
    }
    if (outcome.declined()) {
      moves.staff.decline(task);
    }
    boolean untouched = work != null && moves.staff.mayBeRinging(task, now, LONGEST_OFFER);
    moves.staff.putBack(task, End.RETURNED, now, !outcome.declined() && !untouched);
    return APPLIED;
  }

  private Result handPicked(Task task, WorkOutcome outcome) {
    if (!task.stage().isOpen()) {
      boolean thanked = task.stage() == Stage.CLOSED_BY_BOT && task.visit().afterBot();
      return task.stage() == Stage.CLOSED_BY_AGENT || thanked ? DUPLICATE : CONFLICT;
    }
    withoutAssignment(task, outcome);
    return APPLIED;
  }

  /** With no live assignment the clock says nothing about hands-on time; only the client can. */
  private void withoutAssignment(Task task, WorkOutcome outcome) {
    Duration work = outcome.work();
    if (work != null) {
      moves.staff.learnStated(task, work);
    }
    if (outcome.completed()) {
      if (work != null) {
        moves.staff.countCompletion(task, false);
      }
      if (task.stage().isOpen()) {
        moves.complete(task, End.MOOT, desk.now(), work);
      }
    }
  }

  private static End endOf(WorkOutcome outcome) {
    return outcome.completed() ? End.COMPLETED : End.RETURNED;
  }
}
