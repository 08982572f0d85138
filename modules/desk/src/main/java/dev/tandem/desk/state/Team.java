package dev.tandem.desk.state;

import dev.tandem.api.Name;
import dev.tandem.api.TeamView;
import dev.tandem.api.TypeView;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The seats on duty that have one set of skills. */
final class Team implements TeamView {

  private final Set<Name> skills;
  private final Map<String, Integer> seatsByPerson = new HashMap<>();
  private int seats;
  private int busy;

  /** Orders teams alike on every replica. */
  final String key;

  Team(Set<Name> skills) {
    this.skills = skills;
    this.key = skills.stream().map(Name::key).sorted().collect(Collectors.joining("\n"));
  }

  void countSeat(String person, int change) {
    seats += change;
    seatsByPerson.merge(
        person, change, (before, more) -> before + more == 0 ? null : before + more);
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
    return seatsByPerson.size();
  }
}
