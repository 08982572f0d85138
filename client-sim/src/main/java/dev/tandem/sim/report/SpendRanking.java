package dev.tandem.sim.report;

import static dev.tandem.sim.replay.ReplayMetric.SPEND;

import dev.tandem.sim.output.PairedDifference;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Which policy is the cheapest that meets a goal, or else comes closest to it, if the runs show it.
 */
record SpendRanking(Comparison comparison, ReplayGoal goal) {
  static SpendRanking of(List<PolicyRuns> policies, ReplayGoal goal) {
    Comparator<PolicyRuns> order =
        Comparator.<PolicyRuns>comparingDouble(
                policy ->
                    goal.isMetBy(policy) ? policy.get(SPEND).mean() : Double.POSITIVE_INFINITY)
            .thenComparingDouble(goal::shortfall);
    List<Comparison.Column> columns =
        List.of(new Comparison.Column(SPEND, "Spend", 2), goal.column());
    return new SpendRanking(Comparison.of(policies, order, columns), goal);
  }

  /** The winner, if it meets the goal. A policy that was tried alone has nobody to beat. */
  Optional<String> recommended() {
    return goal.isMetBy(leader()) && (alone() ? !leader().hadFaults() : doubt().isEmpty())
        ? Optional.of(leader().policy())
        : Optional.empty();
  }

  /** Completes "With 5 agents, ...", and ends with the subject of "spends ...". */
  String finding() {
    String policy = leader().policy();
    if (leader().hadFaults()) {
      return "no policy is recommended, since each one tried had faults. With the desk's help, "
          + policy;
    }
    String tried = "policy tried" + comparison.proviso();
    if (!goal.isMetBy(leader())) {
      String missed =
          "no %s %s, so try more staff or more use of the bots. ".formatted(tried, goal.words());
      return missed
          + (doubt().isEmpty()
              ? policy + " comes closest: it"
              : (alone() ? "" : "For example, ") + policy);
    }
    if (alone()) {
      return "%s %s: it".formatted(policy, goal.words());
    }
    return doubt()
        .map(
            doubt ->
                "there is no winner: %s. Here %s is one policy that %s: it"
                    .formatted(doubt, policy, goal.words()))
        .orElse("%s is the cheapest %s that %s: it".formatted(policy, tried, goal.words()));
  }

  private Optional<String> doubt() {
    if (!goal.isMetBy(leader())) {
      return comparison.doubt(
          rival ->
              PairedDifference.between(goal.shortfalls(rival), goal.shortfalls(leader()))
                  .isPositive());
    }
    // In a sweep the cheapest that meets the goal lies next to the limit, where luck picks the
    // side.
    return comparison
        .doubt(rival -> rival.less(leader(), SPEND).isPositive() || goal.isClearlyMissedBy(rival))
        .or(
            () ->
                goal.isClearlyMetBy(leader())
                    ? Optional.empty()
                    : Optional.of(leader().policy() + " may have met the goal by luck"));
  }

  private boolean alone() {
    return comparison.policies().size() == 1;
  }

  private PolicyRuns leader() {
    return comparison.leader();
  }
}
