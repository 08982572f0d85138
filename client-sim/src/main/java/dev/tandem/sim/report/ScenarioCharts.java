package dev.tandem.sim.report;

import dev.tandem.sim.output.Chart;
import dev.tandem.sim.output.LineChart;
import dev.tandem.sim.output.LineChart.Point;
import dev.tandem.sim.output.ShareChart;
import dev.tandem.sim.scenario.Baseline;
import dev.tandem.sim.scenario.Scenario;
import dev.tandem.sim.slots.Experiment;
import dev.tandem.sim.slots.Measure;
import dev.tandem.sim.slots.Outcome;
import dev.tandem.sim.trial.Average;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The plots of one experiment. */
record ScenarioCharts(Experiment experiment) {
  static final List<Measure> PARTS =
      List.of(Measure.REGRET_ROUTING, Measure.REGRET_IDLENESS, Measure.REGRET_LEFTOVER);

  /** Beside the worst policy, one with less than this share of its regret is a flat line. */
  private static final double DWARFED = 0.15;

  Chart regret(String title) {
    return lines(
        new LineChart(title, "Slot", "Regret"),
        experiment.outcomes(),
        outcome -> outcome.curve(Measure.REGRET));
  }

  /** The policies that the others dwarf, if there are any. */
  Optional<Chart> regretOfLeaders() {
    double worst =
        experiment.outcomes().stream()
            .mapToDouble(o -> o.last(Measure.REGRET).mean())
            .max()
            .orElseThrow();
    List<Outcome> leaders =
        experiment.outcomes().stream()
            .filter(o -> Math.abs(o.last(Measure.REGRET).mean()) < DWARFED * worst)
            .toList();
    return leaders.isEmpty()
        ? Optional.empty()
        : Optional.of(
            lines(
                new LineChart("Regret of the best, on its own scale", "Slot", "Regret"),
                leaders,
                outcome -> outcome.curve(Measure.REGRET)));
  }

  Chart backlog() {
    LineChart chart =
        new LineChart("Backlog over time", "Slot", "Tasks waiting").logarithmicIfNeeded();
    return lines(chart, experiment.outcomes(), outcome -> outcome.curve(Measure.BACKLOG));
  }

  Chart split() {
    ShareChart chart =
        new ShareChart("The three parts of regret", List.of("routing", "idleness", "leftover"));
    for (Outcome outcome : experiment.outcomes()) {
      chart.bar(outcome.spec(), PARTS.stream().map(part -> outcome.last(part).mean()).toList());
    }
    return chart;
  }

  Chart routing(int index, String title) {
    Scenario.Change change = experiment.scenario().changes().get(index);
    LineChart chart = new LineChart(title, "Slot", "Share of these tasks");
    List<Point> planned = new ArrayList<>();
    for (Baseline.Phase phase : experiment.baseline().phases()) {
      double share = experiment.plannedShare(change, phase.start());
      planned.addAll(List.of(new Point(phase.start(), share, 0), new Point(phase.end(), share, 0)));
    }
    chart.reference("the plan", planned);
    return lines(chart, experiment.outcomes(), outcome -> outcome.changedShare(index));
  }

  List<Point> points(List<Average> curve) {
    List<Integer> slots = experiment.checkpoints();
    return IntStream.range(0, slots.size())
        .mapToObj(i -> new Point(slots.get(i), curve.get(i).mean(), curve.get(i).standardError()))
        .toList();
  }

  private Chart lines(
      LineChart chart, List<Outcome> outcomes, Function<Outcome, List<Average>> curve) {
    for (Outcome outcome : outcomes) {
      chart.line(
          outcome.spec(), experiment.outcomes().indexOf(outcome), points(curve.apply(outcome)));
    }
    return chart;
  }
}
