package dev.tandem.sim.report;

import com.google.common.collect.Multimaps;
import dev.tandem.files.Numerals;
import dev.tandem.sim.calibration.Today;
import dev.tandem.sim.output.Average;
import dev.tandem.sim.output.Chart;
import dev.tandem.sim.output.LineChart;
import dev.tandem.sim.output.LineChart.Point;
import dev.tandem.sim.replay.CallStats;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.replay.ReplayResult;
import dev.tandem.sim.setup.Prices;
import dev.tandem.sim.setup.Target;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The plots of one replay. The settings of one policy make a family, and share a colour. */
record ReplayCharts(Verdict verdict) {
  /**
   * Spend against the goal's own measure, or with several goals, that of the one met least well.
   */
  Chart frontier(Today today, boolean advises, Prices prices) {
    ReplayGoals goals = verdict.ranking().goals();
    Target target = goals.each().get(0).target();
    String spend =
        "Spend on bots" + (prices.currency().isEmpty() ? "" : ", in " + prices.currency());
    LineChart chart;
    if (goals.byType()) {
      chart =
          new LineChart(
              "Spend against the goal met least well",
              spend,
              "Mean wait or late share, as a multiple of its goal");
    } else if (target.share().isPresent()) {
      chart =
          new LineChart(
              "Spend against service level", spend, "Percent answered within " + target.length());
    } else {
      chart = new LineChart("Spend against mean wait", spend, "Mean wait in seconds");
    }
    if (goals.byType() || target.share().isEmpty()) {
      chart.logarithmicIfNeeded();
    }
    List<List<ReplayResult>> families = families();
    for (List<ReplayResult> family : families) {
      ReplayResult first = family.get(0);
      chart.line(
          family.size() == 1 ? first.spec() : first.variant().policy().getName(),
          families.indexOf(family),
          family.stream()
              .sorted(Comparator.comparingDouble(ReplayResult::spend))
              .map(result -> point(result, result.spec() + ": " + prices.total(result.spend())))
              .toList());
    }
    double mostSpend =
        verdict.replay().results().stream().mapToDouble(ReplayResult::spend).reduce(1, Math::max);
    double goal =
        goals.byType()
            ? 1
            : target.share().isPresent() ? 100 * (1 - target.limit()) : target.limit();
    chart.reference("the goal", List.of(new Point(0, goal, 0), new Point(mostSpend, goal, 0)));
    if (!Double.isNaN(today.result().overall().mean(ReplayMetric.MEAN_WAIT_SECONDS))) {
      chart.callOut(point(today.result(), "Today"));
    }
    if (advises && verdict.ranking().leaderMeetsGoals()) {
      boolean clear = verdict.ranking().recommended().isPresent();
      chart.callOut(point(verdict.choice(), clear ? "Recommended" : "Start here"));
    }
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
    ReplayResult choice = verdict.choice();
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
    var byPolicy =
        Multimaps.index(verdict.replay().results(), result -> result.variant().policy().getName());
    return List.copyOf(Multimaps.asMap(byPolicy).values());
  }

  private static Point point(int hour, Average figure) {
    return new Point(
        hour,
        figure.mean(),
        figure.standardError(),
        hour + ":00: " + Numerals.number(figure.mean()));
  }

  private Point point(ReplayResult result, String label) {
    ReplayGoals goals = verdict.ranking().goals();
    PolicyRuns runs = goals.runs(result);
    if (goals.byType()) {
      double strain = goals.worst(goal -> goal.result(runs) / goal.target().limit());
      return new Point(result.spend(), strain, 0, label);
    }
    ReplayGoal goal = goals.each().get(0);
    double error = runs.get(goal.figure()).standardError();
    return goal.target().share().isPresent()
        ? new Point(result.spend(), 100 * (1 - goal.result(runs)), 100 * error, label)
        : new Point(result.spend(), goal.result(runs), error, label);
  }
}
