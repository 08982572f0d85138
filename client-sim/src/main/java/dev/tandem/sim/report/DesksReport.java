package dev.tandem.sim.report;

import dev.tandem.cli.Table;
import dev.tandem.files.Numerals;
import dev.tandem.sim.desks.Hindsight;
import dev.tandem.sim.desks.OrdinaryDesk;
import dev.tandem.sim.desks.Outcome;
import dev.tandem.sim.desks.ProvingGround;
import dev.tandem.sim.desks.Score;
import dev.tandem.sim.desks.Tally;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.output.PairedDifference;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.setup.Target;
import java.io.PrintWriter;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How each policy did on the generated desks. Scripts rely on the names in its files. */
public record DesksReport(ProvingGround ground) {
  private static final String RULES =
      """
      A target is reachable if some threshold of overflow meets it. On target is within %s of it (of the late
      share, for a service level), or better with no spend. Of several goals, the one that is met least well counts.
      Spend is over that of a rule tuned in hindsight for the same result. Under %s of the bot's on every ticket counts
      as none, and both are raised to at least that much. Waits are in open time. Where hours are undeclared, only
      tickets that came while the desk was open are judged.
      """
          .formatted(Numerals.percent(Score.TOLERANCE), Numerals.percent(Hindsight.NO_SPEND));

  /** Prints the results, and writes {@code results.json} and {@code desks.csv}. */
  public void publish(OutputFolder folder, PrintWriter out) {
    out.printf("%n%s", desks());
    variants().forEach(variant -> out.printf("%n%s%n%s", spec(variant), scores(variant)));
    out.printf("%n%s%n", RULES);
    out.printf("Over the desks with a reachable target, with 95%% intervals:%n%s", summaries());
    if (others().findAny().isPresent()) {
      out.printf("%nEach policy against %s on the same desks:%n%s", spec(0), differences());
    }
    out.flush();
    folder.results(
        new DataRecord()
            .with("seed", ground.lineup().seed())
            .with("results", variants().map(this::summary))
            .with("differences", others().flatMap(this::differences))
            .with(
                "desks",
                ground.entries().stream()
                    .map(
                        entry ->
                            desk(entry)
                                .with(
                                    "results",
                                    variants()
                                        .map(
                                            variant -> score(new DataRecord(), entry, variant))))));
    folder.csv(
        "desks",
        ground.entries().stream()
            .flatMap(entry -> variants().map(variant -> score(desk(entry), entry, variant))));
    out.printf("%nResults: %s%n", folder).flush();
  }

  private Table desks() {
    Table table =
        new Table("Desk", "Channel", "Agents", "Tickets a day", "Days", "Goals", "Traits");
    for (ProvingGround.Entry entry : ground.entries()) {
      OrdinaryDesk.Profile desk = entry.desk().profile();
      table.add(
          desk.number(),
          desk.channel(),
          desk.agents(),
          desk.ticketsPerDay(),
          desk.days(),
          goals(entry.desk()),
          desk.traits());
    }
    return table;
  }

  private Table scores(int variant) {
    Table table =
        new Table(
            "Desk",
            "Target",
            "Result",
            "On target",
            "99th pct.",
            "To a bot",
            "Hung up",
            "Over overflow",
            "Over fixed-bar");
    for (ProvingGround.Entry entry : ground.entries()) {
      Score score = entry.score(variant);
      Outcome outcome = score.outcome();
      Target target = outcome.hardest();
      String onTarget = score.onTarget() ? "yes" : "no";
      table.add(
          entry.desk().profile().number(),
          target,
          target.describe(outcome.result()),
          score.reachable() ? onTarget : "out of reach",
          Numerals.seconds(outcome.p99Wait()),
          Numerals.percent(outcome.botShare()),
          Numerals.percent(outcome.hungUpShare()),
          Numerals.fixed(score.overflow().ratio(), 2),
          Numerals.fixed(score.fixedBar().ratio(), 2));
    }
    return table;
  }

  private Table summaries() {
    Table table = new Table("Policy", "On target", "Spend over overflow", "Spend over fixed-bar");
    variants()
        .forEach(
            variant -> {
              Tally tally = ground.tally(variant);
              table.add(
                  label(variant),
                  tally.onTarget() + " of " + tally.scores().size(),
                  tally.against(Score::overflow).describe(3),
                  tally.against(Score::fixedBar).describe(3));
            });
    return table;
  }

