package dev.tandem.sim.report;

import com.google.common.collect.Multimaps;
import dev.tandem.files.Numerals;
import dev.tandem.sim.output.Average;
import dev.tandem.sim.output.Chart;
import dev.tandem.sim.output.LineChart;
import dev.tandem.sim.output.LineChart.Point;
import dev.tandem.sim.replay.CallStats;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.replay.ReplayResult;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The plots of one replay. The settings of one policy make a family, and share a colour. */
record ReplayCharts(Replay replay, ReplayResult choice) {
  Chart frontier() {
    ReplayGoals goals = ReplayGoals.of(replay);
    // The mean wait of all calls says little when their goals differ.
    LineChart chart =
        (goals.byType()
                ? new LineChart(
                    "Spend against the goal met least well",
                    "Spend on bots",
                    "Mean wait or late share, over its target")
                : new LineChart("Spend against mean wait", "Spend on bots", "Mean wait in seconds"))
            .logarithmicIfNeeded();
    List<List<ReplayResult>> families = families();
    for (List<ReplayResult> family : families) {
      ReplayResult first = family.get(0);
      chart.line(
          family.size() == 1 ? first.spec() : first.variant().policy().getName(),
          families.indexOf(family),
          family.stream()
              .sorted(Comparator.comparingDouble(ReplayResult::spend))
              .map(result -> goals.byType() ? point(goals.runs(result), goals) : point(result))
              .toList());
    }
    double mostSpend =
        replay.results().stream().mapToDouble(ReplayResult::spend).reduce(1, Math::max);
    (goals.byType()
            ? Optional.of(1.0)
            : replay.conditions().targetWait().map(target -> target.toMillis() / 1e3))
        .ifPresent(
            target ->
                chart.reference(
                    "target", List.of(new Point(0, target, 0), new Point(mostSpend, target, 0))));
    return chart;
  }

  Chart waitByHour() {
    return byHour(
        new LineChart("Mean wait through the day", "Hour of arrival", "Mean wait in seconds")
            .logarithmicIfNeeded(),
        ReplayMetric.MEAN_WAIT_SECONDS);
  }

  Chart botUseByHour() {
    return byHour(
        new LineChart(
            "Use of the bots through the day", "Hour of arrival", "Share of calls sent to a bot"),
        ReplayMetric.SENT_TO_BOT_SHARE);
  }

  /** From each family, the setting whose wait is nearest that of the policy in the headline. */
  private Chart byHour(LineChart chart, ReplayMetric metric) {
    Comparator<ReplayResult> byDistance =
        Comparator.comparingDouble(result -> Math.abs(result.meanWait() - choice.meanWait()));
    List<List<ReplayResult>> families = families();
    for (List<ReplayResult> family : families) {
      ReplayResult nearest = family.contains(choice) ? choice : Collections.min(family, byDistance);
      List<CallStats> hours = nearest.byHour();
      chart.line(
          nearest.spec(),
          families.indexOf(family),
          IntStream.range(0, hours.size())
              .mapToObj(hour -> point(hour, hours.get(hour).get(metric)))
              .toList());
    }
    return chart.acrossADay();
  }

  private List<List<ReplayResult>> families() {
    var byPolicy = Multimaps.index(replay.results(), result -> result.variant().policy().getName());
    return List.copyOf(Multimaps.asMap(byPolicy).values());
  }

  private static Point point(int hour, Average figure) {
    return new Point(
        hour,
        figure.mean(),
        figure.standardError(),
        hour + ":00: " + Numerals.number(figure.mean()));
  }

  private static Point point(PolicyRuns policy, ReplayGoals goals) {
    double spend = policy.get(ReplayMetric.SPEND).mean();
    double strain = goals.worst(goal -> goal.result(policy) / goal.target().limit());
    return new Point(
        spend,
        strain,
        0,
        "%s: %s for %s"
            .formatted(policy.policy(), Numerals.number(strain), Numerals.number(spend)));
  }

  private static Point point(ReplayResult result) {
    return new Point(
        result.spend(),
        result.meanWait(),
        result.overall().get(ReplayMetric.MEAN_WAIT_SECONDS).standardError(),
        "%s: %s for %s"
            .formatted(
                result.spec(),
                Numerals.seconds(result.meanWait()),
                Numerals.number(result.spend())));
  }
}
