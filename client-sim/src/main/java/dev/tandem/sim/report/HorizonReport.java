package dev.tandem.sim.report;

import dev.tandem.cli.Table;
import dev.tandem.files.Numerals;
import dev.tandem.sim.output.Average;
import dev.tandem.sim.output.Chart;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.LineChart;
import dev.tandem.sim.output.LineChart.Point;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.setup.Lineup;
import dev.tandem.sim.slots.Experiment;
import dev.tandem.sim.slots.SlotMetric;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How regret grows with the horizon. Each horizon's own report goes in a subfolder.
 *
 * @param experiments the same lineup on one scenario, in rising order of horizon
 */
public record HorizonReport(List<Experiment> experiments) implements SimulationReport {
  @Override
  public String headline() {
    return growths().stream()
        .map(RegretGrowth::sentence)
        .collect(Collectors.joining(System.lineSeparator()));
  }

  @Override
  public Table summary() {
    Table table = new Table("Policy", "Horizon", "Regret", "Mean backlog");
    for (RegretGrowth growth : growths()) {
      for (int i = 0; i < experiments.size(); i++) {
        table.add(
            growth.policy(),
            Numerals.fixed(growth.horizons().get(i), 0),
            ScenarioReport.withError(growth.regret(i)),
            Numerals.fixed(growth.results().get(i).get(SlotMetric.MEAN_BACKLOG).mean(), 1));
      }
    }
    return table;
  }

  /** Only at the longest horizon. The page has them all. */
  @Override
  public Optional<String> differences() {
    ScenarioReport last = reports().get(experiments.size() - 1);
    return last.differences().map(text -> "%nAt %s:%s".formatted(slots(last), text));
  }

  @Override
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    caveat().ifPresent(remarks::add);
    if (lineup().variants().size() > 1) {
      reports().forEach(report -> remarks.add(report.headline()));
    }
    faults().forEach(remarks::add);
    return remarks;
  }

  @Override
  public Path write(OutputFolder folder) {
    String scenario = experiments.get(0).scenario().name();
    List<ScenarioData> data = experiments.stream().map(ScenarioData::new).toList();
    List<String> warnings =
        Stream.concat(
                experiments.stream().flatMap(each -> each.optimum().warnings().stream()).distinct(),
                faults())
            .toList();
    folder.results(
        new DataRecord()
            .with("scenario", scenario)
            .with("runs", lineup().runs())
            .with("seed", lineup().seed())
            .with("exponents", growths().stream().map(RegretGrowth::data))
            .with(
                "horizons",
                reports().stream()
                    .map(
                        report -> new ScenarioData(report.experiment()).results(report.warnings())))
            .with("warnings", warnings));
    folder.csv("runs", data.stream().flatMap(ScenarioData::runs));
    folder.csv("summary", data.stream().flatMap(each -> each.withHorizon(each.summaries())));
    List<DataRecord> sections = reports().stream().map(each -> section(each, folder)).toList();
    return folder.report(
        "horizons",
        new DataRecord()
            .with("title", "Regret against horizon: " + scenario)
            .with("exponents", growths().stream().map(RegretGrowth::sentence))
            .with("caveat", caveat())
            .with("warnings", warnings)
            .with("plot", chart().map(chart -> folder.plot("regret-by-horizon", chart)))
            .with("summary", summary())
            .with("horizons", sections.stream()));
  }

  private static DataRecord section(ScenarioReport report, OutputFolder folder) {
    String name = "horizon-" + report.experiment().scenario().horizon();
    report.write(folder.subfolder(name));
    return new DataRecord()
        .with("slots", slots(report))
        .with("folder", name)
        .with("finding", report.headline())
        .with("differences", report.comparison().section());
  }

  private Stream<String> faults() {
    return reports().stream()
        .flatMap(report -> report.faults().map(fault -> "At " + slots(report) + ", " + fault));
  }

  private static String slots(ScenarioReport report) {
    return Numerals.count(report.experiment().scenario().horizon(), "slot");
  }

  private Optional<String> caveat() {
    if (growths().stream().allMatch(growth -> growth.exponent().isEmpty())) {
      return Optional.empty();
    }
    return Optional.of(
        lineup().runs() == 1
            ? "One run gives an exponent no interval."
            : "An exponent's 95% interval covers the luck of the runs. It does not show that the"
                + " points lie on a line, or that the line goes on beyond them.");
  }

  /** There is none if no regret is above zero, where logarithmic scales end. */
  private Optional<Chart> chart() {
    LineChart chart =
        new LineChart("Regret against horizon", "Horizon in slots", "Regret").logLog();
    List<RegretGrowth> growths = growths();
    boolean drawn = false;
    for (int colour = 0; colour < growths.size(); colour++) {
      RegretGrowth growth = growths.get(colour);
      List<Point> points =
          IntStream.range(0, experiments.size())
              .mapToObj(i -> point(growth.horizons().get(i), growth.regret(i)))
              .filter(point -> point.y() > 0)
              .toList();
      drawn |= !points.isEmpty();
      String slope = growth.exponent().map(fit -> ": exponent " + fit.describe(2)).orElse("");
      chart.line(growth.policy() + slope, colour, points);
      if (!slope.isEmpty()) {
        chart.trend(
            growth.horizons().stream().map(t -> new Point(t, growth.fitted(t), 0)).toList());
      }
    }
    return drawn ? Optional.of(chart) : Optional.empty();
  }

  private static Point point(int horizon, Average regret) {
    String label = Numerals.count(horizon, "slot") + ": " + Numerals.number(regret.mean());
    return new Point(horizon, regret.mean(), regret.standardError(), label);
  }

  private List<RegretGrowth> growths() {
    List<Integer> horizons = experiments.stream().map(each -> each.scenario().horizon()).toList();
    return IntStream.range(0, lineup().variants().size())
        .mapToObj(
            policy ->
                new RegretGrowth(
                    horizons,
                    experiments.stream()
                        .map(each -> PolicyRuns.of(each.results().get(policy)))
                        .toList()))
        .toList();
  }

  private List<ScenarioReport> reports() {
    return experiments.stream().map(ScenarioReport::new).toList();
  }

  private Lineup lineup() {
    return experiments.get(0).lineup();
  }
}
