package dev.tandem.sim.replay;

import dev.tandem.v1.Agent;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The agents of one team. When fewer are wanted, those with a free seat take no more calls, and
 * each of their seats leaves as soon as it is free.
 */
final class AgentPool {
  /** What asks the desk for work, and holds one call. */
  static final class Seat {
    final Agent agent;
    private final Person person;

    private Seat(Agent agent, Person person) {
      this.agent = agent;
      this.person = person;
    }
  }

  private static final class Person {
    final List<Seat> seats = new ArrayList<>();
    int present;
    int busy;
    boolean leaving;
  }

  private final Staffing.Team team;
  private final String prefix;

  /** Free, and yet to ask the desk for work. */
  private final Deque<Seat> freed = new ArrayDeque<>();

  /** Told by the desk that nothing waits. */
  private final Deque<Seat> idle = new ArrayDeque<>();

  /** Free, and yet to tell the desk that they have left. */
  private final Deque<Seat> leaving = new ArrayDeque<>();

  private final Deque<Person> offDuty = new ArrayDeque<>();
  private int hired;
  private int wanted;
  private int onDuty;
  private int seatsOnDuty;
  double dutyMillis;
  double busyMillis;

  /** The agents' ids start with the prefix. */
  AgentPool(Staffing.Team team, String prefix) {
    this.team = team;
    this.prefix = prefix;
  }

  boolean serves(String type) {
    return team.skills().isEmpty() || team.skills().contains(type);
  }

  /** Whether one of the team's types is among those that {@code waits}, given that some type is. */
  boolean servesAny(Predicate<String> waits) {
    return team.skills().isEmpty() || team.skills().stream().anyMatch(waits);
  }

  void want(int agents) {
    wanted = agents;
    for (; onDuty < wanted; onDuty++) {
      Person person = offDuty.isEmpty() ? hire() : offDuty.pop();
      person.leaving = false;
      person.present = team.seats();
      seatsOnDuty += team.seats();
      freed.addAll(person.seats);
    }
  }

  /** Takes a free seat off duty, if there are too many. */
  Optional<Seat> dismiss() {
    if (onDuty > wanted) {
      take(true).ifPresent(this::sendHome);
    }
    Seat seat = leaving.poll();
    if (seat == null) {
      return Optional.empty();
    }
    seatsOnDuty--;
    if (--seat.person.present == 0) {
      offDuty.push(seat.person);
    }
    return Optional.of(seat);
  }

  /**
   * A seat to ask for work, of the person who holds the fewest calls. One that has asked in vain
   * asks again only if there may be some.
   */
  Optional<Seat> take(boolean mayBeWork) {
    Deque<Seat> seats = freed.isEmpty() && mayBeWork ? idle : freed;
    Seat best = null;
    for (Seat seat : seats) {
      if (best == null || seat.person.busy < best.person.busy) {
        best = seat;
      }
      if (best.person.busy == 0) {
        break;
      }
    }
    seats.remove(best);
    return Optional.ofNullable(best);
  }

  void rest(Seat seat) {
    idle.add(seat);
  }

  void occupy(Seat seat) {
    seat.person.busy++;
  }

  void free(Seat seat, long busyFor) {
    seat.person.busy--;
    (seat.person.leaving ? leaving : freed).add(seat);
    busyMillis += (double) busyFor;
  }

  void pass(long millis) {
    dutyMillis += (double) millis * seatsOnDuty;
  }

  private void sendHome(Seat taken) {
    onDuty--;
    taken.person.leaving = true;
    for (Seat seat : taken.person.seats) {
      if (seat == taken || freed.remove(seat) || idle.remove(seat)) {
        leaving.add(seat);
      }
    }
  }

  private Person hire() {
    Person person = new Person();
    String name = prefix + ++hired;
    for (int seat = 1; seat <= team.seats(); seat++) {
      Agent.Builder agent = Agent.newBuilder().setId(name).addAllSkills(team.skills());
      if (team.seats() > 1) {
        agent.setId(name + "-seat-" + seat).setPerson(name);
      }
      person.seats.add(new Seat(agent.build(), person));
    }
    return person;
  }
}
