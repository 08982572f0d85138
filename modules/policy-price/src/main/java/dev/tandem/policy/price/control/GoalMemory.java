package dev.tandem.policy.price.control;

import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.CURRENT;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.DEBT;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.RECENT_DECLINED;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.SECONDS;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.SERVED;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.SHARE;

import dev.tandem.api.DeskView;
import dev.tandem.api.Memory;
import dev.tandem.api.TypeView;
import dev.tandem.policy.price.basis.MemoryLayout.OfGoal;
import dev.tandem.policy.price.basis.Recent;

/** What one goal's controller remembers: in its type's memory, or in the desk's. */
record GoalMemory(Memory memory, boolean ofType) {

  static GoalMemory of(DeskView desk, Goal goal) {
    TypeView owner = goal.owner();
    return new GoalMemory(owner == null ? desk.memory() : owner.memory(), owner != null);
  }

  boolean isEmpty() {
    return memory.get(index(SECONDS)) == 0;
  }

  double get(OfGoal cell) {
    return isEmpty() ? 0 : memory.get(index(cell));
  }

  void set(OfGoal cell, double value) {
    memory.set(index(cell), value);
  }

  void blend(OfGoal cell, double value, double count) {
    Recent.blend(memory, index(cell), value, count);
  }

  /**
   * Makes the memory this goal's. The level carries over from an earlier goal, and so do the debt
   * and the experience, as far as the two are alike.
   */
  void adopt(Goal goal) {
    if (get(SECONDS) == goal.seconds() && get(SHARE) == goal.share()) {
      return;
    }
    if (isEmpty()) {
      for (OfGoal cell : OfGoal.values()) {
        set(cell, cell == RECENT_DECLINED || cell == CURRENT ? 1 : 0);
      }
    } else {
      double alike =
          likeness(get(SECONDS), goal.seconds()) * likeness(1 - get(SHARE), 1 - goal.share());
      set(SERVED, get(SERVED) * alike);
      set(DEBT, get(DEBT) * alike);
    }
    set(SECONDS, goal.seconds());
    set(SHARE, goal.share());
  }

  private int index(OfGoal cell) {
    return ofType ? cell.inType : cell.inDesk;
  }

  private static double likeness(double one, double other) {
    return Math.min(one / other, other / one);
  }
}
