package dev.tandem.desk.state;

import dev.tandem.api.Name;
import dev.tandem.api.TeamView;
import dev.tandem.desk.model.Agent;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who is on duty: every agent who holds a task or has lately been heard of, and has not left.
 *
 * <p>Signing an agent on takes time in proportion to their own skills.
 */
public final class Roster {

  /**
   * An agent who left keeps a seat until it times out, so that their held poll can be ended.
   *
   * @param leaveId the event id of their latest leaving, or empty
   */
  public record Seat(Agent agent, long lastSeen, boolean left, String leaveId) {}

  private final DeskState desk;
  private final Map<String, Seat> seats = new HashMap<>();

  // These hold only the seats on duty.
  private final Map<String, SortedSet<String>> seatsByPerson = new HashMap<>();
  private final Map<Set<Name>, Team> teams = new HashMap<>();
  private final BitSet memberNumbers = new BitSet();
  private int onDuty;

  private @Nullable List<TeamView> teamsInOrder;

  /** No seat times out before this. */
  private long nextSweep;

  Roster(DeskState desk) {
    this.desk = desk;
  }

  public int size() {
    return seats.size();
  }

  /** By agent. */
  public Map<String, Seat> seats() {
    return Collections.unmodifiableMap(seats);
  }

  /** Makes the next sweep look at every seat. */
  public void recheck() {
    nextSweep = 0;
  }

  int onDuty() {
    return onDuty;
  }

  int people() {
    return seatsByPerson.size();
  }

  int onDuty(TypeState type) {
    Team generalists = teams.get(Set.of());
    return type.specialists.seats() + (generalists == null ? 0 : generalists.seats());
  }

  int people(TypeState one, TypeState other) {
    Team generalists = teams.get(Set.of());
    return one.specialists.alsoIn(other.specialists)
        + (generalists == null ? 0 : generalists.people());
  }

  /** For a type that is new to the desk. From then on, each seat that comes or goes tells it. */
  Specialists specialistsIn(Name type) {
    Specialists specialists = new Specialists();
    for (Team team : teams.values()) {
      if (team.skills.contains(type)) {
        team.members().forEach(member -> specialists.count(member, member.seats()));
      }
    }
    return specialists;
  }

  List<TeamView> teams() {
    if (teamsInOrder == null) {
      teamsInOrder =
          List.copyOf(
              teams.values().stream().sorted(Comparator.comparing(team -> team.key)).toList());
    }
    return teamsInOrder;
  }

  public boolean hasLeft(String agent) {
    Seat seat = seats.get(agent);
    return seat != null && seat.left();
  }

  public boolean isOnDuty(String agent) {
    return seats.containsKey(agent) && !hasLeft(agent);
  }

  /** One of a person's seats that is on duty and holds no task. */
  public @Nullable String freeSeatOf(String person) {
    for (String seat : seatsByPerson.getOrDefault(person, Collections.emptySortedSet())) {
      if (!isBusy(seat)) {
        return seat;
      }
    }
    return null;
  }

  /** The seat that a ticket system means. It may know only the person, who has several. */
  public Agent identify(String id) {
    SortedSet<String> theirs = seatsByPerson.get(id);
    Seat seat =
        seats.get(
            theirs == null || theirs.contains(id)
                ? id
                : Objects.requireNonNullElse(freeSeatOf(id), theirs.first()));
    return seat == null ? new Agent(id, Set.of()) : seat.agent();
  }

  /**
   * Notes a sign of life, though not so often that every idle question costs a write. One from
   * before the agent left does not bring them back.
   */
  public void see(Agent agent, long at) {
    Seat seat = seats.get(agent.id());
    if (seat == null) {
      put(agent.id(), new Seat(agent, at, false, ""));
    } else if (seat.left()
        ? at >= seat.lastSeen()
        : !seat.agent().equals(agent)
            || at - seat.lastSeen() >= Math.min(Nanos.PER_SECOND, timeout() / 16)) {
      put(agent.id(), new Seat(agent, Math.max(at, seat.lastSeen()), false, seat.leaveId()));
    }
  }

