package dev.tandem.desk.moves;

import dev.tandem.api.Name;
import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.Content;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.DeskEvent;
import dev.tandem.desk.model.DeskEvent.WaitEnded.Cause;
import dev.tandem.desk.model.NewTask;
import dev.tandem.desk.model.Routing;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.predict.Clues;
import dev.tandem.desk.predict.Forecast;
import dev.tandem.desk.state.Attempt;
import dev.tandem.desk.state.BotState;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Origin;
import dev.tandem.desk.state.Position;
import dev.tandem.desk.state.Receipts;
import dev.tandem.desk.state.Receipts.Rating;
import dev.tandem.desk.state.RoutedTask;
import dev.tandem.desk.state.Service.End;
import dev.tandem.desk.state.Task;
import dev.tandem.desk.state.TypeState;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The steps that Decide, outcomes, updates and timeouts are all translated into. These are the ones
 * that open, place and close a task.
 *
 * <p>They emit the events themselves, because the stages before and after a step do not say what
 * happened.
 */
public final class Moves {
  public final BotMoves bots;
  public final StaffMoves staff;
  private final DeskState desk;

  public Moves(DeskState desk) {
    this.desk = desk;
    this.bots = new BotMoves(desk);
    this.staff = new StaffMoves(desk, bots);
  }

  /** Carries out a routing, for a new task or one that the ticket system has already told of. */
  public void route(@Nullable Task known, NewTask arrival, Origin origin, RoutedTask seen) {
    Task task =
        known == null
            ? desk.tasks.add(arrival.id(), origin, arrival.priority(), desk.now())
            : known;
    if (known != null) {
      if (known.attemptState() == AttemptState.PENDING) {
        bots.takeBack(known, known.attempts().size() - 1, true);
      }
      task.set(origin);
      describe(task, origin.type(), arrival.priority());
    }
    Routing routing = origin.routing();
    origin.type().countTask();
    desk.totals.countRouting(routing, desk.now());
    desk.emit(
        new DeskEvent.Routed(
            desk.now(), presented(task, arrival.usualBot()), origin.policy(), routing, false));
    Name bot = routing.bot();
    if (bot != null) {
      BotState record = origin.type().bot(bot);
      bots.add(task, Attempt.by(record, desk.now(), routing.effort(), seen.forecast(record), null));
    }
    place(task, bot == null ? Stage.WAITING : Stage.WITH_BOT, desk.now());
  }

  /** Gives a task that a bot has just failed to another, if that is its routing. */
  public void routeAgain(Task task, String policy, Routing routing) {
    Name bot = routing.bot();
    if (bot != null) {
      BotState record = task.recordOf(bot);
      Forecast forecast = RoutedTask.of(task).forecast(record);
      desk.emit(
          new DeskEvent.Routed(
              desk.now(), presented(task, Optional.empty()), policy, routing, true));
      bots.add(
          task,
          Attempt.by(record, desk.now(), routing.effort(), forecast, routing.reason())
              .with(Attempt.Mark.BY_CONTROL, routing.control()));
      place(task, Stage.WITH_BOT, desk.now());
    }
  }

  /** Takes in a task that Decide was not asked about. It is in no queue until it is placed. */
  public Task adopt(
      String id, TypeState type, int priority, OptionalDouble score, Routing routing, long since) {
    Origin origin = new Origin(type, desk.now(), "", routing, null, score, Clues.NONE, null);
    Task task = desk.tasks.add(id, origin, priority, since);
    desk.emit(new DeskEvent.Added(since, presented(task, Optional.empty())));
    return task;
  }

  /** Changes what a task is. It keeps its age, its work, and any timeout that is running. */
  public void describe(Task task, TypeState type, int priority) {
    desk.tasks.describe(task, type, priority);
  }

  /** Notes what has been said of a task, so that a repeat is recognised. */
  public void remember(Task task, Receipts receipts) {
    task.set(receipts);
  }

  /** Notes that the ticket system agrees on where the task is. */
  public void confirm(Task task) {
    desk.tasks.confirm(task);
  }

  /** Puts an open task that no person holds with the bot, in its queue or on hold. */
  public void place(Task task, Stage stage, long since) {
    desk.tasks.move(task, stage, since);
  }

  /** Closes a task for a person, whose work on it has been learned. */
  public void complete(Task task, End ifInService, long at, @Nullable Duration stated) {
    // It came back for nothing, as when the customer says thanks.
    boolean needless = task.visit().reopened() && stated != null && task.visit().work() == 0;
    bots.takeOver(task);
    boolean botsAfterAll = needless && task.visit().afterBot();
    if (botsAfterAll) {
      bots.reinstate(task);
    }
    if (!needless) {
      staff.unqueue(task, at, stated);
    }
    close(task, botsAfterAll ? Stage.CLOSED_BY_BOT : Stage.CLOSED_BY_AGENT, ifInService, at);
  }

