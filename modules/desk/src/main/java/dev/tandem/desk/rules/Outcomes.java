package dev.tandem.desk.rules;

import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.CONFLICT;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;
import static dev.tandem.desk.model.Event.Result.LATE;

import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.Event.BotOutcome;
import dev.tandem.desk.model.Event.Result;
import dev.tandem.desk.model.Event.WorkOutcome;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.moves.Moves;
import dev.tandem.desk.state.Attempt;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Service;
import dev.tandem.desk.state.Service.End;
import dev.tandem.desk.state.Service.Hold;
import dev.tandem.desk.state.Task;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies a bot's or an agent's report on a task, at most once however often it is sent. */
final class Outcomes {

  private final DeskState desk;
  private final Moves moves;

  Outcomes(DeskState desk) {
    this.desk = desk;
    this.moves = new Moves(desk);
  }

  Result apply(Task task, BotOutcome outcome) {
    if (task.attempts().isEmpty()) {
      return giveUp(task, outcome) ? APPLIED : CONFLICT;
    }
    Attempt attempt = task.attempt();
    AttemptState reported =
        outcome.error()
            ? AttemptState.ERRED
            : outcome.resolved() ? AttemptState.SUCCEEDED : AttemptState.FAILED;
    double cost = Objects.requireNonNullElse(outcome.cost(), attempt.cost());
    if (attempt.state().isOpen()) {
      moves.bots.report(task, 0, reported, cost, outcome.error());
      if (outcome.resolved() && task.stage().isOpen()) {
        moves.closeByBot(task, desk.now());
      } else if (task.stage() == Stage.WITH_BOT) {
        moves.place(task, Stage.WAITING, desk.now());
      }
      return attempt.state() == AttemptState.PENDING ? APPLIED : LATE;
    }
    if (giveUp(task, outcome)) {
      return APPLIED;
    }
    // The task has moved on, but the money was spent, and what looked like a failure may not be.
    boolean excused = outcome.error() && attempt.state() == AttemptState.FAILED;
    if (!attempt.has(Attempt.Mark.REPORTED) && (outcome.cost() != null || excused)) {
      moves.bots.report(
          task, 0, excused ? AttemptState.ERRED : attempt.state(), cost, outcome.error());
      return LATE;
    }
    boolean repeated =
        switch (attempt.state()) {
          case MOOT -> outcome.cost() != null && cost == attempt.cost();
          case WITHDRAWN -> outcome.resolved();
          default -> reported == attempt.state();
        };
    return repeated ? DUPLICATE : CONFLICT;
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

  /** It came back to the bot after its attempt. That teaches nothing, but it needs a person. */
  private boolean giveUp(Task task, BotOutcome outcome) {
    boolean fits =
        task.stage() == Stage.WITH_BOT && task.origin().wasDecided() && !outcome.resolved();
    if (fits) {
      moves.place(task, Stage.WAITING, desk.now());
    }
    return fits;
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
      // Time passed, but none of it was open time: the work is unknown, not nil.
      countCompletion(task, work, work != null || task.visit().work() > 0 || now == since);
      moves.complete(task, End.COMPLETED, now, work);
      return APPLIED;
    }
    // The customer of a declined task has been waiting all along.
    moves.staff.giveBack(
        task, outcome.declined(), outcome.declined() && work == null ? since : now);
    return APPLIED;
  }

  private Result handPicked(Task task, WorkOutcome outcome) {
    if (!task.stage().isOpen()) {
      boolean thanked = task.stage() == Stage.CLOSED_BY_BOT && task.visit().afterBot();
      return task.stage() == Stage.CLOSED_BY_AGENT || thanked ? DUPLICATE : CONFLICT;
    }
    if (task.attemptState() == AttemptState.PENDING) {
      moves.bots.dismiss(task);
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
      countCompletion(task, work, work != null);
      if (task.stage().isOpen()) {
        moves.complete(task, End.MOOT, desk.now(), work);
      }
    }
  }

  private void countCompletion(Task task, @Nullable Duration stated, boolean timed) {
    if (timed && !Moves.cameBackForNothing(task, stated)) {
      moves.staff.countCompletion(task);
    }
  }

  private static End endOf(WorkOutcome outcome) {
    return outcome.completed() ? End.COMPLETED : End.RETURNED;
  }
}
