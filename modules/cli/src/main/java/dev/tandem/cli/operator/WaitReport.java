package dev.tandem.cli.operator;

import dev.tandem.cli.Table;
import dev.tandem.contract.Snapshots;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.ServiceLevelState;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Totals;
import dev.tandem.v1.TypeState;
import java.util.List;
import java.util.Map;

/** The parts of a {@link DeskReport} that say how long tasks wait, and how that meets the goals. */
final class WaitReport {
  private WaitReport() {}

  static void addFacts(SnapshotResponse snapshot, Map<String, String> facts) {
    boolean several = Snapshots.hasTypeGoals(snapshot);
    Totals totals = snapshot.getTotals();
    facts.put(
        "Mean wait",
        snapshot.hasMeanWait()
            ? "%s so far, and %s for the last hundred or so%s"
                .formatted(
                    Formats.duration(snapshot.getMeanWait()),
                    Formats.duration(snapshot.getRecentWait()),
                    several ? ", over all types" : "")
            : "");
    facts.put(
        "In time",
        Snapshots.measured(snapshot.getServiceLevel()) == 0
            ? ""
            : "%s within %s so far%s"
                .formatted(
                    inTime(snapshot.getServiceLevel()),
                    Formats.duration(snapshot.getDesk().getServiceLevel().getWithin()),
                    several ? ", over the types with no goal of their own" : ""));
    facts.put(
        "Abandoned",
        totals.getAbandoned() == 0
            ? ""
            : share(totals.getAbandoned(), totals.getAbandoned() + totals.getReachedAgent()));
    facts.put(
        "99th percentile", snapshot.hasP99Wait() ? Formats.duration(snapshot.getP99Wait()) : "");
  }

  /** Prints those that have anything to add to the facts. */
  static void tables(SnapshotResponse snapshot, Terminal terminal) {
    if (snapshot.getGoalsCount() > 0) {
      terminal.gap();
      terminal.table(goals(snapshot));
    }
    if (Snapshots.hasTypeGoals(snapshot) || snapshot.getTotals().getAbandoned() > 0) {
      terminal.gap();
      terminal.table(types(snapshot));
    }
    List<TypeState> passedOver =
        snapshot.getTypesList().stream().filter(type -> type.getPassedOver() > 0).toList();
    if (!passedOver.isEmpty()) {
      terminal.gap();
      terminal.table(passedOver(passedOver));
    }
  }

  private static Table goals(SnapshotResponse snapshot) {
    Table table = new Table("Goal of", "Target", "Lately", "Tasks", "Verdict");
    for (GoalState goal : snapshot.getGoalsList()) {
      String recent =
          goal.hasRecentLevel()
              ? Formats.exactPercent(goal.getRecentLevel())
              : Formats.duration(goal.getRecentWait());
      boolean known = goal.getRecentTasks() > 0;
      String verdict = goal.getMissed() ? "missed" : "met";
      table.add(
          Snapshots.hasTypeGoals(snapshot) ? Snapshots.covered(goal.getType()) : "all types",
          Formats.goal(goal.getTargetWait(), goal.getServiceLevel()),
          known ? recent : Formats.NONE,
          goal.getRecentTasks(),
          (known ? verdict : Formats.NONE) + (goal.getStuck() ? ", and a queue is stuck" : ""));
    }
    return table;
  }

  private static Table types(SnapshotResponse snapshot) {
    Table table = new Table("Type", "Mean wait", "In time", "Abandoned");
    for (TypeState type : snapshot.getTypesList()) {
      table.add(
          type.getName(),
          type.hasMeanWait() ? Formats.duration(type.getMeanWait()) : Formats.NONE,
          inTime(type.getServiceLevel()),
          share(type.getAbandoned(), type.getAbandoned() + type.getReachedAgent()));
    }
    return table;
  }

  private static Table passedOver(List<TypeState> types) {
    Table table = new Table("Type", "Passed over", "Oldest tasks");
    for (TypeState type : types) {
      table.add(
          type.getName(), type.getPassedOver(), String.join(", ", type.getPassedOverTasksList()));
    }
    return table;
  }

  private static String inTime(ServiceLevelState level) {
    return share(level.getInTime(), Snapshots.measured(level));
  }

  private static String share(long part, long whole) {
    return whole == 0
        ? Formats.NONE
        : Formats.exactPercent((double) part / (double) whole) + " of " + whole;
  }
}
