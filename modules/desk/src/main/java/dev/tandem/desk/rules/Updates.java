package dev.tandem.desk.rules;

import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;
import static dev.tandem.desk.model.Event.Result.LATE;
import static dev.tandem.desk.moves.StaffMoves.LONGEST_OFFER;

import dev.tandem.api.Name;
import dev.tandem.api.Reason;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.Event.Result;
import dev.tandem.desk.model.Event.Status;
import dev.tandem.desk.model.Event.TaskUpdated;
import dev.tandem.desk.model.Routing;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.moves.Moves;
import dev.tandem.desk.state.Attempt;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Nanos;
import dev.tandem.desk.state.Receipts;
import dev.tandem.desk.state.Service.End;
import dev.tandem.desk.state.Service.Hold;
import dev.tandem.desk.state.Task;
import dev.tandem.desk.state.TypeState;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Brings a task to where the ticket system says that it is, by whatever moves that takes. */
final class Updates {

  private static final Routing PLACED =
      Routing.toHuman(
          Reason.of("The ticket system had already placed the task when the desk heard of it."));

  private final DeskState desk;
  private final Moves moves;
  private final Presence presence;

  Updates(DeskState desk) {
    this.desk = desk;
    this.moves = new Moves(desk);
    this.presence = new Presence(desk);
  }

  Result apply(TaskUpdated update) {
    Instant stamp = update.asOf();
    long asOf = stamp == null ? desk.now() : Nanos.of(stamp);
    Task task = desk.tasks.find(update.taskId());
    if (task == null) {
      task = create(update, Math.min(asOf, desk.now()));
    } else if (Staleness.isStale(task, update)) {
      if (update.type() == null || !task.type().isUntyped()) {
        return DUPLICATE;
      }
      moves.describe(task, typeAfter(update, task), task.rank().priority());
      return LATE;
    }
    Receipts receipts = task.receipts().withEvent(update.eventId());
    moves.remember(
        task, receipts.withUpdate(Math.max(asOf, receipts.asOf()), Staleness.hash(update)));
    moves.describe(task, typeAfter(update, task), update.priority());
    long earliest = task.waitsForTimingOut() ? task.attempt().at() : task.position().since();
    long at = Math.min(desk.now(), Math.max(asOf, earliest));
    if (task.stage().isOpen()) {
      move(task, update, at);
    } else if (reopens(task, update)) {
      moves.reopen(task, at);
      move(task, update, at);
    } else if (task.stage() == Stage.CLOSED_BY_AGENT && task.position().stated()) {
      finishWork(task, update.work(), at, task.visit().work() == 0);
    }
    moves.confirm(task);
    return APPLIED;
  }

  private Task create(TaskUpdated update, long at) {
    Task task =
        moves.adopt(
            update.taskId(),
            typeAfter(update, null),
            update.priority(),
            update.score(),
            PLACED,
            at);
    if (update.status() == Status.IN_SERVICE) {
      moves.staff.skipWait(task);
    } else if (update.status().closes() && desk.tasks.forgottenThrough() > 0) {
      moves.closeUnseen(task, at);
    }
    return task;
  }

  /** A task keeps its type, declared or not, unless the update names another. */
  private TypeState typeAfter(TaskUpdated update, @Nullable Task known) {
    Name type = update.type();
    if (known != null && (type == null || type.equals(known.type().name()))) {
      return known.type();
    }
    return type == null ? desk.untyped() : desk.declare(type);
  }

  /** A person who resolves what a bot had resolved must have reopened it, unseen. */
  private static boolean reopens(Task task, TaskUpdated update) {
    if (task.stage() == Stage.CLOSED) {
      return !update.status().closes();
    }
    if (task.stage() == Stage.CANCELLED) {
      return !update.status().cancels();
    }
    Duration work = update.work();
    boolean byPerson =
        work == null ? !update.agent().isEmpty() && !task.visit().afterBot() : !work.isZero();
    return update.status() != Status.RESOLVED || (task.stage() == Stage.CLOSED_BY_BOT && byPerson);
  }

  private void move(Task task, TaskUpdated update, long at) {
    Agent agent = update.agent().isEmpty() ? null : desk.roster.identify(update.agent());
    Duration work = update.work();
    switch (update.status()) {
      case WITH_BOT -> toBot(task, work, at);
      case WAITING -> {
        if (task.waitsForTimingOut()) {
          moves.place(task, Stage.WITH_BOT, task.position().since());
        }
        if (predatesNextAttempt(task, update)) {
          moves.bots.takeBack(task, task.attempts().size() - 1, false);
        }
        moves.bots.handOver(task);
        endEmptyOffer(task, work, at);
        setDown(task, Stage.WAITING, work, at);
      }
      case IN_SERVICE -> toAgent(task, Objects.requireNonNull(agent), work, at);
      case ON_HOLD -> {
        if (agent == null) {
          moves.bots.reply(task);
        } else {
          moves.bots.takeOver(task);
        }
        if (agent != null && work != null) {
          moves.staff.unqueue(task, at, work);
        }
        setDown(task, Stage.ON_HOLD, work, at);
        if (agent != null) {
          moves.staff.credit(task, agent);
        }
      }
      case RESOLVED -> resolve(task, agent, work, at);
      case CANCELLED, ABANDONED -> {
        if (work != null) {
          moves.staff.learnStated(task, work);
        }
        moves.cancel(task, update.status() == Status.ABANDONED, at);
      }
    }
  }

