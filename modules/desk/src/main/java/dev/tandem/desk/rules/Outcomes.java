package dev.tandem.desk.rules;

import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.CONFLICT;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;
import static dev.tandem.desk.model.Event.Result.LATE;

import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Event.BotOutcome;
import dev.tandem.desk.model.Event.Result;
import dev.tandem.desk.model.Event.WorkOutcome;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.state.Attempt;
import dev.tandem.desk.state.Attempt.State;
import dev.tandem.desk.state.CircuitBreaker;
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
    Attempt attempt = task.attempt();
    State reported =
        outcome.error() ? State.ERRED : outcome.resolved() ? State.SUCCEEDED : State.FAILED;
    double cost = Objects.requireNonNullElse(outcome.cost(), attempt.cost());
    if (attempt.isOpen()) {
      settle(task, reported, cost, outcome);
      if (outcome.resolved() && task.stage().isOpen()) {
        moves.close(task, Stage.CLOSED_BY_BOT, End.MOOT, desk.now());
      } else if (task.stage() == Stage.WITH_BOT) {
        desk.tasks.move(task, Stage.WAITING, desk.now());
      }
      return attempt.state() == State.PENDING ? APPLIED : LATE;
    }
    if (task.stage() == Stage.WITH_BOT && task.origin().wasDecided() && !outcome.resolved()) {
      // It came back to the bot after its attempt. That teaches nothing, but the customer needs a
      // person.
      desk.tasks.move(task, Stage.WAITING, desk.now());
      return APPLIED;
    }
    // The task has moved on, but the money was spent, and what looked like a failure may not be.
    boolean excused = outcome.error() && attempt.state() == State.FAILED;
    if (attempt.unreported() && (outcome.cost() != null || excused)) {
      settle(task, excused ? State.ERRED : attempt.state(), cost, outcome);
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
    task.set(service.settled(outcome.assignment(), endOf(outcome)));
    withoutAssignment(task, outcome);
    return LATE;
  }

  private void settle(Task task, State state, double cost, BotOutcome outcome) {
    task.set(new Attempt(state, cost, false));
    CircuitBreaker breaker = task.origin().bot().breaker();
    if (outcome.error()) {
      desk.totals.increment(DeskCounter.BOT_ERRORS);
      breaker.erred();
    } else {
      breaker.answered(task.origin().at());
    }
  }

  private Result onTime(Task task, WorkOutcome outcome) {
    long now = desk.now();
    long since = task.position().since();
    Duration work = outcome.work();
    if (!desk.roster.hasLeft(task.service().agent())) {
      desk.roster.see(desk.roster.identify(task.service().agent()), now);
    }
    if (work != null || !outcome.declined()) {
      moves.logWork(task, now, work);
    }
    if (outcome.completed()) {
      // Time passed, but none of it was open time: the work is unknown, not nil.
      countCompletion(task, work, work != null || task.visit().work() > 0 || now == since);
      moves.complete(task, End.COMPLETED, now, work);
      return APPLIED;
    }
    if (outcome.declined()) {
      desk.tasks.decline(task);
    }
    task.set(task.visit().withWork(task.visit().work(), 0));
    moves.release(task, End.RETURNED, now);
    // The customer of a declined task has been waiting all along.
    desk.tasks.move(task, Stage.WAITING, outcome.declined() && work == null ? since : now);
    return APPLIED;
  }

  private Result handPicked(Task task, WorkOutcome outcome) {
    if (!task.stage().isOpen()) {
      boolean thanked = task.stage() == Stage.CLOSED_BY_BOT && task.visit().afterBot();
      return task.stage() == Stage.CLOSED_BY_AGENT || thanked ? DUPLICATE : CONFLICT;
    }
    if (task.attempt().state() == State.PENDING) {
      task.set(task.attempt().became(State.MOOT));
    }
    withoutAssignment(task, outcome);
    return APPLIED;
  }

  /** With no live assignment the clock says nothing about hands-on time; only the client can. */
  private void withoutAssignment(Task task, WorkOutcome outcome) {
    Duration work = outcome.work();
    if (work != null) {
      moves.learnStated(task, work);
    }
    if (outcome.completed()) {
      countCompletion(task, work, work != null);
      if (task.stage().isOpen()) {
        moves.complete(task, End.MOOT, desk.now(), work);
      }
    }
  }

  private static void countCompletion(Task task, @Nullable Duration stated, boolean timed) {
    if (timed && !Moves.cameBackForNothing(task, stated)) {
      task.type().learnWork(0, true);
    }
  }

  private static End endOf(WorkOutcome outcome) {
    return outcome.completed() ? End.COMPLETED : End.RETURNED;
  }
}
