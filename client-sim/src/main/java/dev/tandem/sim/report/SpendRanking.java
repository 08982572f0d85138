package dev.tandem.sim.report;

import static dev.tandem.sim.replay.ReplayMetric.SPEND;

import dev.tandem.sim.output.PairedDifference;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Which policy is the cheapest that meets the goals, or else comes closest, if the runs show it.
 */
record SpendRanking(Comparison comparison, ReplayGoals goals) {
  static SpendRanking of(List<PolicyRuns> policies, ReplayGoals goals) {
    Comparator<PolicyRuns> order =
        Comparator.<PolicyRuns>comparingDouble(
                policy ->
                    goals.areMetBy(policy) ? policy.get(SPEND).mean() : Double.POSITIVE_INFINITY)
            .thenComparingDouble(goals::shortfall);
    List<Comparison.Column> columns =
        Stream.concat(
                Stream.of(new Comparison.Column(SPEND, "Spend", 2)),
                goals.each().stream().map(ReplayGoal::column))
            .toList();
    return new SpendRanking(Comparison.of(policies, order, columns), goals);
  }

  /** The winner, if it meets the goal. A policy that was tried alone has nobody to beat. */
  Optional<String> recommended() {
    return goals.areMetBy(leader()) && (alone() ? !leader().hadFaults() : doubt().isEmpty())
        ? Optional.of(leader().policy())
        : Optional.empty();
  }

  /** Whether the leader is fit to go live, even if others may be as good. */
  boolean leaderMeetsGoals() {
    return goals.areMetBy(leader()) && !leader().hadFaults();
  }

  /** Completes "With 5 agents, ...", and ends with the subject of "spends ...". */
  String finding() {
    String policy = leader().policy();
    if (leader().hadFaults()) {
      return "no policy is recommended, since each one tried had faults. With the desk's help, "
          + policy;
    }
    String tried = "policy tried" + comparison.proviso();
    if (!goals.areMetBy(leader())) {
      String missed =
          "no %s %s, so try more staff or more use of the bots. ".formatted(tried, goals.words());
      return missed
          + (doubt().isEmpty()
              ? policy + " comes closest: it"
              : (alone() ? "" : "For example, ") + policy);
    }
    if (alone()) {
      return "%s %s: it".formatted(policy, goals.words());
    }
    return doubt()
        .map(
            doubt ->
                "there is no winner: %s. Here %s is one policy that %s: it"
                    .formatted(doubt, policy, goals.words()))
        .orElse("%s is the cheapest %s that %s: it".formatted(policy, tried, goals.words()));
  }

  private Optional<String> doubt() {
    if (!goals.areMetBy(leader())) {
      return comparison.doubt(
          rival ->
              PairedDifference.between(goals.shortfalls(rival), goals.shortfalls(leader()))
                  .isPositive());
    }
    // In a sweep the cheapest that meets the goal lies next to the limit, where luck picks the
    // side.
    return comparison
        .doubt(rival -> rival.less(leader(), SPEND).isPositive() || goals.areClearlyMissedBy(rival))
        .or(
            () ->
                goals.areClearlyMetBy(leader())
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
