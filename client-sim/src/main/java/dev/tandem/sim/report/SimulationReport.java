package dev.tandem.sim.report;

import dev.tandem.cli.Table;
import dev.tandem.sim.output.OutputFolder;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The results of a simulation, for the terminal and as files. */
public sealed interface SimulationReport permits ScenarioReport, HorizonReport, ReplayReport {
  /** The result, in a few lines. */
  String headline();

  /** The main figures, a row for each policy. */
  Table summary();

  /** The differences between the policies, as lines for the terminal. */
  Optional<String> differences();

  /** What else the terminal should say. */
  List<String> remarks();

  /**
   * Writes {@code results.json}, the CSV files, the plots and the page, and gives the page's path.
   */
  Path write(OutputFolder folder);

  /** Prints the results, and writes the files. The answer comes last, where it stays in view. */
  default void publish(OutputFolder folder, PrintWriter out) {
    out.printf("%n%s%s%n", summary(), differences().orElse(""));
    remarks().forEach(out::println);
    out.printf("%s%s%n", remarks().isEmpty() ? "" : System.lineSeparator(), headline()).flush();
    out.printf("%nReport: %s%n", write(folder)).flush();
  }
}
