package dev.tandem.desk.rules;

import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;

import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.Event.Result;
import dev.tandem.desk.moves.Moves;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Nanos;
import dev.tandem.desk.state.Roster;
import dev.tandem.desk.state.Service.Hold;
import dev.tandem.desk.state.Task;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/** Agents coming and going, and what that does to the tasks that they hold. */
final class Presence {

  /** An agent who leaves so soon after being given a task has not served it. */
  private static final Duration CROSSED = Duration.ofMinutes(1);

  private final DeskState desk;
  private final Moves moves;

  Presence(DeskState desk) {
    this.desk = desk;
    this.moves = new Moves(desk);
  }

  /** The agent was at work at this time. If they had left, the clocks of their tasks run again. */
  void see(Agent agent, long at) {
    boolean wasAway = !desk.roster.isOnDuty(agent.id());
    desk.roster.see(agent, at);
    desk.types.reviewStaffing(at);
    if (wasAway) {
      heldBy(agent.id()).forEach(task -> startClock(task, at));
    }
  }

  /** The same from a ticket's history, which may be too old to say who is at work now. */
  void infer(Agent agent, long at) {
    Roster.Seat seat = desk.roster.seats().get(agent.id());
    if (seat == null
        ? desk.clock().between(at, desk.now()) < Nanos.of(desk.config().getAssignmentTimeout())
        : at > seat.lastSeen()) {
      see(agent, at);
    }
  }

  void startClock(Task task, long at) {
    Roster.Seat seat = desk.roster.seats().get(task.service().agent());
    if (seat == null || !seat.left() || at < seat.lastSeen()) {
      desk.timesheets.begin(task, at);
    }
  }

  /** What the desk gave them returns to its queue. What the ticket system gave stays theirs. */
  Result leave(String agent, String eventId) {
    if (desk.roster.hasLeft(agent) || desk.roster.leftBefore(agent, eventId)) {
      return DUPLICATE;
    }
    for (Task task : heldBy(agent)) {
      if (task.service().hold() == Hold.ASSIGNED) {
        moves.staff.lapse(task, desk.now(), CROSSED);
      } else {
        moves.staff.logWork(task, desk.now(), null);
      }
    }
    desk.roster.leave(agent, eventId);
    return APPLIED;
  }

  private List<Task> heldBy(String agent) {
    return desk.places.heldBySeat.of(agent).stream()
        .sorted(Comparator.comparingLong(task -> task.number))
        .toList();
  }
}
