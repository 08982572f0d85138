package dev.tandem.sim.report;

import dev.tandem.sim.output.Words;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.Indicator;
import dev.tandem.sim.replay.Performance;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Which policy a manager should look at first: the cheapest that meets the goal, or else the one
 * that comes closest. The goal is the target wait, or with none the usual 80% answered promptly.
 */
record Verdict(Performance choice, String sentence) {
  private static final double USUAL_SERVICE_LEVEL = 0.8;

  /** A policy that steers for the target lands on either side of it. */
  private static final double TARGET_TOLERANCE = 1.1;

  static Verdict of(List<Performance> all, Conditions conditions) {
    String goal =
        conditions
            .targetWait()
            .map(
                target ->
                    "keeps the mean wait to " + Words.seconds(target) + ", give or take a tenth")
            .orElse("answers 80% of queued calls within " + Words.seconds(conditions.threshold()));
    Optional<Performance> cheapest =
        all.stream()
            .filter(performance -> meets(performance, conditions))
            .min(
                Comparator.comparingDouble(Performance::spend)
                    .thenComparingDouble(Performance::meanWait));
    Performance choice =
        cheapest.orElseGet(
            () ->
                all.stream().min(Comparator.comparingDouble(Performance::meanWait)).orElseThrow());
    String finding =
        cheapest.isPresent()
            ? "%s %s: it"
                .formatted(
                    all.size() == 1
                        ? choice.spec()
                        : choice.spec() + " is the cheapest policy tried that",
                    goal)
            : "no policy tried %s, so try more staff or more use of the bots. %s%s"
                .formatted(
                    goal, choice.spec(), all.size() == 1 ? "" : " has the shortest waits: it");
    return new Verdict(
        choice,
        "With %s, %s spends %s on bots, and callers wait %s on average%s."
            .formatted(
                conditions.staffing().description(),
                finding,
                Words.number(choice.spend()),
                Words.seconds(choice.meanWait()),
                conditions.patience().isPresent()
                    ? ", not counting the "
                        + Words.percent(choice.overall().mean(Indicator.HUNG_UP_SHARE))
                        + " who hang up"
                    : ""));
  }

  private static boolean meets(Performance performance, Conditions conditions) {
    double prompt = performance.overall().mean(Indicator.ANSWERED_WITHIN_THRESHOLD);
    return conditions
        .targetWait()
        .map(target -> performance.meanWait() <= TARGET_TOLERANCE * target.toMillis() / 1e3)
        .orElse(Double.isNaN(prompt) || prompt >= USUAL_SERVICE_LEVEL);
  }
}
