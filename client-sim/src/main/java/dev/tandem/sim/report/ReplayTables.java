package dev.tandem.sim.report;

import com.google.common.collect.Iterables;
import dev.tandem.cli.Table;
import dev.tandem.files.Numerals;
import dev.tandem.sim.calibration.Today;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.replay.CallStats;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.replay.ReplayResult;
import dev.tandem.sim.setup.Luck;
import dev.tandem.sim.setup.Prices;
import dev.tandem.sim.setup.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** A replay's figures as tables, rounded for reading. */
record ReplayTables(Verdict verdict, Prices prices) {
  /** Today's desk, and then each policy. */
  Table summary(Today today) {
    List<DataRecord> rows = new ArrayList<>();
    boolean known = !Double.isNaN(today.result().overall().mean(ReplayMetric.MEAN_WAIT_SECONDS));
    for (ReplayResult result :
        Iterables.concat(known ? List.of(today.result()) : List.of(), replay().results())) {
      rows.add(
          judged("Policy", result.spec(), result)
              .with("Utilisation", Numerals.roughPercent(result.utilisation().mean())));
    }
    return DataRecord.table(rows);
  }

  /** How the headline's own policy does under each luck, and which policy is then the best. */
  Optional<Captioned> sensitivity(Map<Luck, Replay> byLuck) {
    List<DataRecord> rows = new ArrayList<>();
    byLuck.forEach(
        (luck, other) -> {
          DataRecord row = judged("If the bots succeed", luck.toString(), choiceIn(other));
          rows.add(
              other.results().size() == 1
                  ? row
                  : row.with(
                      "Winner then", Verdict.of(other).ranking().recommended().orElse("none")));
        });
    String caption =
        "The figures are those of %s in every row.".formatted(verdict.choice().spec())
            + (replay().lineup().runs() > Replay.RUNS_TO_RANK
                ? " The rows for worse and better bots rest on %s runs, so they show a winner less often."
                    .formatted(Replay.RUNS_TO_RANK)
                : "");
    return rows.isEmpty()
        ? Optional.empty()
        : Optional.of(new Captioned(caption, DataRecord.table(rows)));
  }

  /** Whether the headline's policy meets the goals in another replay of the same lineup. */
  boolean holdsIn(Replay other) {
    return meets(choiceIn(other));
  }

  Table byType(ReplayResult result) {
    return breakdown("Type", result.byType(), "");
  }

  Table byHour(ReplayResult result) {
    return breakdown("Hour", result.byHour(), ":00");
  }

  private ReplayResult choiceIn(Replay other) {
    return other.results().get(replay().results().indexOf(verdict.choice()));
  }

  private boolean meets(ReplayResult result) {
    ReplayGoals goals = verdict.ranking().goals();
    return goals.areMetBy(goals.runs(result));
  }

  private DataRecord judged(String heading, String name, ReplayResult result) {
    return figures(
        new DataRecord().with(heading, name).with("Goal", meets(result) ? "met" : "missed"),
        result.overall());
  }

  private Table breakdown(String heading, List<CallStats> groups, String suffix) {
    List<DataRecord> rows = new ArrayList<>();
    for (CallStats group : groups) {
      double calls = group.mean(ReplayMetric.TASKS);
      if (calls > 0) {
        DataRecord row = new DataRecord().with(heading, group.name() + suffix);
        rows.add(figures(row.with("Calls", Numerals.fixed(calls, 0)), group));
      }
    }
    return DataRecord.table(rows);
  }

  private DataRecord figures(DataRecord start, CallStats stats) {
    Conditions conditions = replay().conditions();
    boolean ownTimes =
        conditions.typeGoals().values().stream().anyMatch(goal -> goal.share().isPresent());
    // A service level says nothing of those who are late, so the far tail goes beside it.
    boolean byLevel = ownTimes || conditions.serviceLevel().isPresent();
    String time = new Target(stats.threshold(), OptionalDouble.empty()).length();
    double wait = stats.mean(ReplayMetric.MEAN_WAIT_SECONDS);
    double inTime =
        stats.mean(byLevel ? ReplayMetric.SERVICE_LEVEL : ReplayMetric.ANSWERED_WITHIN_THRESHOLD);
    Target goal = conditions.target().orElse(Target.USUAL);
    boolean byWait = goal.share().isEmpty();
    DataRecord row =
        start
            .with("Total spend", prices.total(stats.mean(ReplayMetric.SPEND)))
            .with("Mean wait", byWait ? goal.describe(wait) : Numerals.duration(wait))
            .with(
                byLevel ? "99th pct." : "95th pct.",
                Numerals.duration(
                    stats.mean(
                        byLevel ? ReplayMetric.P99_WAIT_SECONDS : ReplayMetric.P95_WAIT_SECONDS)))
            .with(
                ownTimes ? "In time" : "Within " + time,
                (byWait ? Numerals.roughPercent(inTime) : goal.describe(1 - inTime))
                    + (ownTimes ? " in " + time : ""))
            .with("To a bot", Numerals.roughPercent(stats.mean(ReplayMetric.SENT_TO_BOT_SHARE)));
    return conditions.patience().isPresent()
        ? row.with("Hung up", Numerals.roughPercent(stats.mean(ReplayMetric.HUNG_UP_SHARE)))
        : row;
  }

  private Replay replay() {
    return verdict.replay();
  }
}
