package dev.tandem.desk.state;

import java.util.List;

/**
 * What decides a task's turn in its queue.
 *
 * @param ageFrom with {@code place} to break ties; both restart on reopening
 * @param declinedBy the people who will not take it
 * @param keptFor the person who had it before and was free when it came back, or empty
 */
public record Rank(
    int priority, long ageFrom, long place, List<String> declinedBy, String keptFor) {

  static Rank of(int priority, long ageFrom, long place) {
    return new Rank(priority, ageFrom, place, List.of(), "");
  }

  /** Whether age alone decides. */
  boolean isPlain() {
    return priority == 0 && declinedBy.isEmpty() && keptFor.isEmpty();
  }

  Rank withAgeFrom(long time) {
    return new Rank(priority, time, place, declinedBy, keptFor);
  }

  Rank withKeptFor(String person) {
    return new Rank(priority, ageFrom, place, declinedBy, person);
  }

  Rank with(int priority, List<String> declinedBy) {
    return new Rank(priority, ageFrom, place, declinedBy, keptFor);
  }
}