  private Table differences() {
    Table table = new Table("Policy", "Points on target", "Spend ratio");
    others()
        .forEach(
            variant ->
                table.add(
                    label(variant),
                    ground.tally(variant).onTargetOver(ground.tally(0)).describe(1),
                    ground.tally(variant).spendOver(ground.tally(0)).describe(3)));
    return table;
  }

  private Stream<DataRecord> differences(int variant) {
    Tally tally = ground.tally(variant);
    return Stream.of(
        difference(variant, "on_target_points", tally.onTargetOver(ground.tally(0))),
        difference(variant, "spend_ratio", tally.spendOver(ground.tally(0))));
  }

  private DataRecord difference(int variant, String metric, PairedDifference difference) {
    return difference.addTo(
        new DataRecord()
            .with("policy", spec(variant))
            .with("against", spec(0))
            .with("metric", metric),
        "difference");
  }

  private DataRecord summary(int variant) {
    Tally tally = ground.tally(variant);
    DataRecord summary =
        new DataRecord()
            .with("policy", spec(variant))
            .with("reachable", tally.scores().size())
            .with("on_target", tally.onTarget())
            .with("spend_ratio", tally.against(Score::overflow).mean());
    return tally.against(Score::fixedBar).addTo(summary, "fixed_bar_ratio");
  }

  /** Where a policy failed, the desk decided in its place, so the figures are not all its own. */
  private String label(int variant) {
    long faults = ground.faults(variant);
    return spec(variant)
        + (faults == 0 ? "" : " (had " + Numerals.count((double) faults, "fault") + ")");
  }

  private static String goals(OrdinaryDesk desk) {
    StringJoiner goals = new StringJoiner("; ").add(desk.target().toString());
    desk.conditions().typeGoals().forEach((type, goal) -> goals.add(type + " " + goal));
    return goals.toString();
  }

  private static DataRecord desk(ProvingGround.Entry entry) {
    OrdinaryDesk.Profile desk = entry.desk().profile();
    Target target = entry.desk().target();
    return new DataRecord()
        .with("desk", desk.number())
        .with("channel", desk.channel())
        .with("agents", desk.agents())
        .with("tasks_per_day", desk.ticketsPerDay())
        .with("days", desk.days())
        .with("tasks", entry.desk().tickets())
        .with("traits", desk.traits())
        .with("target_seconds", target.time().toSeconds())
        .with("target_share", target.share().orElse(Double.NaN))
        .with("reachable", entry.overflow().reachable())
        .with("always_bot_spend", entry.overflow().mostSpend());
  }

  private DataRecord score(DataRecord row, ProvingGround.Entry entry, int variant) {
    Score score = entry.score(variant);
    Outcome outcome = score.outcome();
    return row.with("policy", spec(variant))
        .with("on_target", score.onTarget())
        .with("spend_ratio", score.overflow().ratio())
        .with(ReplayMetric.SPEND, outcome.spend())
        .with("overflow_spend", score.overflow().spend())
        .with(ReplayMetric.MEAN_WAIT_SECONDS, outcome.meanWait())
        .with(ReplayMetric.SERVICE_LEVEL, outcome.serviceLevel())
        .with(ReplayMetric.P99_WAIT_SECONDS, outcome.p99Wait())
        .with(ReplayMetric.SENT_TO_BOT_SHARE, outcome.botShare())
        .with(ReplayMetric.HUNG_UP_SHARE, outcome.hungUpShare())
        .with("policy_faults", outcome.policyFaults())
        .with("goals", goals(entry.desk()))
        .with("result_over_target", outcome.strain())
        .with("fixed_bar_spend", score.fixedBar().spend())
        .with("fixed_bar_ratio", score.fixedBar().ratio());
  }

  private Stream<Integer> variants() {
    return IntStream.range(0, ground.lineup().variants().size()).boxed();
  }

  private Stream<Integer> others() {
    return variants().skip(1);
  }

  private String spec(int variant) {
    return ground.lineup().variants().get(variant).spec();
  }
}
