package dev.tandem.desk.rules;

import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.CONFLICT;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;
import static dev.tandem.desk.model.Event.Result.LATE;

import dev.tandem.api.Name;
import dev.tandem.contract.Money;
import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.Event.BotOutcome;
import dev.tandem.desk.model.Event.Result;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.moves.Moves;
import dev.tandem.desk.state.Attempt;
import dev.tandem.desk.state.Attempt.Mark;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Receipts.Rating;
import dev.tandem.desk.state.Task;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the attempt that a bot's outcome is about, or makes it, and applies the outcome once. */
final class BotOutcomes {

  private final DeskState desk;
  private final Moves moves;

  BotOutcomes(DeskState desk) {
    this.desk = desk;
    this.moves = new Moves(desk);
  }

  Result apply(Task task, BotOutcome outcome) {
    Name bot = outcome.bot() == null ? task.origin().routing().bot() : outcome.bot();
    int index = task.attempts().size() - 1;
    while (index >= 0 && !mayBeBy(bot, task.attempts().get(index))) {
      index--;
    }
    if (outcome.state() == AttemptState.NOT_RUN) {
      return index < 0 ? DUPLICATE : takeBack(task, index);
    }
    if (index < 0) {
      boolean sawIt = task.stage() == Stage.WITH_BOT && task.origin().wasDecided();
      return outcome.bot() != null || sawIt ? add(task, outcome) : CONFLICT;
    }
    Attempt attempt = task.attempts().get(index);
    if (attempt.isOpen()
        || (attempt.state() == AttemptState.NOT_RUN && !attempt.has(Mark.REPORTED))) {
      moves.bots.report(task, index, reported(attempt, outcome.state(), outcome), isError(outcome));
      follow(task, outcome);
      return attempt.state() == AttemptState.PENDING ? APPLIED : LATE;
    }
    // A task that a later bot had resolved is back with that bot, and not with this one.
    boolean superseded =
        task.isBackAfterSuccess()
            && task.attempt().reason() != null
            && index < task.attempts().size() - 1;
    if (task.stage() == Stage.WITH_BOT
        && task.attemptState() != AttemptState.PENDING
        && !superseded) {
      return afterItsAttempt(task, index, outcome);
    }
    return isAnother(task, attempt, outcome) ? add(task, outcome) : amend(task, index, outcome);
  }

  /** A guess that has proved wrong is nobody's attempt. */
  private static boolean mayBeBy(@Nullable Name bot, Attempt attempt) {
    boolean wrongGuess =
        attempt.has(Mark.GUESSED)
            && attempt.state() == AttemptState.NOT_RUN
            && !attempt.has(Mark.REPORTED);
    return !wrongGuess && (bot == null || attempt.bot().name().equals(bot));
  }

  private Result takeBack(Task task, int index) {
    Attempt attempt = task.attempts().get(index);
    if (attempt.has(Mark.REPORTED)) {
      return attempt.state() == AttemptState.NOT_RUN ? DUPLICATE : CONFLICT;
    }
    boolean stranded =
        index == task.attempts().size() - 1
            && (task.stage() == Stage.WITH_BOT || task.waitsForTimingOut());
    moves.bots.takeBack(task, index, true);
    if (stranded) {
      moves.place(task, Stage.WAITING, attempt.at());
    } else if (attempt.state() == AttemptState.SUCCEEDED && task.stage() == Stage.CLOSED_BY_BOT) {
      moves.reclose(task, Stage.CLOSED_BY_AGENT);
    }
    return APPLIED;
  }

  /** An attempt that the desk did not know of. */
  private Result add(Task task, BotOutcome outcome) {
    Name named = outcome.bot();
    Attempt attempt = Unordered.attempt(task, named, true, desk.now());
    if (named != null && !attempt.bot().name().equals(named)) {
      return CONFLICT;
    }
    AttemptState state =
        task.stage() == Stage.CANCELLED && !isError(outcome) ? AttemptState.MOOT : outcome.state();
    boolean disliked = !task.stage().isOpen() && task.receipts().rating() == Rating.DISSATISFIED;
    moves.bots.add(
        task,
        reported(attempt, state, outcome).with(Mark.REPORTED, true).with(Mark.DISLIKED, disliked));
    follow(task, outcome);
    return APPLIED;
  }

