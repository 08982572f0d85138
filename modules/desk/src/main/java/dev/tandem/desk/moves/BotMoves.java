package dev.tandem.desk.moves;

import dev.tandem.contract.Money;
import static dev.tandem.desk.model.AttemptState.FAILED;
import static dev.tandem.desk.model.AttemptState.MOOT;
import static dev.tandem.desk.model.AttemptState.OVERDUE;
import static dev.tandem.desk.model.AttemptState.PENDING;
import static dev.tandem.desk.model.AttemptState.SUCCEEDED;
import static dev.tandem.desk.model.AttemptState.WITHDRAWN;

import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.DeskEvent;
import dev.tandem.desk.state.Attempt;
import dev.tandem.desk.state.Attempt.Mark;
import dev.tandem.desk.state.BotState;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Task;
import java.time.Duration;

/** What can happen to a task's attempts. Most moves concern the latest, if it fits them. */
public final class BotMoves {
  private final DeskState desk;

  BotMoves(DeskState desk) {
    this.desk = desk;
  }

  /** A bot is given the task. */
  void start(Task task, BotState bot, double effort) {
    Attempt attempt = Attempt.by(bot, desk.now(), effort);
    desk.tasks.append(task, attempt);
    bot.breaker().attempted();
    emit(task, attempt, 0, 0, attempt.spend());
  }

  /** An attempt's own outcome has come. */
  public void report(Task task, int index, AttemptState state, double cost, boolean error) {
    Attempt attempt = task.attempts().get(index);
    revise(task, index, attempt.with(state).costing(cost).with(Mark.REPORTED, true));
    if (error) {
      desk.totals.increment(DeskCounter.BOT_ERRORS);
      attempt.bot().breaker().erred();
    } else {
      attempt.bot().breaker().answered(attempt.at());
    }
  }

  /** The bot gives up, and passes the task to people. */
  public void handOver(Task task) {
    if (task.attemptState() == PENDING) {
      answer(task);
    }
    takeOver(task);
  }

  /** A person takes a task that the bot has not finished. */
  public void takeOver(Task task) {
    if (task.attemptState().isOpen()) {
      end(task, FAILED);
    }
  }

  /** The ticket system says that the bot has resolved the task. */
  public void resolve(Task task, boolean credited) {
    if (task.attemptState().isOpen()) {
      answer(task);
    }
    if (credited) {
      end(task, SUCCEEDED);
    }
  }

  /** The bot has had the task for too long. */
  public void timeOut(Task task, long at) {
    Attempt attempt = task.attempt();
    if (!attempt.has(Mark.TIMED_OUT)) {
      attempt.bot().breaker().timedOut(attempt.at(), at);
      desk.totals.increment(DeskCounter.BOT_TIMEOUTS);
    }
    revise(task, attempt.with(OVERDUE).with(Mark.TIMED_OUT, true).with(Mark.RESERVED, true));
  }

  /** The bot turns out to be still at work on a task that had timed out. */
  public void resume(Task task) {
    if (task.attemptState() == OVERDUE) {
      end(task, PENDING);
    }
  }

  /** The task has left the bot for a reason that says nothing about it. */
  public void dismiss(Task task) {
    if (task.attemptState().isOpen()) {
      end(task, MOOT);
    }
  }

  /** A task that the bot had resolved has come back. */
  void withdraw(Task task) {
    if (task.attemptState() == SUCCEEDED) {
      revise(task, task.attempt().with(WITHDRAWN).with(Mark.RESERVED, true));
    }
  }

  /** It came back for nothing. */
  void reinstate(Task task) {
    if (task.attemptState() == WITHDRAWN) {
      end(task, SUCCEEDED);
    }
  }

  /** The task is closing, so no attempt is expected to earn its fee any more. */
  void releaseFees(Task task) {
    for (int i = 0; i < task.attempts().size(); i++) {
      if (task.attempts().get(i).has(Mark.RESERVED)) {
        revise(task, i, task.attempts().get(i).with(Mark.RESERVED, false));
      }
    }
  }

  private static void answer(Task task) {
    task.attempt().bot().breaker().answered(task.attempt().at());
  }

  private void end(Task task, AttemptState state) {
    revise(task, task.attempt().with(state));
  }

  private void revise(Task task, Attempt latest) {
    revise(task, task.attempts().size() - 1, latest);
  }

  private void revise(Task task, int index, Attempt after) {
    Attempt before = task.attempts().get(index);
    desk.tasks.replace(task, index, after);
    double exposure = after.exposure() - before.exposure();
    int successes = after.successes() - before.successes();
    double spend = Money.minus(after.spend(), before.spend());
    if (after.state() != before.state() || successes != 0 || spend != 0) {
      emit(task, after, exposure, successes, spend);
    }
  }

  private void emit(Task task, Attempt attempt, double exposure, int successes, double spend) {
    desk.emit(
        new DeskEvent.AttemptChanged(
            desk.now(),
            task.id,
            attempt.state(),
            attempt.bot().type(),
            attempt.bot(),
            task.origin().score(),
            Duration.ofNanos(desk.now() - attempt.at()),
            exposure,
            successes,
            spend));
  }
}
