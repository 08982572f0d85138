package dev.tandem.sim.report;

import dev.tandem.api.benchmark.Instance;
import dev.tandem.cli.Table;
import dev.tandem.sim.log.CallLog;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.output.Page;
import dev.tandem.sim.output.Words;
import dev.tandem.sim.plan.Advice;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.Indicator;
import dev.tandem.sim.replay.Performance;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.Tally;
import dev.tandem.v1.Plan;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What each policy would have done with a log. */
public record ReplayReport(Replay replay, Plan plan) implements Report {
  private static final String ASSUMED =
      "Bot success rates and costs are assumptions from the bots file; the log does not measure them.";

  @Override
  public String headline() {
    return verdict().sentence();
  }

  @Override
  public Table summary() {
    Table table = new Table(Stream.concat(headings("Policy"), Stream.of("Utilisation")).toList());
    for (Performance performance : replay.performances()) {
      table.add(
          Stream.concat(
                  cells(performance.spec(), performance.overall()),
                  Stream.of(Words.percent(performance.utilisation().mean())))
              .toArray());
    }
    return table;
  }

  @Override
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>(List.of(ASSUMED));
    for (Performance performance : replay.performances()) {
      double unserved = performance.overall().mean(Indicator.UNSERVED);
      if (unserved > 0) {
        remarks.add(
            "Under %s the last agent left with %s still waiting; the waits leave those out."
                .formatted(performance.spec(), Words.count(unserved, "call")));
      }
      if (performance.policyFaults().mean() > 0) {
        remarks.add(
            "%s failed %s times a run, and the desk decided in its place."
                .formatted(performance.spec(), Words.number(performance.policyFaults().mean())));
      }
    }
    return remarks;
  }

  @Override
  public Path write(OutputFolder folder) {
    List<String> warnings =
        Stream.concat(remarks().stream(), replay.workload().notes().stream()).toList();
    new ReplayData(replay, plan).write(folder, warnings);
    Performance choice = verdict().choice();
    ReplayCharts charts = new ReplayCharts(replay, choice);
    Page page = new Page("Replay of " + Path.of(replay.workload().log().name()).getFileName());
    page.lead(headline());
    page.paragraph(String.join(" ", setting()));
    page.cautions(warnings);

    page.heading("Spend and waiting");
    page.paragraph(
        "Lower and further left is better. Waits are time in the queue, over the calls that reached"
            + " an agent. Utilisation is the agents' time on calls as a share of their time on duty.");
    page.chart(folder.plot("frontier", charts.frontier()));
    page.table(summary());

    page.heading("By type");
    page.paragraph("Under " + choice.spec() + ":");
    page.table(byType(choice));
    replay.performances().stream()
        .filter(other -> !other.equals(choice))
        .forEach(other -> page.foldedTable(other.spec(), byType(other)));

    page.heading("Through the day");
    page.chart(folder.plot("wait-by-hour", charts.waitByHour()));
    page.chart(folder.plot("bots-by-hour", charts.botUseByHour()));
    page.foldedTable("Each hour under " + choice.spec(), byHour(choice));

    page.heading("How many people are needed");
    Advice advice = new Advice(plan, Advice.Period.HOUR);
    page.paragraph(String.join(" ", advice.findings()));
    if (plan.getSpendPerTask() > 0) {
      page.table(advice.table());
    }
    page.paragraph(String.join(" ", advice.caveats()));

    page.heading("What was assumed of the bots");
    page.paragraph(
        "A call that a bot fails to resolve is taken to need its whole handle time from an agent.");
    page.table(assumptions());
    return folder.report(page);
  }

  private Verdict verdict() {
    return Verdict.of(replay.performances(), replay.conditions());
  }

  private List<String> setting() {
    CallLog log = replay.workload().log();
    Conditions conditions = replay.conditions();
    List<String> facts = new ArrayList<>();
    facts.add(
        "%s from %s to %s, with their own arrival and handle times; %s of each policy (seed %s)."
            .formatted(
                Words.count(log.calls().size(), "call"),
                log.local(log.firstArrival()).toLocalDate(),
                log.local(log.lastArrival()).toLocalDate(),
                Words.count(replay.trials().runs(), "run"),
                replay.trials().seed()));
    log.recordedMeanWait()
        .ifPresent(
            wait ->
                facts.add("The log itself records a mean wait of " + Words.seconds(wait) + "."));
    facts.add(
        conditions.botTime().isZero()
            ? "Bots answer at once."
            : "A bot takes " + Words.seconds(conditions.botTime()) + ".");
    facts.add(
        conditions
            .patience()
            .map(
                mean ->
                    "Callers hang up after " + Words.seconds(mean) + " in the queue, on average.")
            .orElse("No caller hangs up."));
    conditions
        .maxWait()
        .ifPresent(
            limit ->
                facts.add("A call goes first once it has waited " + Words.seconds(limit) + "."));
    conditions
        .budget()
        .ifPresent(
            budget ->
                facts.add(
                    "Spend is capped at %s %s."
                        .formatted(
                            Words.number(budget.getLimit()),
                            budget.hasPeriod()
                                ? "every "
                                    + Words.count(
                                        budget.getPeriod().getSeconds()
                                            / (double) Duration.ofHours(1).toSeconds(),
                                        "hour")
                                : "in all")));
    return facts;
  }

  private Table byType(Performance performance) {
    return breakdown(
        "Type",
        replay.workload().types().stream().map(Instance.Type::name).toList(),
        performance.byType());
  }

  private Table byHour(Performance performance) {
    return breakdown(
        "Hour",
        Stream.iterate(0, hour -> hour + 1).limit(24).map(hour -> hour + ":00").toList(),
        performance.byHour());
  }

  private Table breakdown(String heading, List<String> names, List<Tally> tallies) {
    Table table = new Table(Stream.concat(headings(heading), Stream.of("Calls")).toList());
    for (int i = 0; i < names.size(); i++) {
      double calls = tallies.get(i).mean(Indicator.TASKS);
      if (calls > 0) {
        table.add(
            Stream.concat(cells(names.get(i), tallies.get(i)), Stream.of(Words.fixed(calls, 0)))
                .toArray());
      }
    }
    return table;
  }

  private Stream<String> headings(String first) {
    return Stream.concat(
        Stream.of(
            first,
            "Spend",
            "Mean wait",
            "95th pct.",
            "Within " + Words.seconds(replay.conditions().threshold()),
            "To a bot"),
        replay.conditions().patience().stream().map(unused -> "Hung up"));
  }

  private Stream<String> cells(String first, Tally tally) {
    return Stream.concat(
        Stream.of(
            first,
            Words.fixed(tally.mean(Indicator.SPEND), 2),
            Words.seconds(tally.mean(Indicator.MEAN_WAIT_SECONDS)),
            Words.seconds(tally.mean(Indicator.P95_WAIT_SECONDS)),
            Words.percent(tally.mean(Indicator.ANSWERED_WITHIN_THRESHOLD)),
            Words.percent(tally.mean(Indicator.SENT_TO_BOT_SHARE))),
        replay.conditions().patience().stream()
            .map(unused -> Words.percent(tally.mean(Indicator.HUNG_UP_SHARE))));
  }

  private Table assumptions() {
    Table table =
        new Table("Type", "Bot", "Assumed success", "Assumed cost", "Mean handle time in the log");
    for (Instance.Type type : replay.workload().types()) {
      for (Instance.Bot bot : type.bots()) {
        table.add(
            type.name(),
            bot.name(),
            Words.percent(bot.successRate()),
            Words.number(bot.cost()),
            Words.seconds(1 / type.serviceRate()));
      }
    }
    return table;
  }
}
