package dev.tandem.sim.report;

import com.google.common.collect.Streams;
import com.google.protobuf.util.Durations;
import dev.tandem.cli.Table;
import dev.tandem.files.Numerals;
import dev.tandem.pages.Notice;
import dev.tandem.pages.Tone;
import dev.tandem.sim.calibration.Headcount;
import dev.tandem.sim.calibration.Today;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.plan.Advice;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.replay.ReplayResult;
import dev.tandem.sim.setup.Luck;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.setup.Target;
import dev.tandem.v1.Budget;
import dev.tandem.v1.Plan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What each policy would have done with a log.
 *
 * @param staff those of the replay
 * @param byLuck the same with other bots, or nothing
 */
public record ReplayReport(
    Preamble preamble,
    Replay replay,
    Headcount staff,
    Today today,
    Map<Luck, Replay> byLuck,
    Plan plan)
    implements SimulationReport {
  @Override
  public String headline() {
    return preamble.model().advises()
        ? answer().text()
        : "No policy is recommended, since the model does not match the log.";
  }

  @Override
  public Table summary() {
    return tables().summary(today);
  }

  @Override
  public Optional<String> differences() {
    return Stream.of(
            goals().map(Captioned::text),
            verdict().ranking().comparison().text(),
            SpendRatio.table(replay).map(Captioned::text),
            new ReplayBots(replay).table().map(Captioned::text),
            tables().sensitivity(byLuck).map(Captioned::text))
        .flatMap(Optional::stream)
        .reduce(String::concat);
  }

  @Override
  public List<String> remarks() {
    return Stream.concat(
            new ReplayBots(replay).cautions().stream(),
            goLive().stream().flatMap(file -> file.averagedCosts().stream()))
        .toList();
  }

  @Override
  public Path write(OutputFolder folder) {
    List<String> cautions = new ReplayBots(replay).cautions();
    new ReplayData(this)
        .write(
            folder,
            Streams.concat(preamble.warnings().stream(), cautions.stream(), mishaps().stream())
                .toList());
    Verdict verdict = verdict();
    ReplayResult choice = verdict.choice();
    ReplayTables tables = tables();
    ReplayCharts charts = new ReplayCharts(verdict);
    Advice advice = new Advice(plan, Advice.Period.HOUR, preamble.prices());
    DataRecord page = answer().addTo(preamble.page("Replay of ", today, advice, cautions));
    GoLiveFile.publish(goLive(), folder, page);
    addConditions(page);
    page.with("sensitivity", tables.sensitivity(byLuck).map(Captioned::section));
    page.with(
        "frontier",
        folder.plot(
            "frontier", charts.frontier(today, preamble.model().advises(), preamble.prices())));
    page.with("summary", summary());
    page.with(
        "compares",
        replay.results().size() > 1
            && (replay.lineup().runs() > 1 || !SpendRatio.all(replay).isEmpty()));
    page.with("differences", verdict.ranking().comparison().section());
    page.with("goals", goals().map(Captioned::section));
    page.with("ratios", SpendRatio.table(replay).map(Captioned::section));
    page.with("bots", new ReplayBots(replay).table().map(Captioned::section));
    page.with("choice", choice.spec());
    page.with("byType", tables.byType(choice));
    page.with(
        "others",
        replay.results().stream()
            .filter(other -> !other.equals(choice))
            .map(other -> Map.of("policy", other.spec(), "byType", tables.byType(other))));
    page.with("waitByHour", folder.plot("wait-by-hour", charts.waitByHour()));
    page.with("botsByHour", folder.plot("bots-by-hour", charts.botUseByHour()));
    page.with("byHour", tables.byHour(choice));
    return folder.report("replay", page);
  }

  Proposal proposal() {
    return verdict().proposal(staff, today, preamble.prices());
  }

  private Answer answer() {
    Verdict verdict = verdict();
    Proposal proposal = proposal();
    List<Notice> notices = new ArrayList<>();
    mishaps().forEach(mishap -> notices.add(new Notice(Tone.WARNING, "", mishap)));
    Replay worse = byLuck.get(Luck.WORSE);
    if (worse != null && verdict.ranking().leaderMeetsGoals() && !tables().holdsIn(worse)) {
      notices.add(Proposal.FRAGILE);
    }
    verdict.nearMiss().ifPresent(notices::add);
    notices.add(Proposal.assumed(replay.workload()));
    return preamble.answer(verdict.banner(proposal), proposal.tiles(), notices);
  }

  /** What went wrong in the runs themselves. */
  private List<String> mishaps() {
    List<String> mishaps = new ArrayList<>();
    for (ReplayResult result : replay.results()) {
      double unserved = result.overall().mean(ReplayMetric.UNSERVED);
      if (unserved > 0) {
        mishaps.add(
            "Under %s the last agent left with %s still waiting; the waits leave those out."
                .formatted(result.spec(), Numerals.count(unserved, "call")));
      }
      if (result.policyFaults().mean() > 0) {
        mishaps.add(
            "%s failed %s times a run, and the desk decided in its place, so it is not ranked."
                .formatted(result.spec(), Numerals.number(result.policyFaults().mean())));
      }
    }
    return mishaps;
  }

  private Verdict verdict() {
    return Verdict.of(replay);
  }

  private ReplayTables tables() {
    return new ReplayTables(verdict(), preamble.prices());
  }

  private Optional<Captioned> goals() {
    SpendRanking ranking = verdict().ranking();
    return ranking.goals().table(ranking.comparison().policies());
  }

  private Optional<GoLiveFile> goLive() {
    Verdict verdict = verdict();
    if (!preamble.model().advises() || !verdict.ranking().leaderMeetsGoals()) {
      return Optional.empty();
    }
    Conditions conditions = replay.conditions();
    PolicyVariant choice = verdict.choice().variant();
    return Optional.of(
        new GoLiveFile(
            replay.workload().withOverhead(conditions.staffing().overhead().total()),
            choice
                .targetWait()
                .map(wait -> new Target(wait, OptionalDouble.empty()))
                .or(conditions::target)
                .orElse(new Target(conditions.threshold(), Target.USUAL.share())),
            conditions.typeGoals(),
            choice.tunedFor(replay.workload().log().calls().size()),
            verdict.ranking().recommended().isPresent(),
            conditions.maxWait(),
            conditions.budget(),
            conditions.maxBotAttempts()));
  }

  private void addConditions(DataRecord page) {
    Conditions conditions = replay.conditions();
    page.with("staff", conditions.staffing().description());
    page.with("runs", Numerals.count(replay.lineup().runs(), "run"));
    page.with("seed", replay.lineup().seed());
    page.with(
        "botTime",
        conditions.bots().attempt().isZero() ? "" : Numerals.seconds(conditions.bots().attempt()));
    page.with("patience", conditions.patience().map(Numerals::seconds));
    page.with("maxWait", conditions.maxWait().map(Numerals::seconds));
    page.with("budget", conditions.budget().map(this::describe));
  }

  private String describe(Budget budget) {
    String period = Numerals.count(Durations.toSeconds(budget.getPeriod()) / 3600.0, "hour");
    return preamble.prices().total(budget.getLimit())
        + (budget.hasPeriod() ? " every " + period : " in all");
  }
}
