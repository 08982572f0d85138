package dev.tandem.sim.desks;

/**
 * How one policy did on one desk.
 *
 * @param reachable whether {@code overflow} can meet the desk's target
 * @param overflowSpend what it spends for the policy's own result
 * @param spendRatio the policy's spend over that, each raised to the most that counts as none. So
 *     two that spend nothing tie, and no ratio is 0 or infinite.
 */
public record Score(
    Outcome outcome,
    boolean reachable,
    boolean onTarget,
    double overflowSpend,
    double spendRatio) {}
