package dev.tandem.sim.report;

import dev.tandem.cli.Table;
import dev.tandem.files.Numerals;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.plan.Advice;
import dev.tandem.sim.plan.Outlook;
import dev.tandem.sim.plan.Planner;
import dev.tandem.sim.plan.Rota;
import dev.tandem.sim.plan.WeekPlan;
import dev.tandem.sim.setup.Luck;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.Plan;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * The plan for a log.
 *
 * @param outlooks one for each {@link Luck}, in order
 */
public record PlanReport(Preamble preamble, List<Outlook> outlooks) {
  private static final String ASSUMED =
      "Bot success rates and costs are assumptions from the bots file.";

  /** Prints the plan for the average load, and for the week if there is one. */
  public void print(PrintWriter out) {
    Advice advice = advice();
    Optional<RotaReport> week = week();
    if (week.isPresent()) {
      out.printf("%n%s%n", week.get().table());
      recommendation(week.get().findings()).forEach(out::println);
      week.get().remarks().forEach(out::println);
    }
    out.println();
    if (preamble.model().advises()) {
      out.print(week.isPresent() ? "For the average load alone:" + System.lineSeparator() : "");
      advice.findings().forEach(out::println);
      if (advice.plan().getFeasible()) {
        out.printf("%n%s", advice.table());
      }
    } else {
      out.println(advice.leastStaff());
    }
    out.printf("%n%s%n", sensitivity());
    (week.isPresent() ? List.of(ASSUMED) : caveats()).forEach(out::println);
  }

  /** The fields of the contract's {@code Plan}, and then what only a log can add. */
  public DataRecord data() {
    DataRecord json = advice().data().with("notes", caveats());
    preamble.addTo(json).with("warnings", preamble.warnings());
    week().ifPresent(week -> json.with("week", week.data()));
    return json.with(
        "sensitivity",
        outlooks.stream()
            .map(
                outlook ->
                    new DataRecord()
                        .with("success_factor", outlook.luck().factor())
                        .with("least_agents", outlook.average().getLeastAgents())
                        .with(
                            "spend_per_task",
                            outlook.average().getFeasible()
                                ? outlook.average().getSpendPerTask()
                                : Double.NaN)
                        .with(
                            "week",
                            outlook
                                .week()
                                .map(week -> new RotaReport(week, preamble.workload()).data()))));
  }

  /**
   * Writes the week's files and gives the page's path.
   *
   * @param replay the command that replays a shifts file, given its path and some policies
   */
  public Path write(OutputFolder folder, BiFunction<Path, List<String>, String> replay) {
    RotaReport week = week().orElseThrow();
    Workload workload = preamble.workload();
    folder.results(data());
    new GoLiveFile(
            workload.withOverhead(preamble.model().overhead().total()),
            week.plan().target(),
            Map.of(),
            Optional.empty(),
            false,
            Optional.empty(),
            Optional.empty(),
            1)
        .write(folder);
    Advice advice = advice();
    DataRecord page = preamble.page("Plan for ");
    week.write(folder, page, replay);
    return folder.report(
        "plan",
        page.with("headline", String.join(" ", recommendation(week.findings())))
            .with("warnings", workload.notes())
            .with("sensitivity", sensitivity())
            .with(
                "findings",
                preamble.model().advises() ? advice.findings() : List.of(advice.leastStaff()))
            .with(
                "plan",
                preamble.model().advises() && advice.plan().getSpendPerTask() > 0
                    ? advice.table()
                    : "")
            .with("assumptions", ReplayReport.assumptions(workload)));
  }

  private List<String> recommendation(List<String> findings) {
    return preamble.model().advises() ? findings : List.of();
  }

  private List<String> caveats() {
    return Stream.concat(advice().caveats().stream(), Stream.of(ASSUMED)).toList();
  }

  private Outlook assumed() {
    return outlooks.stream()
        .filter(outlook -> outlook.luck() == Luck.ASSUMED)
        .findAny()
        .orElseThrow();
  }

  private Advice advice() {
    return new Advice(assumed().average(), Advice.Period.HOUR);
  }

  private Optional<RotaReport> week() {
    return assumed().week().map(week -> new RotaReport(week, preamble.workload()));
  }

  private Table sensitivity() {
    List<DataRecord> rows = new ArrayList<>();
    for (Outlook outlook : outlooks) {
      Plan average = outlook.average();
      DataRecord row = new DataRecord().with("If the bots succeed", outlook.luck().toString());
      if (outlook.week().isEmpty()) {
        row.with("Least staff", Planner.wholeAgents(average.getLeastAgents()))
            .with(
                "Spend an hour with " + Numerals.count(average.getAgents(), "agent"),
                average.getFeasible()
                    ? Numerals.number(average.getSpendPerTask() * average.getTasksPerHour())
                    : "cannot cope");
      } else {
        WeekPlan week = outlook.week().get();
        Rota rota = week.cheapest().orElse(week.withBots());
        row.with(
                week.wage().isPresent() ? "Agent hours at the cheapest" : "Fewest agent hours",
                Numerals.fixed(rota.agentHours(), 1))
            .with("Bots", Numerals.fixed(rota.spend(), 2));
        week.wage()
            .ifPresent(
                wage ->
                    row.with("Total", Numerals.fixed(rota.cost(wage), 2))
                        .with(
                            "Saved",
                            Numerals.fixed(week.withoutBots().cost(wage) - rota.cost(wage), 2)));
      }
      rows.add(row);
    }
    return DataRecord.table(rows);
  }
}
