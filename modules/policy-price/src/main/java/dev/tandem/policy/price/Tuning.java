package dev.tandem.policy.price;

/** Every number in the policy that was chosen by trial, as in docs/contribute/tuning.md. */
final class Tuning {

  /** Scales the level of the confidence bounds. */
  static final double OPTIMISM = 0.35;

  /** How many observations a starting guess counts for. */
  static final double GUESS = 10;

  /** How many tasks the evidence covers on a desk with no horizon. */
  static final double SPAN = 5000;

  /** How many observations count as recent. */
  static final double LATEST = 24;

  /** A bot has changed at five standard errors, since attempts that fade are worth twice theirs. */
  static final double CHANGE = 12.5;

  /** A bot that is passed over gets one task in this many. */
  static final double PROBE_EVERY = 50;

  /** Below this chance of success, an attempt is not worth a customer's time at any price. */
  static final double LEAST_SUCCESS = 0.08;

  /** How many waiting tasks it counts for that every seat is taken. */
  static final double BUSY = 2.5;

  /** How many times an expected time may be exceeded before that means something. */
  static final double MARGIN = 2;

  /** How hard the tolerance is pushed by a result that is off its goal. */
  static final double GAIN = 4.5;

  /** The fewest tasks that a goal or a cushion is meant to hold over. */
  static final double INERTIA = 1500;

  /**
   * The most that a result counts as off its goal, and that the dual is over a price that may do.
   */
  static final double LEEWAY = 0.3;

  /** Scales the queue that a desk with no goal keeps. */
  static final double CUSHION = 2;

  /** A queue is overdue after this many first tolerances, or cushions. */
  static final double OVERDUE = 4;

  /** The share of the budget for the traffic to come that may be spent early. */
  static final double BUDGET_LEAD = 0.1;

  private Tuning() {}
}
