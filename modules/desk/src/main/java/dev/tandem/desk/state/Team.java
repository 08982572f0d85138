package dev.tandem.desk.state;

import dev.tandem.api.Name;
import dev.tandem.api.TeamView;
import dev.tandem.api.TypeView;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The seats on duty that have one set of skills. */
final class Team implements TeamView {

  /**
   * A person's seats in this team.
   *
   * @param number no other member of any team has it at the same time
   */
  record Member(int number, int seats) {}

  final Set<Name> skills;
  private final Map<String, Member> members = new HashMap<>();
  private int seats;
  private int busy;

  /** Orders teams alike on every replica. */
  final String key;

  Team(Set<Name> skills) {
    this.skills = skills;
    this.key = skills.stream().map(Name::key).sorted().collect(Collectors.joining("\n"));
  }

  Collection<Member> members() {
    return members.values();
  }

  /** Counts a seat in or out, and gives its person as they then are. */
  Member countSeat(String person, int change, BitSet numbersInUse) {
    seats += change;
    Member before = members.get(person);
    Member after =
        before == null
            ? new Member(numbersInUse.nextClearBit(0), change)
            : new Member(before.number(), before.seats() + change);
    numbersInUse.set(after.number(), after.seats() > 0);
    members.compute(person, (unused, old) -> after.seats() > 0 ? after : null);
    return after;
  }

  void countBusy(int change) {
    busy += change;
  }

  @Override
  public boolean canServe(TypeView type) {
    return skills.isEmpty() || skills.contains(type.name());
  }

  @Override
  public int seats() {
    return seats;
  }

  @Override
  public int freeSeats() {
    return seats - busy;
  }

  @Override
  public int people() {
    return members.size();
  }
}
