package dev.tandem.desk.state;

import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Routing;
import java.util.OptionalLong;

/** A desk's running counts. */
@SuppressWarnings("EnumOrdinal") // An array is much quicker than a map.
public final class Totals {

  private final Unsaved unsaved;
  private final long[] counts = new long[DeskCounter.values().length];
  private OptionalLong firstTaskAt = OptionalLong.empty();
  private OptionalLong lastFaultAt = OptionalLong.empty();
  private long salt;

  Totals(Unsaved unsaved) {
    this.unsaved = unsaved;
  }

  public long get(DeskCounter counter) {
    return counts[counter.ordinal()];
  }

  public long tasksRouted() {
    return get(DeskCounter.ROUTED_TO_BOT) + get(DeskCounter.ROUTED_TO_HUMAN);
  }

  public OptionalLong firstTaskAt() {
    return firstTaskAt;
  }

  public OptionalLong lastFaultAt() {
    return lastFaultAt;
  }

  /** Stands in for the seed of a desk that has none. */
  public long salt() {
    return salt;
  }

  public void setSalt(long value) {
    salt = value;
  }

  public void set(DeskCounter counter, long value) {
    counts[counter.ordinal()] = value;
    unsaved.addTotals();
  }

  /** No count goes below zero, though it may have been reset since what is taken back was added. */
  public void add(DeskCounter counter, long change) {
    set(counter, Math.max(0, get(counter) + change));
  }

  /** Adds one, and gives the new count. */
  public long increment(DeskCounter counter) {
    add(counter, 1);
    return get(counter);
  }

  public void countRouting(Routing routing, long now) {
    increment(routing.bot() == null ? DeskCounter.ROUTED_TO_HUMAN : DeskCounter.ROUTED_TO_BOT);
    if (firstTaskAt.isEmpty()) {
      firstTaskAt = OptionalLong.of(now);
    }
  }

  public void countPolicyFault(long now) {
    increment(DeskCounter.POLICY_FAULTS);
    lastFaultAt = OptionalLong.of(now);
  }

  void setBack(long time) {
    lastFaultAt = lastFaultAt.stream().map(at -> Math.min(at, time)).findAny();
    firstTaskAt = firstTaskAt.stream().map(at -> Math.min(at, time)).findAny();
    unsaved.addTotals();
  }

  public void restore(OptionalLong firstTaskAt, OptionalLong lastFaultAt) {
    this.lastFaultAt = lastFaultAt;
    this.firstTaskAt = firstTaskAt;
  }
}
