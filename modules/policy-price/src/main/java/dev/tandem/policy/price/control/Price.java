package dev.tandem.policy.price.control;

import static dev.tandem.policy.price.basis.Constant.ABSENCE;
import static dev.tandem.policy.price.basis.Constant.BEND;
import static dev.tandem.policy.price.basis.Constant.BUSY;
import static dev.tandem.policy.price.basis.Constant.GIVING_WAY;

import dev.tandem.api.TypeView;
import dev.tandem.policy.price.basis.Tuning;
import dev.tandem.policy.price.estimate.Estimates;
import dev.tandem.policy.price.estimate.Staff;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The price of one second of the people who would do a task. Each goal that these people serve asks
 * for
 *
 * <pre>
 * typical price * (the delay that the task adds to / the goal's tolerance)^BEND
 * </pre>
 *
 * <p>and the highest stands. So the price follows the load at once, and a {@link GoalController}
 * has only the tolerance to find. Tasks with no goal ask for the {@link Cushion}'s price, and the
 * {@link BudgetPace} caps them all.
 */
public final class Price {

  /** Keeps the sums finite, as a multiple of the typical price. */
  private static final double HIGHEST = 1e6;

  private final Estimates estimates;
  private final Staff staff;
  private final List<Lane> lanes;
  private final double cap;
  private int waiting;
  private double wanted;
  private Lane dearest;

  /** For a task of one type, or with none, for one that any of the desk's people could do. */
  public Price(Estimates estimates, @Nullable TypeView type) {
    this.estimates = estimates;
    this.staff = Staff.of(estimates.desk(), type);
    this.lanes = Lane.around(estimates, staff, type);
    this.cap = BudgetPace.cap(estimates);
    this.dearest = lanes.get(0);
    for (Lane lane : lanes) {
      waiting += lane.waiting;
    }
    for (Lane lane : lanes) {
      double asked = lane.overlap > 0 ? lane.overlap * asked(lane) : 0;
      if (asked > wanted) {
        wanted = asked;
        dearest = lane;
      }
    }
  }

  public double amount() {
    return Math.min(wanted, cap);
  }

  public boolean isCapped() {
    return cap < wanted;
  }

  public Staff staff() {
    return staff;
  }

  /** The tasks in all queues. */
  public int waiting() {
    return waiting;
  }

  /** Tells the task's own goal what came of the price, and the one that set it. */
  public void routed(TypeView type, boolean bought, boolean couldBuyMore) {
    boolean declined = couldBuyMore && !isCapped();
    if (dearest.goal != null && wanted >= estimates.typicalPrice() && (bought || !declined)) {
      estimates.outage().wanted(type);
    }
    tell(dearest, bought, declined);
    if (!dearest.equals(lanes.get(0))) {
      tell(lanes.get(0), false, declined);
    }
  }

  private void tell(Lane lane, boolean bought, boolean declined) {
    if (lane.goal != null && !staff.isAbsent()) {
      new GoalController(estimates, lane.goal).routed(lane.delay, bought, declined);
    }
  }

  private double asked(Lane lane) {
    if (lane.goal == null) {
      return staff.isAbsent()
          ? HIGHEST * estimates.typicalPrice()
          : Cushion.price(estimates, staff, unbegun(lane.work));
    }
    Tuning tuning = estimates.tuning();
    GoalController controller = new GoalController(estimates, lane.goal);
    double people = staff.onAverage(estimates.desk());
    double work = workAhead(lane, controller.overtaking());
    // Work yet to come will queue up behind it, unless many seats are free.
    double coming = tuning.of(BUSY) * staff.busy(tuning) * estimates.handling();
    if (lanes.get(0).seconds() > lane.seconds()) {
      // As far as the task gives way to this goal's tasks, it holds them up only by taking a seat.
      work *= 1 - controller.overtaking();
      coming *= tuning.of(GIVING_WAY);
    }
    lane.delay = (work + coming) / people;
    double strain = controller.smoothed(lane.delay) / controller.tolerance(people, lane.forecast);
    if (staff.isAbsent()) {
      // The controller does not count these waits, so what it has learned does not excuse them.
      strain += tuning.of(ABSENCE) / controller.firstTolerance(people);
    }
    return estimates.typicalPrice() * Math.min(HIGHEST, Math.pow(strain, tuning.of(BEND)));
  }

  /**
   * The waiting work that a lane's tasks stand behind, if they overtake so much of slower lanes.
   */
  private double workAhead(Lane own, double overtaking) {
    double work = 0;
    for (Lane lane : lanes) {
      work += lane.work * (lane.seconds() > own.seconds() ? 1 - overtaking : 1);
    }
    return unbegun(work);
  }

  private double unbegun(double work) {
    return work == 0 ? 0 : work * staff.untouched(estimates.desk(), waiting);
  }
}