  /** Closes a task that a bot has resolved, even under an agent's hands. */
  public void closeByBot(Task task, long at) {
    if (task.attemptState() == AttemptState.PENDING) {
      bots.dismiss(task);
    }
    closeUnserved(task, Stage.CLOSED_BY_BOT, Cause.RESOLVED_BY_BOT, at);
  }

  /** Closes a task that is no longer wanted. A customer who gave up was waiting until now. */
  public void cancel(Task task, boolean abandoned, long at) {
    if (abandoned && staff.isOnOffer(task, at, StaffMoves.LONGEST_OFFER)) {
      staff.putBack(task, End.MOOT, at, false);
    }
    dismissReports(task);
    closeUnserved(task, Stage.CANCELLED, abandoned ? Cause.ABANDONED : Cause.CANCELLED, at);
  }

  /** Closes a task for nobody, since it may have been counted before it was forgotten. */
  public void closeUnseen(Task task, long at) {
    close(task, Stage.CLOSED, End.MOOT, at);
  }

  /** Corrects who closed a task. */
  public void reclose(Task task, Stage stage) {
    countClosing(task, task.stage(), -1);
    close(task, stage, End.MOOT, task.position().since());
  }

  /** Takes the customer's verdict, in place of any earlier one. */
  public void rate(Task task, Rating rating) {
    Rating before = task.receipts().rating();
    desk.totals.add(DeskCounter.RATED, before == Rating.NONE ? 1 : 0);
    desk.totals.add(DeskCounter.DISSATISFIED, before == Rating.DISSATISFIED ? -1 : 0);
    desk.totals.add(DeskCounter.DISSATISFIED, rating == Rating.DISSATISFIED ? 1 : 0);
    task.set(task.receipts().with(rating));
    desk.emit(
        new DeskEvent.Rated(
            desk.now(), task.id, rating == Rating.SATISFIED, before != Rating.NONE));
    bots.rate(task, rating == Rating.SATISFIED);
  }

  /** Undoes a closing. The task is in no queue until it is placed. */
  public void reopen(Task task, long at) {
    bots.withdraw(task);
    // A report from before the task closed must not close it again.
    dismissReports(task);
    countClosing(task, task.stage(), -1);
    desk.totals.increment(DeskCounter.REOPENED);
    desk.tasks.reopen(task, at);
    desk.emit(new DeskEvent.Reopened(at, task.id));
  }

  private void closeUnserved(Task task, Stage stage, Cause cause, long at) {
    Position left = task.position();
    if (left.stage() == Stage.WAITING) {
      long wait = task.visit().waited() + Math.max(0, desk.clock().between(left.since(), at));
      if (cause == Cause.ABANDONED) {
        desk.waits.abandon(task.type(), wait, !task.visit().reachedAgent());
      }
      desk.emit(staff.waitEnded(task, cause, left, at, Optional.of(Duration.ofNanos(wait))));
    }
    close(task, stage, End.MOOT, at);
  }

  private void close(Task task, Stage stage, End ifInService, long at) {
    boolean correction = !task.stage().isOpen();
    staff.release(task, ifInService, at);
    bots.releaseFees(task);
    countClosing(task, stage, 1);
    desk.tasks.move(task, stage, at);
    desk.emit(new DeskEvent.Closed(at, task.id, task.type(), stage, correction));
  }

  private void countClosing(Task task, Stage stage, int change) {
    switch (stage) {
      case CLOSED_BY_BOT -> desk.totals.add(DeskCounter.CLOSED_BY_BOT, change);
      case CLOSED_BY_AGENT -> desk.totals.add(DeskCounter.CLOSED_BY_AGENT, change);
      case CANCELLED -> desk.totals.add(DeskCounter.CANCELLED, change);
      case CLOSED, WITH_BOT, WAITING, IN_SERVICE, ON_HOLD -> {}
    }
    if (stage == Stage.CLOSED_BY_BOT && !task.attempts().isEmpty()) {
      desk.timeline.countResolved(task.origin(), change);
    }
  }

  private void dismissReports(Task task) {
    bots.dismiss(task);
    task.set(task.service().dismissed());
  }

  private static NewTask presented(Task task, Optional<String> usualBot) {
    return new NewTask(
        task.id,
        task.type().name(),
        task.rank().priority(),
        task.origin().score(),
        Content.NONE,
        usualBot);
  }
}
