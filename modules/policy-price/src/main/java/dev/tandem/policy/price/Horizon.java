package dev.tandem.policy.price;

import dev.tandem.api.DeskView;

/**
 * How far the policy looks, back and ahead. A horizon is taken as a promise that the rates hold
 * until then. A desk with none, or past it, looks a few thousand tasks each way.
 */
final class Horizon {
  private static final double OPEN_SPAN = 5000;
  private static final double OPEN_SPAN_PER_TYPE = 200;

  private Horizon() {}

  static boolean isOpen(DeskView desk) {
    return desk.tasks() >= desk.horizon();
  }

  /** How many tasks the evidence should cover. */
  static double span(DeskView desk) {
    return isOpen(desk)
        ? Math.max(OPEN_SPAN, OPEN_SPAN_PER_TYPE * desk.types().size())
        : (double) desk.horizon();
  }

  /** How many tasks will profit from what is learned now, for each that the evidence covers. */
  static double future(DeskView desk) {
    double past = (double) desk.tasks() + desk.types().size();
    return isOpen(desk) ? Math.max(1, span(desk) / past) : (desk.horizon() - desk.tasks()) / past;
  }
}
