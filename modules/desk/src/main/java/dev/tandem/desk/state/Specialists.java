package dev.tandem.desk.state;

import java.util.BitSet;

/** The agents on duty who name one type among their skills. */
final class Specialists {

  /** By their {@linkplain Team.Member#number numbers}. */
  private final BitSet members = new BitSet();

  private int seats;

  int seats() {
    return seats;
  }

  /** Counts some of a member's seats in or out. */
  void count(Team.Member member, int change) {
    seats += change;
    members.set(member.number(), member.seats() > 0);
  }

  /** How many of them have another type's skill too. */
  int alsoIn(Specialists other) {
    BitSet both = (BitSet) members.clone();
    both.and(other.members);
    return both.cardinality();
  }
}