  public boolean leftBefore(String agent, String eventId) {
    Seat seat = seats.get(agent);
    return seat != null && !eventId.isEmpty() && eventId.equals(seat.leaveId());
  }

  public void leave(String agent, String eventId) {
    Seat seat = seats.get(agent);
    put(
        agent,
        new Seat(
            seat == null ? new Agent(agent, Set.of()) : seat.agent(), desk.now(), true, eventId));
  }

  /** Drops the agents who have gone silent with no task in hand, and says when the last did. */
  public long sweep() {
    long now = desk.now();
    if (now < nextSweep) {
      return now;
    }
    long last = 0;
    nextSweep = Long.MAX_VALUE;
    for (Iterator<Seat> all = seats.values().iterator(); all.hasNext(); ) {
      Seat seat = all.next();
      if (now < seat.lastSeen() + timeout()) {
        nextSweep = Math.min(nextSweep, seat.lastSeen() + timeout());
      } else if (!isBusy(seat.agent().id())) {
        all.remove();
        count(seat, -1);
        last = Math.max(last, seat.lastSeen() + timeout());
      }
    }
    return last == 0 ? now : last;
  }

  void setBack(long time) {
    for (Seat seat : List.copyOf(seats.values())) {
      if (seat.lastSeen() > time) {
        put(seat.agent().id(), new Seat(seat.agent(), time, seat.left(), seat.leaveId()));
      }
    }
  }

  /** Sets or clears a seat. */
  public void put(String agent, @Nullable Seat seat) {
    Seat before = seat == null ? seats.remove(agent) : seats.put(agent, seat);
    if (before != null
        && seat != null
        && seat.equals(
            new Seat(before.agent(), seat.lastSeen(), before.left(), before.leaveId()))) {
      desk.unsaved.addSeat(agent);
    } else {
      Stream.ofNullable(before).forEach(it -> count(it, -1));
      Stream.ofNullable(seat).forEach(it -> count(it, 1));
    }
    if (seat != null) {
      nextSweep = Math.min(nextSweep, seat.lastSeen() + timeout());
    }
  }

  /** Hears that a seat has taken its first task, or given up its last and can time out again. */
  void countBusy(String agent, int change) {
    Seat seat = seats.get(agent);
    if (seat == null) {
      return;
    }
    if (!seat.left()) {
      Objects.requireNonNull(teams.get(seat.agent().skills())).countBusy(change);
    }
    if (change < 0) {
      nextSweep = Math.min(nextSweep, seat.lastSeen() + timeout());
    }
  }

  private void count(Seat seat, int change) {
    Agent agent = seat.agent();
    desk.footprint.addSeat(seat, change);
    desk.unsaved.addSeat(agent.id());
    if (seat.left()) {
      return;
    }
    onDuty += change;
    Team team = teams.computeIfAbsent(agent.skills(), Team::new);
    Team.Member member = team.countSeat(agent.person(), change, memberNumbers);
    for (Name skill : agent.skills()) {
      TypeState type = desk.types.find(skill);
      if (type != null) {
        type.specialists.count(member, change);
        desk.types.recheck(type);
      }
    }
    team.countBusy(isBusy(agent.id()) ? change : 0);
    if (team.seats() == 0) {
      teams.remove(agent.skills());
    }
    if (team.seats() == Math.max(0, change)) {
      teamsInOrder = null;
      if (agent.skills().isEmpty()) {
        desk.types.recheck();
      }
    }
    SortedSet<String> theirs =
        seatsByPerson.computeIfAbsent(agent.person(), unused -> new TreeSet<>());
    if (change > 0) {
      theirs.add(agent.id());
    } else if (theirs.remove(agent.id()) && theirs.isEmpty()) {
      seatsByPerson.remove(agent.person());
    }
  }

  private boolean isBusy(String agent) {
    return !desk.places.heldBySeat.of(agent).isEmpty();
  }

  private long timeout() {
    return Nanos.of(desk.config().getAgentTimeout());
  }
}
