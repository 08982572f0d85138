package dev.tandem.sim.report;

import com.google.common.collect.Lists;
import com.google.common.primitives.ImmutableIntArray;
import dev.tandem.cli.Table;
import dev.tandem.files.Numerals;
import dev.tandem.logs.log.HalfHours;
import dev.tandem.sim.output.Chart;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.LineChart;
import dev.tandem.sim.output.LineChart.Point;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.output.WeekChart;
import dev.tandem.sim.plan.Rota;
import dev.tandem.sim.plan.WeekPlan;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.setup.Prices;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A week's rotas as tables, pictures and shifts files. */
record RotaReport(WeekPlan plan, Workload workload, Prices prices) {
  /** A peak of this many times the usual staff needs explaining. */
  private static final int STEEP = 4;

  /** First come, first served, as a plan with no bots assumes. */
  static final PolicyVariant NO_BOTS = PolicyVariant.expand("fixed-share:share=0").get(0);

  /**
   * A rota as the user meets it.
   *
   * @param key in the JSON and CSV files
   */
  record Named(String title, String key, Rota rota) {
    /** Of its shifts, and of its picture. */
    String file() {
      return "shifts-" + key.replace('_', '-');
    }
  }

  /** The policy to run a rota with. */
  PolicyVariant policy(Rota rota) {
    return rota.equals(plan.withoutBots())
        ? NO_BOTS
        : rota.policy().orElse(PolicyVariant.expand("shadow-price").get(0));
  }

  Optional<Named> recommended() {
    return plan.recommended()
        .flatMap(
            rota ->
                Lists.reverse(named()).stream().filter(it -> it.rota().equals(rota)).findFirst());
  }

