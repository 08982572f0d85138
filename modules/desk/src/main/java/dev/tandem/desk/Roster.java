package dev.tandem.desk;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who is on duty: every agent who holds a task or has lately asked for one, and has not left. */
final class Roster {
  /**
   * An agent who left keeps a seat until it times out, so that their held poll can be ended.
   *
   * @param leaveId the event id of their latest leaving, or empty
   */
  record Seat(long lastSeen, boolean left, String leaveId) {}

  private final Tasks tasks;
  final Map<String, Seat> seats = new HashMap<>();
  final Set<String> unsaved = new HashSet<>();
  private int onDuty;
  private long timeout;

  /** No seat times out before this. */
  private long nextSweep;

  Roster(Tasks tasks) {
    this.tasks = tasks;
  }

  void configure(Duration agentTimeout) {
    timeout = agentTimeout.toNanos();
    recheck();
  }

  /** Makes the next sweep look at every seat. */
  void recheck() {
    nextSweep = 0;
  }

  int onDuty() {
    return onDuty;
  }

  boolean hasLeft(String agent) {
    Seat seat = seats.get(agent);
    return seat != null && seat.left();
  }

  /** Notes a sign of life, though not so often that every idle question costs a write. */
  void see(String agent, long now) {
    Seat seat = seats.get(agent);
    if (seat == null
        || seat.left()
        || now - seat.lastSeen() >= Math.min(Nanos.PER_SECOND, timeout / 16)) {
      change(agent, new Seat(now, false, seat == null ? "" : seat.leaveId()));
    }
  }

  /** An agent with no task in hand can time out again. */
  void freed(String agent) {
    Seat seat = seats.get(agent);
    if (seat != null) {
      nextSweep = Math.min(nextSweep, seat.lastSeen() + timeout);
    }
  }

  boolean leftBefore(String agent, String eventId) {
    Seat seat = seats.get(agent);
    return seat != null && !eventId.isEmpty() && eventId.equals(seat.leaveId());
  }

  void leave(String agent, String eventId, long now) {
    change(agent, new Seat(now, true, eventId));
  }

  void drop(String agent) {
    change(agent, null);
  }

  /** Drops the agents who have gone silent with no task in hand. */
  void sweep(long now) {
    if (now < nextSweep) {
      return;
    }
    nextSweep = Long.MAX_VALUE;
    for (Iterator<Map.Entry<String, Seat>> all = seats.entrySet().iterator(); all.hasNext(); ) {
      Map.Entry<String, Seat> entry = all.next();
      String agent = entry.getKey();
      Seat seat = entry.getValue();
      if (now < seat.lastSeen() + timeout) {
        nextSweep = Math.min(nextSweep, seat.lastSeen() + timeout);
      } else if (tasks.heldBy(agent) == null) {
        all.remove();
        onDuty -= seat.left() ? 0 : 1;
        unsaved.add(agent);
      }
    }
  }

  /** Sets or clears a seat as the journal has it. */
  void put(String agent, @Nullable Seat seat) {
    Seat before = seat == null ? seats.remove(agent) : seats.put(agent, seat);
    onDuty -= before == null || before.left() ? 0 : 1;
    if (seat != null) {
      onDuty += seat.left() ? 0 : 1;
      nextSweep = Math.min(nextSweep, seat.lastSeen() + timeout);
    }
  }

  private void change(String agent, @Nullable Seat seat) {
    put(agent, seat);
    unsaved.add(agent);
  }
}
