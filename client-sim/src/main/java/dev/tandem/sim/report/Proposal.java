package dev.tandem.sim.report;

import com.google.common.collect.Streams;
import dev.tandem.files.Numerals;
import dev.tandem.pages.Notice;
import dev.tandem.pages.Tile;
import dev.tandem.pages.Tone;
import dev.tandem.sim.calibration.Headcount;
import dev.tandem.sim.calibration.Today;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.replay.CallStats;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.setup.Prices;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a plan or a replay proposes, against the desk as it is today.
 *
 * @param goals by the name of their tile
 * @param baseline what the saving is measured against: today, or else what stands in for it
 */
record Proposal(
    Map<String, Target> goals,
    Regime proposed,
    Regime today,
    Regime baseline,
    Prices prices,
    String period) {
  static final Notice FRAGILE =
      new Notice(
          Tone.WARNING,
          "This leans on the bots.",
          "If they succeed a quarter less often than assumed, the goal is missed.");

  /** What every answer rests on. */
  static Notice assumed(Workload workload) {
    return new Notice(
        Tone.PLAIN,
        "",
        "This is a simulation of the log's own calls%s. Another week will differ, and hours are of people at work, before holidays and rostering."
            .formatted(workload.assumesOutcomes() ? ", with assumed rates for the bots" : ""));
  }

  /** Whether the desk already meets the goals, and the proposal would only cost more. */
  boolean isNeedless() {
    boolean dearer =
        Double.isNaN(moneySaved()) ? hoursSaved() < 0 && spendSaved() <= 0 : moneySaved() < 0;
    return dearer && baseline.equals(today) && meetsGoals(today);
  }

  /**
   * A banner for a proposal that meets its goals.
   *
   * @param action such as "Use overflow"
   */
  Notice verdict(Tone tone, String action, String detail) {
    return isNeedless()
        ? new Notice(
            Tone.WARNING,
            "Keep things as they are: today's desk meets the goal, for less.",
            "This is only the best alternative. " + detail)
        : new Notice(tone, action + gain() + ".", detail);
  }

  List<Tile> tiles() {
    List<Tile> tiles = new ArrayList<>(List.of(saving(), people()));
    goals.forEach((name, goal) -> tiles.add(service(name, goal, tiles.size() - 2)));
    tiles.add(
        new Tile(
            "Spend on bots",
            prices.total(proposed.spend()),
            period,
            "",
            Tone.PLAIN,
            today.spend() == 0
                ? "The log shows none."
                : "Today: " + prices.total(today.spend()) + "."));
    return tiles;
  }

  /** Scripts rely on these names. */
  DataRecord addTo(DataRecord json, Today measured) {
    CallStats calls = measured.result().overall();
    DataRecord now =
        new DataRecord()
            .with("agent_hours", today.hours())
            .with("most_agents", today.staff().map(Headcount::most))
            .with("spend", today.spend());
    Stream.of(
            ReplayMetric.MEAN_WAIT_SECONDS,
            ReplayMetric.ANSWERED_WITHIN_THRESHOLD,
            ReplayMetric.SERVICE_LEVEL)
        .forEach(metric -> now.with(metric, calls.mean(metric)));
    return json.with("today", now)
        .with(
            "saving",
            new DataRecord()
                .with("against", baseline.name())
                .with("agent_hours", hoursSaved())
                .with("money", moneySaved())
                .with("meets_goal", meetsGoals(proposed)));
  }

  double moneySaved() {
    double hours = hoursSaved();
    return spendSaved() + (hours == 0 ? 0 : hours * prices.wage().orElse(Double.NaN));
  }

  private double hoursSaved() {
    return baseline.hours() - proposed.hours();
  }

  private double spendSaved() {
    return baseline.spend() - proposed.spend();
  }

  private boolean meetsGoals(Regime regime) {
    return Streams.zip(goals.values().stream(), regime.results().stream(), Target::isMetBy)
        .allMatch(met -> met);
  }

  /** What is saved, in money if that can be told, and otherwise in hours. */
  private double saved() {
    return Double.isNaN(moneySaved()) ? hoursSaved() : moneySaved();
  }

  private String amount() {
    return Double.isNaN(moneySaved())
        ? Numerals.rough(Math.abs(hoursSaved())) + " agent hours"
        : prices.total(Math.abs(moneySaved()));
  }

  private String gain() {
    if (saved() > 0) {
      return ", and save %s %s against %s".formatted(amount(), period, baseline.name());
    }
    return saved() < 0
        ? ", for %s more %s than %s".formatted(amount(), period, baseline.name())
        : "";
  }

  private Tile saving() {
    if (Double.isNaN(saved())) {
      return new Tile(
          "Saved", "Not known", "", "", Tone.PLAIN, "The log does not show today's staff.");
    }
    boolean met = meetsGoals(proposed);
    String label = met ? "Saved" : "Saved, with the goal missed";
    return new Tile(
        saved() < 0 ? "Extra cost" : label,
        amount().replace("agent hours", "hours"),
        period + ", against " + baseline.name(),
        "",
        met && saved() > 0 ? Tone.GOOD : Tone.PLAIN,
        breakdown());
  }

  private String breakdown() {
    if (hoursSaved() == 0) {
      return baseline.equals(proposed) ? "" : "The staff are the same.";
    }
    String bots = change("Bots", spendSaved());
    return prices.wage().isPresent()
        ? change("Wages", moneySaved() - spendSaved()) + "\n" + bots
        : bots + "\nGive --agent-cost to have the total in money.";
  }

  private String change(String what, double saved) {
    return saved == 0
        ? what + " cost the same."
        : "%s cost %s %s."
            .formatted(what, prices.total(Math.abs(saved)), saved > 0 ? "less" : "more");
  }

  private Tile people() {
    Headcount staff = proposed.staff().orElseThrow();
    int more = today.staff().map(now -> staff.most() - now.most()).orElse(0);
    return new Tile(
        "People",
        Numerals.fixed(staff.most(), 0),
        "at the peak, for %s hours %s".formatted(Numerals.rough(staff.hours()), period),
        "",
        more > 0 ? Tone.WARNING : Tone.PLAIN,
        today
                .staff()
                .map(
                    now ->
                        "Today: %s, for %s hours."
                            .formatted(now.most(), Numerals.rough(now.hours())))
                .orElse("")
            + (more > 0 ? "\nThe peak needs %s more.".formatted(more) : ""));
  }

  private Tile service(String name, Target goal, int index) {
    double result = proposed.results().get(index);
    double now = today.results().get(index);
    return new Tile(
        name,
        goal.describe(result),
        (goal.isMetBy(result) ? "meets" : "misses") + " the goal of " + goal.figure(),
        "",
        goal.isMetBy(result) ? Tone.GOOD : Tone.BAD,
        Double.isNaN(now) ? "" : "Today: " + goal.describe(now) + ".");
  }
}
