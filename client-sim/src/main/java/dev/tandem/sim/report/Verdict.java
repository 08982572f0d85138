package dev.tandem.sim.report;

import dev.tandem.files.Numerals;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.replay.ReplayResult;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A replay's finding, for a manager.
 *
 * @param choice the policy to look at first, which need not be a winner
 */
record Verdict(SpendRanking ranking, ReplayResult choice, String sentence) {
  static Verdict of(Replay replay) {
    Conditions conditions = replay.conditions();
    ReplayGoals goals = ReplayGoals.of(replay);
    List<PolicyRuns> runs = replay.results().stream().map(goals::runs).toList();
    SpendRanking ranking = SpendRanking.of(runs, goals);
    PolicyRuns leader = ranking.comparison().leader();
    ReplayResult choice = replay.results().get(runs.indexOf(leader));
    String overall =
        conditions.serviceLevel().isPresent()
            ? serviceLevel(choice, conditions)
            : meanWait(choice, conditions);
    String hungUp = Numerals.percent(choice.overall().mean(ReplayMetric.HUNG_UP_SHARE));
    return new Verdict(
        ranking,
        choice,
        "With %s, %s spends %s on bots, and %s.%s"
            .formatted(
                conditions.staffing().description(),
                ranking.finding(),
                Numerals.number(choice.spend()),
                goals.byType() ? byGoal(leader, goals) : overall,
                conditions.patience().isPresent()
                    ? " Of all callers, "
                        + hungUp
                        + " hang up, and their time in the queue counts as waiting."
                    : ""));
  }

  private static String byGoal(PolicyRuns policy, ReplayGoals goals) {
    return goals.each().stream()
        .map(
            goal ->
                "%s %s for %s"
                    .formatted(
                        goal.target().describe(goal.result(policy)),
                        goal.target().share().isPresent()
                            ? "within " + Numerals.seconds(goal.target().time())
                            : "on average",
                        goal.calls().name()))
        .collect(Collectors.joining("; ", "the waits are ", ""));
  }

  private static String meanWait(ReplayResult result, Conditions conditions) {
    double prompt = result.overall().mean(ReplayMetric.ANSWERED_WITHIN_THRESHOLD);
    String wait = "callers wait %s on average".formatted(Numerals.seconds(result.meanWait()));
    return conditions.targetWait().isPresent() || Double.isNaN(prompt)
        ? wait
        : "answers %s in that time; %s".formatted(Numerals.percent(prompt), wait);
  }

  private static String serviceLevel(ReplayResult result, Conditions conditions) {
    return "%s of callers wait at most %s and 99%%%s at most %s"
        .formatted(
            Numerals.percent(1 - result.lateShare()),
            Numerals.seconds(conditions.threshold()),
            conditions.patience().isPresent() ? " of those answered" : "",
            Numerals.seconds(result.overall().mean(ReplayMetric.P99_WAIT_SECONDS)));
  }
}