  /** The ticket system has the task with a bot, though the last attempt is over. */
  private Result afterItsAttempt(Task task, int index, BotOutcome outcome) {
    Attempt attempt = task.attempts().get(index);
    if (task.isBackAfterSuccess() && index == task.attempts().size() - 1) {
      double cost = Money.plus(attempt.cost(), Objects.requireNonNullElse(outcome.cost(), 0.0));
      AttemptState state = isSuccess(outcome) ? AttemptState.SUCCEEDED : AttemptState.FAILED;
      moves.bots.report(task, index, attempt.with(state).costing(cost), isError(outcome));
    } else if (isSuccess(outcome) || attempt.has(Mark.OVERTAKEN)) {
      return add(task, outcome);
    }
    // Otherwise the ticket system may only have been slow to hear of the failure.
    follow(task, outcome);
    return APPLIED;
  }

  /** Whether an outcome for a bot whose attempt is over can only be about a later attempt. */
  private static boolean isAnother(Task task, Attempt attempt, BotOutcome outcome) {
    if (!attempt.has(Mark.REPORTED)) {
      return false;
    }
    return attempt.state() == AttemptState.NOT_RUN
        || (outcome.bot() != null
            && attempt.has(Mark.OVERTAKEN)
            && task.stage().isOpen()
            && !(outcome.eventId().isEmpty() && isRepeat(attempt, outcome)));
  }

  /** The task has moved on, but the money was spent, and what looked like a failure may not be. */
  private Result amend(Task task, int index, BotOutcome outcome) {
    Attempt attempt = task.attempts().get(index);
    boolean excused =
        isError(outcome)
            && (attempt.state() == AttemptState.FAILED || attempt.state().hasTimedOut());
    Attempt amended = reported(attempt, excused ? AttemptState.ERRED : attempt.state(), outcome);
    boolean news = outcome.cost() != null || !amended.equals(attempt);
    if (!attempt.has(Mark.REPORTED) && (news || isRepeat(attempt, outcome))) {
      moves.bots.report(task, index, amended, isError(outcome));
      return news ? LATE : DUPLICATE;
    }
    return isRepeat(attempt, outcome) ? DUPLICATE : CONFLICT;
  }

  /** Moves the task to where the outcome leaves it. */
  private void follow(Task task, BotOutcome outcome) {
    if (!isSuccess(outcome)) {
      if (task.stage() == Stage.WITH_BOT && task.attemptState() != AttemptState.PENDING) {
        moves.place(task, Stage.WAITING, desk.now());
      }
    } else if (task.stage().isOpen()) {
      moves.closeByBot(task, desk.now());
    } else if (task.stage() == Stage.CLOSED_BY_AGENT && wasClosedByNobody(task)) {
      moves.reclose(task, Stage.CLOSED_BY_BOT);
    }
  }

  private static boolean wasClosedByNobody(Task task) {
    return task.position().stated() && task.service().agent().isEmpty() && task.visit().work() == 0;
  }

  /** An outcome is about the bot that it names, or that Decide chose, which ends any guess. */
  private static Attempt reported(Attempt attempt, AttemptState state, BotOutcome outcome) {
    return attempt
        .with(state)
        .costing(Objects.requireNonNullElse(outcome.cost(), attempt.cost()))
        .with(Mark.GUESSED, attempt.has(Mark.GUESSED) && outcome.bot() == null);
  }

  private static boolean isRepeat(Attempt attempt, BotOutcome outcome) {
    return switch (attempt.state()) {
      case MOOT, OVERDUE, UNEXPLAINED, SILENT ->
          Objects.equals(outcome.cost(), attempt.cost()) || attempt.has(Mark.REPORTED);
      case WITHDRAWN -> isSuccess(outcome);
      default -> outcome.state() == attempt.state();
    };
  }

  private static boolean isSuccess(BotOutcome outcome) {
    return outcome.state() == AttemptState.SUCCEEDED;
  }

  private static boolean isError(BotOutcome outcome) {
    return outcome.state() == AttemptState.ERRED;
  }
}
