package dev.tandem.sim.report;

import dev.tandem.sim.output.Numerals;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.replay.ReplayResult;
import java.util.List;

/**
 * A replay's finding, for a manager.
 *
 * @param choice the policy to look at first, which need not be a winner
 */
record Verdict(SpendRanking ranking, ReplayResult choice, String sentence) {
  static Verdict of(List<ReplayResult> all, Conditions conditions) {
    List<PolicyRuns> runs = all.stream().map(PolicyRuns::of).toList();
    SpendRanking ranking = SpendRanking.of(runs, ReplayGoal.of(conditions));
    ReplayResult choice = all.get(runs.indexOf(ranking.comparison().leader()));
    boolean byLevel = conditions.serviceLevel().isPresent();
    String hungUp = Numerals.percent(choice.overall().mean(ReplayMetric.HUNG_UP_SHARE));
    return new Verdict(
        ranking,
        choice,
        "With %s, %s spends %s on bots, and %s%s."
            .formatted(
                conditions.staffing().description(),
                ranking.finding(),
                Numerals.number(choice.spend()),
                byLevel ? serviceLevel(choice, conditions) : meanWait(choice, conditions),
                conditions.patience().isPresent()
                    ? ", not counting the " + hungUp + " who hang up"
                    : ""));
  }

  private static String meanWait(ReplayResult result, Conditions conditions) {
    double prompt = result.overall().mean(ReplayMetric.ANSWERED_WITHIN_THRESHOLD);
    String wait = "callers wait %s on average".formatted(Numerals.seconds(result.meanWait()));
    return conditions.targetWait().isPresent() || Double.isNaN(prompt)
        ? wait
        : "answers %s in that time; %s".formatted(Numerals.percent(prompt), wait);
  }

  private static String serviceLevel(ReplayResult result, Conditions conditions) {
    return "%s of callers wait at most %s and 99%% at most %s"
        .formatted(
            Numerals.percent(1 - result.lateShare()),
            Numerals.seconds(conditions.threshold()),
            Numerals.seconds(result.overall().mean(ReplayMetric.P99_WAIT_SECONDS)));
  }
}
