package dev.tandem.policy.price;

import dev.tandem.api.DeskView;

/**
 * The price on a desk with no goal. It keeps just enough work waiting that agents are seldom idle
 * while bots are being paid. With q tasks' work waiting and a cushion of c,
 *
 * <pre>
 * price = nu * q / (q + 1) * (1 + q² / (MARGIN c³))      scaled so that q = c gives nu
 * </pre>
 *
 * <p>Any price but the LP's nu misroutes some type, so the curve is nearly flat. It drops only when
 * the queue is about to run dry, and climbs without limit when nu has proved too low.
 */
final class Cushion {

  private Cushion() {}

  /**
   * Idleness adds up over a horizon while the backlog is paid for once, so a longer horizon is
   * worth a longer queue: 20 tasks for 10,000. A team gains less from that, since a moment with no
   * queue idles only one of its people, but a large one's queue swings with the root of its size.
   */
  static double tasks(DeskView desk, double people) {
    double root = Math.sqrt(Math.max(1, people));
    double horizon =
        Math.max(Tuning.INERTIA, Optimism.isOpenEnded(desk) ? 0 : (double) desk.horizon());
    return Tuning.CUSHION * (Math.sqrt(Math.sqrt(horizon)) / root + root - 1);
  }

  static double price(DeskView desk, DeskEstimate estimate, Congestion congestion) {
    double everybody = Math.max(desk.peopleOnDuty(), congestion.people());
    double cushion = tasks(desk, everybody);
    // The few who have a rare skill are as far behind as everybody would be with a longer queue.
    double queue = congestion.work() / estimate.handling() * everybody / congestion.people();
    return estimate.dualPrice() * curve(queue, cushion) / curve(cushion, cushion);
  }

  private static double curve(double q, double c) {
    return q / (q + 1) * (1 + q * q / (Tuning.MARGIN * c * c * c));
  }
}
