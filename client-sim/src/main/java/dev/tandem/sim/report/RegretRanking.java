package dev.tandem.sim.report;

import static dev.tandem.sim.slots.SlotMetric.REGRET;

import dev.tandem.files.Numerals;
import dev.tandem.sim.slots.Experiment;
import dev.tandem.sim.slots.SlotMetric;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Which policy has the least regret, if the runs show it. */
record RegretRanking(Comparison comparison) {
  static RegretRanking of(Experiment experiment) {
    return of(experiment.results().stream().map(PolicyRuns::of).toList());
  }

  static RegretRanking of(List<PolicyRuns> policies) {
    return new RegretRanking(
        Comparison.of(
            policies,
            Comparator.comparingDouble(policy -> policy.get(REGRET).mean()),
            List.of(new Comparison.Column(REGRET, "Regret", 1))));
  }

  Optional<String> winner() {
    return doubt().isEmpty() ? Optional.of(comparison.leader().policy()) : Optional.empty();
  }

  /** Completes "Over 100 runs, ...". */
  String finding() {
    PolicyRuns leader = comparison.leader();
    String figures =
        "%s, with %s tasks waiting on average"
            .formatted(
                Numerals.rough(leader.get(REGRET).mean()),
                Numerals.rough(leader.get(SlotMetric.MEAN_BACKLOG).mean()));
    if (comparison.policies().size() == 1) {
      return leader.policy() + " has a regret of " + figures;
    }
    String among = comparison.proviso().isEmpty() ? "" : " of those" + comparison.proviso();
    return doubt()
        .map(doubt -> "there is no winner: " + doubt)
        .orElse("%s has the least regret%s, %s".formatted(leader.policy(), among, figures));
  }

  private Optional<String> doubt() {
    return comparison.doubt(rival -> rival.less(comparison.leader(), REGRET).isPositive());
  }
}
