package dev.tandem.sim.report;

import com.google.common.primitives.ImmutableIntArray;
import dev.tandem.cli.Table;
import dev.tandem.files.Numerals;
import dev.tandem.logs.log.HalfHours;
import dev.tandem.sim.output.Chart;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.LineChart;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.output.WeekChart;
import dev.tandem.sim.plan.Rota;
import dev.tandem.sim.plan.WeekPlan;
import dev.tandem.sim.workload.Workload;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A week's plan in words, tables, pictures and shifts files. */
record RotaReport(WeekPlan plan, Workload workload) {
  /** A peak of this many times the usual staff needs explaining. */
  private static final int STEEP = 4;

  private static final List<String> USING_BOTS = List.of("shadow-price", "always-bot");

  /**
   * A rota as the user meets it.
   *
   * @param key in the JSON and CSV files
   * @param file of its shifts, and of its picture
   * @param policies to replay it with
   */
  private record Named(String title, String key, String file, List<String> policies, Rota rota) {}

  List<String> findings() {
    Rota without = plan.withoutBots();
    Rota with = plan.withBots();
    List<String> findings = new ArrayList<>();
    findings.add(
        "To %s takes %s with no bots, and up to %s at once."
            .formatted(
                plan.target().aim(),
                hours(without) + period(),
                Numerals.count(without.mostAgents(), "agent")));
    double saved = without.agentHours() - with.agentHours();
    findings.add(
        saved <= 0
            ? "The bots would save no staff."
            : "The bots can bring that down to %s for a spend of %s, which is %s for each hour saved."
                .formatted(
                    hours(with),
                    Numerals.number(with.spend()),
                    Numerals.number(with.spend() / saved)));
    plan.cheapest()
        .ifPresent(cheapest -> findings.add(cheapest(cheapest, plan.wage().orElseThrow())));
    return findings;
  }

