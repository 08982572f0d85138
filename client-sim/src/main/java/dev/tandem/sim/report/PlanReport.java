package dev.tandem.sim.report;

import dev.tandem.files.Numerals;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.plan.Advice;
import dev.tandem.sim.plan.Outlook;
import dev.tandem.sim.plan.Planner;
import dev.tandem.sim.setup.Luck;
import dev.tandem.v1.Plan;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * The plan for a log: for its average load, and for its week if there is a target.
 *
 * @param outlooks one for each {@link Luck}, in order
 */
public record PlanReport(Preamble preamble, List<Outlook> outlooks, Optional<WeekReport> week) {
  private static final String ASSUMED =
      "Bot success rates and costs are assumptions from the bots file.";

  /** The answer comes last, where it stays in view. */
  public void print(PrintWriter out) {
    week.ifPresentOrElse(it -> printWeek(it, out), () -> printAverage(out));
  }

  /** The fields of the contract's {@code Plan}, and then what only a log can add. */
  public DataRecord data() {
    DataRecord json = advice().data().with("notes", caveats());
    preamble.addTo(json).with("warnings", preamble.warnings());
    week.ifPresent(it -> it.addTo(json));
    return json.with("sensitivity", outlooks.stream().map(this::data));
  }

  /**
   * Writes the week's files and gives the page's path.
   *
   * @param replay the command that replays a shifts file under a policy
   */
  public Path write(OutputFolder folder, BiFunction<Path, String, String> replay) {
    WeekReport it = week.orElseThrow();
    folder.results(data());
    DataRecord page =
        it.answer().addTo(preamble.page("Plan for ", it.today(), advice(), List.of()));
    GoLiveFile.publish(it.goLive(), folder, page);
    it.rotas().write(folder, page, it.now(), replay);
    return folder.report(
        "plan",
        page.with("summary", it.table()).with("sensitivity", it.sensitivity(outlooks).section()));
  }

  private void printWeek(WeekReport it, PrintWriter out) {
    out.printf("%n%s", it.table());
    it.rotas().remarks().forEach(out::println);
    out.println(it.sensitivity(outlooks).text());
    it.goLive().ifPresent(file -> file.averagedCosts().forEach(note -> out.printf("%s%n%n", note)));
    out.println(it.answer().text());
  }

  private void printAverage(PrintWriter out) {
    Advice advice = advice();
    out.println();
    if (preamble.model().advises()) {
      advice.findings().forEach(out::println);
      if (advice.plan().getFeasible()) {
        out.printf("%n%s", advice.table());
      }
    } else {
      out.println(advice.leastStaff());
    }
    out.printf("%n%s%n", DataRecord.table(outlooks.stream().map(this::row).toList()));
    caveats().forEach(out::println);
  }

  private DataRecord row(Outlook outlook) {
    Plan average = outlook.average();
    return new DataRecord()
        .with("If the bots succeed", outlook.luck().toString())
        .with("Least staff", Planner.wholeAgents(average.getLeastAgents()))
        .with(
            "Spend an hour with " + Numerals.count(average.getAgents(), "agent"),
            average.getFeasible()
                ? preamble.prices().price(average.getSpendPerTask() * average.getTasksPerHour())
                : "cannot cope");
  }

  private DataRecord data(Outlook outlook) {
    Plan average = outlook.average();
    return new DataRecord()
        .with("success_factor", outlook.luck().factor())
        .with("least_agents", average.getLeastAgents())
        .with("spend_per_task", average.getFeasible() ? average.getSpendPerTask() : Double.NaN)
        .with(
            "week",
            outlook
                .week()
                .map(it -> new RotaReport(it, preamble.workload(), preamble.prices()).data()))
        .with(
            "recommended",
            week.flatMap(
                it ->
                    Optional.ofNullable(it.byLuck().get(outlook.luck())).map(it.rotas()::figures)));
  }

  private List<String> caveats() {
    return Stream.concat(advice().caveats().stream(), Stream.of(ASSUMED)).toList();
  }

  private Advice advice() {
    return new Advice(Outlook.assumed(outlooks).average(), Advice.Period.HOUR, preamble.prices());
  }
}
