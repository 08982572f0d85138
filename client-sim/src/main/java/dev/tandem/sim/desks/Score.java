package dev.tandem.sim.desks;

/**
 * How one policy did on one desk.
 *
 * @param reachable whether {@code overflow} can meet the desk's goals
 */
public record Score(
    Outcome outcome, boolean reachable, boolean onTarget, Against overflow, Against fixedBar) {

  /** A result this close to the target, as a share of it, is on target. */
  public static final double TOLERANCE = 0.15;

  /**
   * A comparison with a hand rule.
   *
   * @param spend what the rule spends for the policy's own result
   * @param ratio the policy's spend over that, each raised to the most that counts as none. So two
   *     that spend nothing tie, and no ratio is 0 or infinite.
   */
  public record Against(double spend, double ratio) {
    static Against rule(Hindsight rule, Outcome outcome, double none) {
      double spend = rule.spendFor(outcome.strain());
      return new Against(spend, Math.max(outcome.spend(), none) / Math.max(spend, none));
    }
  }

  static Score of(Outcome outcome, Hindsight overflow, Hindsight fixedBar) {
    double none = Hindsight.NO_SPEND * overflow.mostSpend();
    double miss = outcome.strain() - 1;
    return new Score(
        outcome,
        overflow.reachable(),
        miss <= TOLERANCE && (miss >= -TOLERANCE || outcome.spend() < none),
        Against.rule(overflow, outcome, none),
        Against.rule(fixedBar, outcome, none));
  }
}