  List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    if (plan.withBots().policy().isPresent()) {
      remarks.add(
          "A row with bots is a replay of its shifts, under the least margin that met the goal on this same log.");
    }
    int[] staffed =
        plan.withoutBots().agents().stream().filter(agents -> agents > 0).sorted().toArray();
    if (workload.open().isDeclared()
        && workload.open().callsOutside() > 0
        && plan.withoutBots().mostAgents() > STEEP * staffed[staffed.length / 2]) {
      remarks.add(
          "The peak is the backlog from the closed hours. A longer target would spread it over the day.");
    }
    return remarks;
  }

  /** Today's desk, as far as it is known, and then the rotas. */
  Table table(Regime today, double todaysHangUps) {
    List<DataRecord> rows = new ArrayList<>();
    if (today.staff().isPresent() || !today.results().get(0).isNaN()) {
      rows.add(row("Today", today, todaysHangUps));
    }
    for (Named named : distinct()) {
      rows.add(row(named.title(), Regime.of("", named.rota()), named.rota().hangUps()));
    }
    return DataRecord.table(rows);
  }

  private DataRecord row(String title, Regime regime, double hangUps) {
    Target target = plan.target();
    double result = regime.results().get(0);
    DataRecord row =
        new DataRecord()
            .with("Staffing", title)
            .with("Goal", Double.isNaN(result) ? "-" : target.isMetBy(result) ? "met" : "missed")
            .with(target.measure(), target.describe(result))
            .with("Agent hours", Numerals.rough(regime.hours()))
            .with("At the peak", regime.staff().map(staff -> "" + staff.most()).orElse("-"))
            .with("Bots", prices.total(regime.spend()));
    plan.wage()
        .ifPresent(
            wage ->
                row.with("Wages", prices.total(regime.hours() * wage))
                    .with("Total", prices.total(regime.hours() * wage + regime.spend())));
    return plan.withoutBots().hangUps() + plan.withBots().hangUps() > 0
        ? row.with("Hung up", Numerals.roughPercent(hangUps))
        : row;
  }

  /** Scripts rely on these names. */
  DataRecord data() {
    DataRecord json = new DataRecord();
    named().forEach(named -> json.with(named.key(), figures(named.rota())));
    return json;
  }

  /**
   * Writes the pictures and the CSV files, and adds their part to the page.
   *
   * @param replay the command that replays a shifts file under a policy
   */
  void write(
      OutputFolder folder, DataRecord page, Regime today, BiFunction<Path, String, String> replay) {
    ImmutableIntArray scale =
        ImmutableIntArray.copyOf(
            IntStream.range(0, HalfHours.A_WEEK)
                .map(
                    half ->
                        named().stream()
                            .mapToInt(named -> named.rota().agents().get(half))
                            .max()
                            .orElseThrow()));
    Map<Rota, DataRecord> shown = new LinkedHashMap<>();
    for (Named named : named()) {
      Rota rota = named.rota();
      Path shifts =
          folder.csv(
              named.file(),
              HalfHours.spans(rota.agents().toArray()).stream().map(RotaReport::shift));
      shown.put(
          rota,
          new DataRecord()
              .with(
                  "chart",
                  folder.plot(named.file(), new WeekChart(named.title(), rota.agents(), scale)))
              .with("file", shifts.getFileName())
              .with("replay", replay.apply(shifts, policy(rota).spec())));
    }
    folder.csv(
        "half-hours",
        IntStream.range(0, HalfHours.A_WEEK)
            .filter(half -> scale.get(half) > 0)
            .mapToObj(this::halfHour));
    page.with("remarks", remarks())
        .with("rotas", Lists.reverse(List.copyOf(shown.values())).stream())
        .with("costs", "");
    if (plan.wage().isPresent()) {
      folder.csv("costs", plan.choices().stream().map(this::figures));
      page.with("costs", folder.plot("costs", costs(plan.wage().getAsDouble(), today)));
    } else {
      Stream.of("shifts-cheapest.csv", "shifts-cheapest.svg", "costs.csv", "costs.svg")
          .forEach(folder::setAside);
    }
  }

  private Chart costs(double wage, Regime today) {
    String unit = prices.currency().isEmpty() ? "" : ", in " + prices.currency();
    LineChart chart =
        new LineChart(
                "What each staffing that meets the goal costs",
                "Agent hours " + workload.period(),
                "Cost " + workload.period() + unit)
            .acrossItsPoints();
    chart.line("total", 0, curve(rota -> rota.cost(wage)));
    chart.line("wages", 1, curve(rota -> rota.agentHours() * wage));
    chart.line("bots", 2, curve(Rota::spend));
    plan.cheapest()
        .filter(plan::meets)
        .ifPresent(
            rota -> chart.callOut(new Point(rota.agentHours(), rota.cost(wage), 0, "Cheapest")));
    chart.callOut(new Point(today.hours(), today.hours() * wage + today.spend(), 0, "Today"));
    return chart;
  }

  private List<Point> curve(ToDoubleFunction<Rota> cost) {
    return plan.choices().stream()
        .filter(plan::meets)
        .map(
            rota ->
                new Point(
                    rota.agentHours(),
                    cost.applyAsDouble(rota),
                    0,
                    Numerals.rough(rota.agentHours())
                        + " hours: "
                        + prices.total(cost.applyAsDouble(rota))))
        .toList();
  }

  DataRecord figures(Rota rota) {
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
        .with("meets_target", plan.meets(rota))
        .with("policy", rota.policy().map(PolicyVariant::spec));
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
    List<Named> named = new ArrayList<>();
    named.add(new Named("People alone", "without_bots", plan.withoutBots()));
    named.add(new Named("Fewest people", "with_bots", plan.withBots()));
    plan.cheapest().ifPresent(rota -> named.add(new Named("Cheapest", "cheapest", rota)));
    return named.stream()
        .map(it -> new Named(titles(named, it.rota()), it.key(), it.rota()))
        .toList();
  }

  /** One rota may be two of them, such as "Fewest people, cheapest". */
  private static String titles(List<Named> all, Rota rota) {
    String titles =
        all.stream()
            .filter(named -> named.rota().equals(rota))
            .map(Named::title)
            .collect(Collectors.joining(", "));
    return titles.charAt(0) + titles.substring(1).toLowerCase(Locale.ROOT);
  }

  private Collection<Named> distinct() {
    Map<Rota, Named> byRota = new LinkedHashMap<>();
    named().forEach(named -> byRota.put(named.rota(), named));
    return byRota.values();
  }
}
