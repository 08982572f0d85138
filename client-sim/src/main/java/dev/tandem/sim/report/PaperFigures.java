package dev.tandem.sim.report;

import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.LineChart;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.slots.Experiment;
import dev.tandem.sim.slots.SlotMetric;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The paper's plots on one page, each linked to its experiment's own report.
 *
 * @param longRun ucb-dpp alone on the paper's instance
 * @param comparison ucb-dpp and the three baselines
 * @param regimes ucb-dpp on each instance of the appendix
 */
public record PaperFigures(Experiment longRun, Experiment comparison, List<Experiment> regimes) {
  /** Writes the page, and a subfolder for each experiment. Gives the page's path. */
  public Path write(OutputFolder folder) {
    List<DataRecord> experiments = new ArrayList<>();
    experiments.add(write(folder, "long-run", "Regret of ucb-dpp", longRun));
    experiments.add(
        write(folder, "comparison", "Regret of ucb-dpp and three baselines", comparison));
    LineChart backlogs =
        new LineChart("Backlog of ucb-dpp in the three regimes", "Slot", "Tasks waiting");
    for (Experiment regime : regimes) {
      String name = regime.scenario().name();
      experiments.add(write(folder, name, "Regret of ucb-dpp on " + name, regime));
      backlogs.line(
          name,
          regimes.indexOf(regime),
          new ScenarioCharts(regime).points(regime.results().get(0).curve(SlotMetric.BACKLOG)));
    }
    return folder.report(
        "figures",
        new DataRecord()
            .with("title", "The figures of “Learning When to Automate”")
            .with("experiments", experiments.stream())
            .with("backlogs", folder.plot("backlogs", backlogs)));
  }

  private static DataRecord write(
      OutputFolder folder, String name, String title, Experiment experiment) {
    ScenarioReport report = new ScenarioReport(experiment);
    report.write(folder.subfolder(name));
    String regret = folder.plot(name, new ScenarioCharts(experiment).regret(title));
    return new DataRecord()
        .with("folder", name)
        .with("regret", regret)
        .with("summary", report.summary())
        .with("differences", report.comparison().section());
  }
}
