package dev.tandem.sim.slots;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * One type's waiting tasks, each numbered by the slot in which it arrived. A task from a late bot
 * joins ahead of younger ones, but each of the two ways in is first in, first out, so no heap is
 * needed to find the oldest.
 */
final class Line {
  private final Queue<Integer> direct = new ArrayDeque<>();
  private final Queue<Integer> fromBot = new ArrayDeque<>();

  void addDirect(int task) {
    direct.add(task);
  }

  void addFromBot(int task) {
    fromBot.add(task);
  }

  int size() {
    return direct.size() + fromBot.size();
  }

  int oldest() {
    return older().element();
  }

  void removeOldest() {
    older().remove();
  }

  private Queue<Integer> older() {
    boolean directIsOlder =
        fromBot.isEmpty() || (!direct.isEmpty() && direct.element() < fromBot.element());
    return directIsOlder ? direct : fromBot;
  }
}
