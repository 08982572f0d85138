package dev.tandem.policy.price.control;

import static dev.tandem.policy.price.basis.Constant.CUSHION;
import static dev.tandem.policy.price.basis.Constant.FLATNESS;
import static dev.tandem.policy.price.basis.Constant.LEAST_HORIZON;

import dev.tandem.api.DeskView;
import dev.tandem.policy.price.basis.Tuning;
import dev.tandem.policy.price.estimate.Estimates;
import dev.tandem.policy.price.estimate.Optimism;
import dev.tandem.policy.price.estimate.Staff;

/**
 * The price for tasks that have no goal. It keeps just enough work waiting that agents are seldom
 * idle while bots are being paid. With q tasks' work waiting and a cushion of c,
 *
 * <pre>
 * price = dual * q / (q + 1) * (1 + q² / (FLATNESS c³))      scaled so that q = c gives the dual
 * </pre>
 *
 * <p>Any price but the LP's dual misroutes some type, so the curve is nearly flat. It drops only
 * when the queue is about to run dry, and climbs without limit when the dual has proved too low.
 */
public final class Cushion {

  private Cushion() {}

  /**
   * Idleness adds up over a horizon while the backlog is paid for once, so a longer horizon is
   * worth a longer queue: 20 tasks for 10,000. A team gains less from that, since a moment with no
   * queue idles only one of its people, but a large one's queue swings with the root of its size.
   */
  public static double tasks(Estimates estimates, double people) {
    DeskView desk = estimates.desk();
    Tuning tuning = estimates.tuning();
    double root = Math.sqrt(Math.max(1, people));
    double horizon =
        Math.max(
            tuning.of(LEAST_HORIZON), Optimism.isOpenEnded(desk) ? 0 : (double) desk.horizon());
    return tuning.of(CUSHION) * (Math.sqrt(Math.sqrt(horizon)) / root + root - 1);
  }

  static double price(Estimates estimates, Staff staff, double work) {
    double everybody = Math.max(estimates.desk().peopleOnDuty(), staff.people());
    double cushion = tasks(estimates, everybody);
    // The few who have a rare skill are as far behind as everybody would be with a longer queue.
    double queue = work / estimates.handling() * everybody / staff.people();
    double flatness = estimates.tuning().of(FLATNESS);
    return estimates.dualPrice()
        * curve(queue, cushion, flatness)
        / curve(cushion, cushion, flatness);
  }

  private static double curve(double q, double c, double flatness) {
    return q / (q + 1) * (1 + q * q / (flatness * c * c * c));
  }
}
