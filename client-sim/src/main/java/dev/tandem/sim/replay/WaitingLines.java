package dev.tandem.sim.replay;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The simulator's own queues: one for each type, oldest first. */
final class WaitingLines {
  /**
   * @param agedFrom the call's arrival or its reopening, which orders the queue
   * @param joined when its wait began
   */
  record Place(Customer customer, long agedFrom, long joined) {}

  static final Comparator<Place> OLDEST_FIRST =
      Comparator.comparingLong(Place::agedFrom)
          .thenComparingInt(place -> place.customer().number());

  private final Map<String, NavigableSet<Place>> byType = new HashMap<>();
  private final Map<Integer, Place> byNumber = new HashMap<>();

  void add(Place place) {
    line(place.customer().type()).add(place);
    byNumber.put(place.customer().number(), place);
  }

  /** Whether the customer was waiting. */
  boolean remove(Customer customer) {
    Place place = byNumber.remove(customer.number());
    return place != null && line(customer.type()).remove(place);
  }

  int size(String type) {
    return line(type).size();
  }

  boolean hasWorkFor(AgentPool team) {
    return !byNumber.isEmpty() && team.servesAny(type -> size(type) > 0);
  }

  /** The oldest call of each type that the team serves. */
  Stream<Place> headsFor(AgentPool team) {
    return byType.entrySet().stream()
        .filter(line -> !line.getValue().isEmpty() && team.serves(line.getKey()))
        .map(line -> line.getValue().first());
  }

  /** The call of this number, if it is of this type and no older one of that type waits. */
  Optional<Place> atHead(String type, int number) {
    return Optional.ofNullable(byNumber.get(number))
        .filter(place -> place.customer().type().equals(type))
        .filter(place -> place.agedFrom() == line(type).first().agedFrom());
  }

  private NavigableSet<Place> line(String type) {
    return byType.computeIfAbsent(type, unused -> new TreeSet<>(OLDEST_FIRST));
  }
}
