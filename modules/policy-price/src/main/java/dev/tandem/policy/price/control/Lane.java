package dev.tandem.policy.price.control;

import static dev.tandem.policy.price.basis.Constant.FORECAST;
import static dev.tandem.policy.price.basis.Constant.WORST_FORECAST;

import dev.tandem.api.DeskView;
import dev.tandem.api.TypeView;
import dev.tandem.policy.price.basis.Seconds;
import dev.tandem.policy.price.basis.Tuning;
import dev.tandem.policy.price.estimate.Estimates;
import dev.tandem.policy.price.estimate.Staff;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The queues of one goal's types, or of those with none, as they bear on one task. */
final class Lane {
  final @Nullable Goal goal;

  /** The seconds of its waiting work that will fall to the task's people. */
  double work;

  /** How far its people are the task's people, from 0 to 1. */
  double overlap;

  /** The excess over its goal that its waiting tasks are expected to have, together. */
  double forecast;

  int waiting;

  /** The seconds of delay that the task adds to, once it is priced. */
  double delay;

  private Lane(@Nullable Goal goal) {
    this.goal = goal;
  }

  /** All of them, with the task's own first. With no type, that is the one of the desk's goal. */
  static List<Lane> around(Estimates estimates, Staff staff, @Nullable TypeView type) {
    DeskView desk = estimates.desk();
    Lane shared = new Lane(Goal.ofDesk(desk));
    List<Lane> lanes = new ArrayList<>();
    lanes.add(shared);
    List<TypeView> types = desk.types();
    for (int i = 0; i < types.size(); i++) {
      TypeView other = types.get(i);
      Goal own = Goal.ownedBy(other);
      Lane lane = own == null ? shared : new Lane(own);
      if (own != null) {
        lanes.add(other.equals(type) ? 0 : lanes.size(), lane);
      }
      if (other.waiting() > 0 || lane.overlap < 1) {
        lane.add(estimates, other, other.equals(type) ? 1 : staff.overlap(desk, other, type));
      }
    }
    return lanes;
  }

  /** Its goal's time. */
  double seconds() {
    return goal == null ? Double.POSITIVE_INFINITY : goal.seconds();
  }

  private void add(Estimates estimates, TypeView type, double shared) {
    overlap = Math.max(overlap, shared);
    if (type.waiting() == 0) {
      return;
    }
    waiting += type.waiting();
    work += shared * type.waiting() * estimates.handling(type);
    if (goal != null) {
      // The oldest may have waited through a night, which the queue's length does not show.
      double byLength =
          estimates.arrivalsMissed(type) * estimates.gap(Staff.average(estimates.desk()));
      double wait = Math.min(Seconds.in(type.oldestWait()), byLength);
      Tuning tuning = estimates.tuning();
      forecast +=
          tuning.of(FORECAST)
              * type.waiting()
              * Math.min(tuning.of(WORST_FORECAST), goal.excess(wait, true));
    }
  }
}
