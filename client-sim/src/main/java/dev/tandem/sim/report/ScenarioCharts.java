package dev.tandem.sim.report;

import dev.tandem.sim.output.Average;
import dev.tandem.sim.output.Chart;
import dev.tandem.sim.output.LineChart;
import dev.tandem.sim.output.LineChart.Point;
import dev.tandem.sim.output.ShareChart;
import dev.tandem.sim.scenario.Optimum;
import dev.tandem.sim.scenario.Scenario;
import dev.tandem.sim.slots.Experiment;
import dev.tandem.sim.slots.ScenarioResult;
import dev.tandem.sim.slots.SlotMetric;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The plots of one experiment. */
record ScenarioCharts(Experiment experiment) {
  private static final List<SlotMetric> PARTS =
      List.of(SlotMetric.REGRET_ROUTING, SlotMetric.REGRET_IDLENESS, SlotMetric.REGRET_LEFTOVER);

  /** Beside the worst policy, one with less than this share of its regret is a flat line. */
  private static final double DWARFED = 0.15;

  Chart regret(String title) {
    return lines(
        new LineChart(title, "Slot", "Regret"),
        experiment.results(),
        result -> result.curve(SlotMetric.REGRET));
  }

  /** The policies that the others dwarf, if there are any. */
  Optional<Chart> regretOfLeaders() {
    double worst =
        experiment.results().stream().mapToDouble(ScenarioResult::regret).max().orElseThrow();
    List<ScenarioResult> leaders =
        experiment.results().stream()
            .filter(result -> Math.abs(result.regret()) < DWARFED * worst)
            .toList();
    return leaders.isEmpty()
        ? Optional.empty()
        : Optional.of(
            lines(
                new LineChart("The smaller regrets, on their own scale", "Slot", "Regret"),
                leaders,
                result -> result.curve(SlotMetric.REGRET)));
  }

  Chart backlog() {
    LineChart chart =
        new LineChart("Backlog over time", "Slot", "Tasks waiting").logarithmicIfNeeded();
    return lines(chart, experiment.results(), result -> result.curve(SlotMetric.BACKLOG));
  }

  Chart split() {
    ShareChart chart =
        new ShareChart("The three parts of regret", List.of("routing", "idleness", "leftover"));
    for (ScenarioResult result : experiment.results()) {
      chart.bar(result.spec(), PARTS.stream().map(part -> result.last(part).mean()).toList());
    }
    return chart;
  }

  Chart routing(int index, String title) {
    Scenario.Change change = experiment.scenario().changes().get(index);
    LineChart chart = new LineChart(title, "Slot", "Share of these tasks");
    List<Point> planned = new ArrayList<>();
    for (Optimum.Phase phase : experiment.optimum().phases()) {
      double share = experiment.plannedShare(change, phase.start());
      planned.addAll(List.of(new Point(phase.start(), share, 0), new Point(phase.end(), share, 0)));
    }
    chart.reference("the plan", planned);
    return lines(chart, experiment.results(), result -> result.changedShare(index));
  }

  List<Point> points(List<Average> curve) {
    List<Integer> slots = experiment.checkpoints();
    return IntStream.range(0, slots.size())
        .mapToObj(i -> new Point(slots.get(i), curve.get(i).mean(), curve.get(i).standardError()))
        .toList();
  }

  private Chart lines(
      LineChart chart,
      List<ScenarioResult> results,
      Function<ScenarioResult, List<Average>> curve) {
    for (ScenarioResult result : results) {
      chart.line(result.spec(), experiment.results().indexOf(result), points(curve.apply(result)));
    }
    return chart;
  }
}