  List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    remarks.add(
        "These are people at work, so add for holidays, sickness and training. The results are those of the log that the plan was made from; another week will differ.");
    int[] staffed =
        plan.withoutBots().agents().stream().filter(agents -> agents > 0).sorted().toArray();
    if (workload.open().isDeclared()
        && workload.open().callsOutside() > 0
        && plan.withoutBots().mostAgents() > STEEP * staffed[staffed.length / 2]) {
      remarks.add(
          "The peak is the backlog from the closed hours. A longer target would spread it over the day.");
    }
    if (!workload.open().isWhole()) {
      remarks.add(0, "The log covers less than a week, and nobody is planned for the rest of it.");
    }
    if (plan.withBots().spend() > 0) {
      remarks.add(
          "The spend is that of sending the bots fixed shares of the calls. A policy that watches the queue may need less; a replay of the shifts shows how much.");
    }
    named().stream()
        .filter(named -> !plan.meets(named.rota()))
        .forEach(
            named ->
                remarks.add(
                    "%s: no staffing was found that meets the target on this log."
                        .formatted(named.title())));
    return remarks;
  }

  Table table() {
    List<DataRecord> rows = new ArrayList<>();
    for (Named named : named()) {
      Rota rota = named.rota();
      DataRecord row =
          new DataRecord()
              .with("Staffing", named.title())
              .with("Agent hours", Numerals.fixed(rota.agentHours(), 1))
              .with("Most at once", rota.mostAgents())
              .with("Bots", Numerals.fixed(rota.spend(), 2));
      plan.wage()
          .ifPresent(
              wage ->
                  row.with("Wages", Numerals.fixed(rota.agentHours() * wage, 2))
                      .with("Total", Numerals.fixed(rota.cost(wage), 2)));
      row.with(
          plan.target().share().isPresent()
              ? "Within " + Numerals.seconds(plan.target().time())
              : "Mean wait",
          plan.target().describe(rota.result()));
      rows.add(
          plan.withoutBots().hangUps() + plan.withBots().hangUps() > 0
              ? row.with("Hung up", Numerals.percent(rota.hangUps()))
              : row);
    }
    return DataRecord.table(rows);
  }

  /** Scripts rely on these names. */
  DataRecord data() {
    DataRecord json = new DataRecord();
    named().forEach(named -> json.with(named.key(), figures(named.rota())));
    return json;
  }

  /** Writes the pictures and the CSV files, and adds their part to the page. */
  void write(OutputFolder folder, DataRecord page, BiFunction<Path, List<String>, String> replay) {
    ImmutableIntArray scale =
        ImmutableIntArray.copyOf(
            IntStream.range(0, HalfHours.A_WEEK)
                .map(
                    half ->
                        named().stream()
                            .mapToInt(named -> named.rota().agents().get(half))
                            .max()
                            .orElseThrow()));
    List<DataRecord> rotas = new ArrayList<>();
    for (Named named : named()) {
      Path shifts =
          folder.csv(
              named.file(),
              HalfHours.spans(named.rota().agents().toArray()).stream().map(RotaReport::shift));
      rotas.add(
          new DataRecord()
              .with(
                  "chart",
                  folder.plot(
                      named.file(),
                      new WeekChart(
                          named.title() + ": agents in each half hour",
                          named.rota().agents(),
                          scale)))
              .with("file", shifts.getFileName())
              .with("replay", replay.apply(shifts, named.policies())));
    }
    folder.csv(
        "half-hours",
        IntStream.range(0, HalfHours.A_WEEK)
            .filter(half -> scale.get(half) > 0)
            .mapToObj(this::halfHour));
    page.with("summary", table())
        .with("remarks", remarks())
        .with("rotas", rotas.stream())
        .with("costs", "");
    if (plan.wage().isPresent()) {
      folder.csv("costs", plan.choices().stream().map(this::figures));
      page.with("costs", folder.plot("costs", costs(plan.wage().getAsDouble())));
    }
  }

  private String cheapest(Rota cheapest, double wage) {
    double without = plan.withoutBots().cost(wage);
    return cheapest.spend() == 0 && cheapest.cost(wage) >= without
        ? "At %s an hour, people alone are cheapest, at %s."
            .formatted(Numerals.number(wage), Numerals.number(without))
        : "At %s an hour, the cheapest is %s and %s on bots: %s in all, against %s with no bots."
            .formatted(
                Numerals.number(wage),
                hours(cheapest),
                Numerals.number(cheapest.spend()),
                Numerals.number(cheapest.cost(wage)),
                Numerals.number(without));
  }

  private Chart costs(double wage) {
    LineChart chart =
        new LineChart(
                "Wages and bots against staffing", "Agent hours" + period(), "Cost" + period())
            .acrossItsPoints();
    chart.line("total", 0, curve(rota -> rota.cost(wage)));
    chart.line("wages", 1, curve(rota -> rota.agentHours() * wage));
    chart.line("bots", 2, curve(Rota::spend));
    Rota cheapest = plan.cheapest().orElseThrow();
    chart.reference(
        "cheapest: " + hours(cheapest),
        List.of(
            new LineChart.Point(cheapest.agentHours(), 0, 0),
            new LineChart.Point(cheapest.agentHours(), cheapest.cost(wage), 0)));
    return chart;
  }

  private List<LineChart.Point> curve(ToDoubleFunction<Rota> cost) {
    return plan.choices().stream()
        .map(
            rota ->
                new LineChart.Point(
                    rota.agentHours(),
                    cost.applyAsDouble(rota),
                    0,
                    hours(rota) + ": " + Numerals.number(cost.applyAsDouble(rota))))
        .toList();
  }

  private DataRecord figures(Rota rota) {
    boolean byLevel = plan.target().share().isPresent();
    return new DataRecord()
        .with("agent_hours", rota.agentHours())
        .with("most_agents", rota.mostAgents())
        .with("spend", rota.spend())
        .with("total_cost", rota.cost(plan.wage().orElse(Double.NaN)))
        .with(
            byLevel ? "answered_within_threshold" : "mean_wait_seconds",
            byLevel ? 1 - rota.result() : rota.result())
        .with("hung_up_share", rota.hangUps())
        .with("meets_target", plan.meets(rota));
  }

  private DataRecord halfHour(int half) {
    DataRecord row =
        new DataRecord()
            .with("day", HalfHours.day(half))
            .with("from", HalfHours.clock(half % HalfHours.A_DAY));
    for (Named named : named()) {
      row.with(named.key(), named.rota().agents().get(half))
          .with(named.key() + "_erlang", named.rota().byFormula().get(half));
    }
    return row;
  }

  private static DataRecord shift(HalfHours.Span span) {
    return new DataRecord()
        .with("days", span.days())
        .with("from", span.from())
        .with("to", span.to())
        .with("agents", span.value());
  }

  private List<Named> named() {
    return Stream.concat(
            Stream.of(
                new Named(
                    "No bots",
                    "without_bots",
                    "shifts-without-bots",
                    List.of("fixed-share:share=0"),
                    plan.withoutBots()),
                new Named(
                    "With bots", "with_bots", "shifts-with-bots", USING_BOTS, plan.withBots())),
            plan
                .cheapest()
                .map(rota -> new Named("Cheapest", "cheapest", "shifts-cheapest", USING_BOTS, rota))
                .stream())
        .toList();
  }

  /** A log that is shorter than a week is planned for only as far as it goes. */
  private String period() {
    return workload.open().isWhole() ? " a week" : " for the log's part of the week";
  }

  private static String hours(Rota rota) {
    return Numerals.count(rota.agentHours(), "agent hour");
  }
}
