package dev.tandem.desk.rules;

import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.CONFLICT;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;
import static dev.tandem.desk.model.Event.Result.UNKNOWN_TASK;

import dev.tandem.api.Reason;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.Event.AgentAvailable;
import dev.tandem.desk.model.Event.AgentLeft;
import dev.tandem.desk.model.Event.BotOutcome;
import dev.tandem.desk.model.Event.Result;
import dev.tandem.desk.model.Event.TaskCancelled;
import dev.tandem.desk.model.Event.TaskQueued;
import dev.tandem.desk.model.Event.TaskRated;
import dev.tandem.desk.model.Event.TaskReopened;
import dev.tandem.desk.model.Event.TaskUpdated;
import dev.tandem.desk.model.Event.WorkOutcome;
import dev.tandem.desk.model.NewTask;
import dev.tandem.desk.model.Routing;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.moves.Moves;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Nanos;
import dev.tandem.desk.state.Receipts.Rating;
import dev.tandem.desk.state.Task;
import java.time.Instant;

/** Carries out Observe: what happens to a task after it is decided. */
public final class LifeCycle {

  private static final Routing IMPORTED =
      Routing.toHuman(Reason.of("The task was already in its queue when the desk heard of it."));

  private final DeskState desk;
  private final Moves moves;
  private final BotOutcomes botOutcomes;
  private final WorkOutcomes workOutcomes;
  private final Updates updates;
  private final Presence presence;

  public LifeCycle(DeskState desk) {
    this.desk = desk;
    this.moves = new Moves(desk);
    this.botOutcomes = new BotOutcomes(desk);
    this.workOutcomes = new WorkOutcomes(desk);
    this.updates = new Updates(desk);
    this.presence = new Presence(desk);
  }

  public Result apply(Event event) {
    if (event instanceof Event.OnTask report) {
      return report(report);
    } else if (event instanceof TaskUpdated update) {
      return updates.apply(update);
    } else if (event instanceof TaskQueued queued) {
      return queue(queued);
    } else if (event instanceof AgentLeft left) {
      return presence.leave(left.agentId(), left.eventId());
    }
    presence.see(((AgentAvailable) event).agent(), desk.now());
    return APPLIED;
  }

  private Result report(Event.OnTask report) {
    Task task = desk.tasks.find(report.taskId());
    if (task == null || (task.stage() == Stage.CLOSED && !(report instanceof TaskReopened))) {
      return UNKNOWN_TASK;
    }
    if (task.receipts().eventIds().contains(report.eventId())) {
      return DUPLICATE;
    }
    Result result = applyTo(task, report);
    // What an update had already told may come again when it would look like news.
    if (result != CONFLICT && !report.eventId().isEmpty()) {
      moves.remember(task, task.receipts().withEvent(report.eventId()));
    }
    return result;
  }

  private Result applyTo(Task task, Event.OnTask report) {
    if (report instanceof BotOutcome outcome) {
      return botOutcomes.apply(task, outcome);
    } else if (report instanceof WorkOutcome outcome) {
      return workOutcomes.apply(task, outcome);
    } else if (report instanceof TaskRated rated) {
      return rate(task, rated.satisfied() ? Rating.SATISFIED : Rating.DISSATISFIED);
    }
    return report instanceof TaskCancelled cancelled
        ? cancel(task, cancelled.abandoned())
        : reopen(task);
  }

  private Result rate(Task task, Rating rating) {
    if (task.receipts().rating() == rating) {
      return DUPLICATE;
    }
    moves.rate(task, rating);
    return APPLIED;
  }

  private Result cancel(Task task, boolean abandoned) {
    if (!task.stage().isOpen()) {
      return task.stage() == Stage.CANCELLED ? DUPLICATE : CONFLICT;
    }
    moves.cancel(task, abandoned, desk.now());
    return APPLIED;
  }

  private Result reopen(Task task) {
    if (task.stage().isOpen()) {
      return task.visit().reopened() ? DUPLICATE : CONFLICT;
    }
    moves.reopen(task, desk.now());
    moves.place(task, Stage.WAITING, desk.now());
    return APPLIED;
  }

  private Result queue(TaskQueued event) {
    NewTask arrival = event.task();
    Instant stamp = event.since();
    long since = stamp == null ? desk.now() : Math.min(desk.now(), Nanos.of(stamp));
    Task task = desk.tasks.find(arrival.id());
    if (task == null) {
      task =
          moves.adopt(
              arrival.id(),
              desk.declare(arrival.type()),
              arrival.priority(),
              arrival.score(),
              IMPORTED,
              since);
    } else if (task.awaitsDecision()) {
      moves.bots.handOver(task);
      moves.describe(task, desk.declare(arrival.type()), arrival.priority());
    } else {
      boolean wasQueued = !task.origin().wasDecided() || task.stage() == Stage.WAITING;
      return wasQueued && task.type().name().equals(arrival.type()) ? DUPLICATE : CONFLICT;
    }
    moves.place(task, Stage.WAITING, since);
    return APPLIED;
  }
}
