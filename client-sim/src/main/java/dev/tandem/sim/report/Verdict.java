package dev.tandem.sim.report;

import dev.tandem.api.Name;
import dev.tandem.files.Numerals;
import dev.tandem.pages.Notice;
import dev.tandem.pages.Tone;
import dev.tandem.sim.calibration.Headcount;
import dev.tandem.sim.calibration.Today;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.replay.ReplayResult;
import dev.tandem.sim.setup.Prices;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A replay's finding, for a manager.
 *
 * @param choice the policy to look at first, which need not be a winner
 */
record Verdict(Replay replay, SpendRanking ranking, ReplayResult choice) {
  private static final String STEERED = "shadow-price";

  /** Beyond this share of the goal, no margin would make up a miss. */
  private static final double NEAR_MISS = 0.5;

  static Verdict of(Replay replay) {
    ReplayGoals goals = ReplayGoals.of(replay);
    List<PolicyRuns> runs = replay.results().stream().map(goals::runs).toList();
    SpendRanking ranking = SpendRanking.of(runs, goals);
    return new Verdict(
        replay, ranking, replay.results().get(runs.indexOf(ranking.comparison().leader())));
  }

  Proposal proposal(Headcount staff, Today today, Prices prices) {
    List<ReplayGoal> goals = ranking.goals().each();
    Map<String, Target> targets = new LinkedHashMap<>();
    goals.forEach(goal -> targets.put(goal.label(), goal.target()));
    PolicyRuns recorded = ranking.goals().runs(today.result());
    Workload workload = replay.workload();
    Regime now =
        Regime.of(today, workload, goals.stream().map(goal -> goal.recorded(recorded)).toList());
    Regime proposed =
        new Regime(
            choice.spec(),
            Optional.of(staff),
            choice.spend() / workload.weeks(),
            goals.stream().map(goal -> goal.result(leader())).toList());
    return new Proposal(targets, proposed, now, now, prices, workload.period());
  }

  Notice banner(Proposal proposal) {
    String detail = sentence(proposal.prices());
    if (!ranking.leaderMeetsGoals()) {
      return new Notice(
          Tone.BAD,
          leader().hadFaults()
              ? "No policy is recommended."
              : "The goal is missed, so do not go live with this.",
          detail);
    }
    return ranking.recommended().isPresent()
        ? proposal.verdict(Tone.GOOD, "Use " + choice.spec(), detail)
        : proposal.verdict(
            Tone.WARNING, "There is no clear winner. Start with " + choice.spec(), detail);
  }

  /** What to try if the default policy was near the goal, and cheaper than what met it. */
  Optional<Notice> nearMiss() {
    ReplayGoals goals = ranking.goals();
    List<PolicyRuns> steered =
        replay.results().stream()
            .filter(result -> Name.of(result.variant().policy().getName()).equals(Name.of(STEERED)))
            .map(goals::runs)
            .toList();
    if (steered.stream().anyMatch(goals::areMetBy)) {
      return Optional.empty();
    }
    return steered.stream()
        .filter(runs -> goals.shortfall(runs) < NEAR_MISS)
        .filter(
            runs ->
                !ranking.leaderMeetsGoals() || runs.get(ReplayMetric.SPEND).mean() < choice.spend())
        .findAny()
        .map(
            runs ->
                new Notice(
                    Tone.PLAIN,
                    STEERED + " came near.",
                    "It aims for the goal exactly, and so lands on either side of it. To keep it inside, try --policy '%s:margin=0.1|0.2|0.3'."
                        .formatted(STEERED)));
  }

  private String sentence(Prices prices) {
    String hungUp = Numerals.roughPercent(choice.overall().mean(ReplayMetric.HUNG_UP_SHARE));
    return "With %s, %s spends %s on bots over the whole log, and %s.%s"
        .formatted(
            replay.conditions().staffing().description(),
            ranking.finding(),
            prices.total(choice.spend()),
            ranking.goals().each().stream().map(this::achieved).collect(Collectors.joining("; ")),
            replay.conditions().patience().isPresent()
                ? " Of all callers, %s hang up. A mean wait includes their time, but a service level leaves out those who go before they are late."
                    .formatted(hungUp)
                : "");
  }

  private String achieved(ReplayGoal goal) {
    Target target = goal.target();
    String figure = target.describe(goal.result(leader()));
    return (target.share().isPresent()
            ? "%s of callers wait at most %s".formatted(figure, target.length())
            : "callers wait %s on average".formatted(figure))
        + (ranking.goals().byType() ? " for " + goal.calls().name() : "");
  }

  private PolicyRuns leader() {
    return ranking.comparison().leader();
  }
}