  /**
   * Word of the first bot's hand-over may come after the next was ordered, and is no failure of
   * that.
   */
  private static boolean predatesNextAttempt(Task task, TaskUpdated update) {
    Instant asOf = update.asOf();
    return asOf != null
        && task.attemptState() == AttemptState.PENDING
        && task.attempt().reason() != null
        && Nanos.of(asOf) < task.attempt().at();
  }

  private void toBot(Task task, @Nullable Duration work, long at) {
    if (task.type().humanOnly() && task.origin().wasDecided()) {
      moves.bots.dismiss(task);
      setDown(task, Stage.WAITING, work, at);
      return;
    }
    long since = task.waitsForTimingOut() ? task.position().since() : at;
    if (task.isLeftToBot()) {
      moves.bots.resume(task);
    } else if (isHandedBack(task)) {
      moves.bots.add(task, Unordered.attempt(task, null, false, desk.now()));
    }
    setDown(task, Stage.WITH_BOT, work, since);
  }

  /**
   * Whether a task that goes to a bot is known to have been away from it. Otherwise the ticket
   * system may only be behind the desk, or be about to call Decide, and only a success proves an
   * attempt.
   */
  private static boolean isHandedBack(Task task) {
    boolean fromPerson =
        task.visit().reachedAgent()
            && (task.attempts().isEmpty() || task.attempt().has(Attempt.Mark.OVERTAKEN));
    return task.stage() != Stage.WITH_BOT
        && !task.isBackAfterSuccess()
        && (fromPerson || (task.origin().wasDecided() && task.position().stated()));
  }

  /** An agent who soon lets a task go, with a stated work of zero, has not served it. */
  private void endEmptyOffer(Task task, @Nullable Duration work, long at) {
    if (Duration.ZERO.equals(work) && moves.staff.mayBeRinging(task, at, LONGEST_OFFER)) {
      moves.staff.putBack(task, End.RETURNED, at, false);
    }
  }

  /** Moves a task to an open stage in which no person has it. */
  private void setDown(Task task, Stage stage, @Nullable Duration work, long at) {
    moves.staff.logWork(task, at, work);
    if (task.isHeld()) {
      presence.infer(desk.roster.identify(task.service().agent()), at);
    }
    if (task.stage() != stage) {
      moves.staff.release(task, stage == Stage.ON_HOLD ? End.MOOT : End.RETURNED, at);
      moves.place(task, stage, at);
    }
  }

  private void toAgent(Task task, Agent agent, @Nullable Duration work, long at) {
    boolean theirs =
        task.stage() == Stage.IN_SERVICE && task.service().person().equals(agent.person());
    if (theirs && task.isHeld() && work == null) {
      moves.staff.renew(task, task.service().hold(), task.position().since());
      return;
    }
    moves.staff.logWork(task, at, work);
    if (theirs) {
      moves.staff.renew(task, task.isHeld() ? task.service().hold() : Hold.PICKED, at);
      // An update of a ticket that they already had may be the customer's doing.
      if (desk.roster.isOnDuty(task.service().agent())) {
        presence.startClock(task, at);
      }
    } else {
      endEmptyOffer(task, work, at);
      moves.staff.release(task, End.RETURNED, at);
      presence.infer(agent, at);
      moves.staff.assign(task, agent, Hold.PICKED, at, null);
      presence.startClock(task, at);
    }
  }

  private void resolve(Task task, @Nullable Agent agent, @Nullable Duration work, long at) {
    boolean queued = task.stage() == Stage.WAITING && task.position().stated();
    if (agent == null
        && (work == null || work.isZero())
        && (task.stage() == Stage.WITH_BOT || (task.isLeftToBot() && !queued))) {
      if (task.isLeftToBot() || task.isBackAfterSuccess()) {
        moves.bots.succeed(task);
      } else if (task.origin().wasDecided()) {
        Attempt unseen = Unordered.attempt(task, null, false, desk.now());
        moves.bots.add(task, unseen.with(AttemptState.SUCCEEDED));
      }
      moves.closeByBot(task, at);
      return;
    }
    finishWork(task, work, at, true);
    // Only a ticket in hand shows who is at work: one on hold may be closed by a rule, at night.
    if (task.isHeld()) {
      presence.infer(agent == null ? desk.roster.identify(task.service().agent()) : agent, at);
    }
    moves.complete(task, End.COMPLETED, at, work);
    if (agent != null) {
      moves.staff.credit(task, agent);
    }
  }

  private void finishWork(Task task, @Nullable Duration work, long at, boolean uncounted) {
    moves.staff.logWork(task, at, work);
    if (uncounted) {
      moves.staff.countCompletion(task, false);
    }
  }
}
