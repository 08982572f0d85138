package dev.tandem.server.status;

import static com.google.protobuf.util.Durations.toSecondsAsDouble;
import static dev.tandem.files.Numerals.duration;

import dev.tandem.api.Name;
import dev.tandem.contract.Snapshots;
import dev.tandem.desk.model.GoalPeriod;
import dev.tandem.desk.model.Period;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.SnapshotResponse;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The tasks under one goal, whose waits the page shows apart from all others.
 *
 * @param state empty for the tasks that have no goal at all
 * @param label what to call them, or empty when they are all of the desk's tasks
 */
record ShownGoal(GoalState state, String label) {
  private static final int TYPES_SHOWN = 12;

  /**
   * The types' own goals in the desk's order, with room for the missed and stuck ones first; then
   * the rest.
   */
  static List<ShownGoal> of(SnapshotResponse desk) {
    List<GoalState> own =
        desk.getGoalsList().stream().filter(goal -> !goal.getType().isEmpty()).toList();
    List<GoalState> shown = new ArrayList<>(own);
    shown.retainAll(
        own.stream()
            .sorted(Comparator.comparing(goal -> !goal.getMissed() && !goal.getStuck()))
            .limit(TYPES_SHOWN)
            .toList());
    boolean deskHasOne = desk.getGoalsCount() > own.size();
    if (deskHasOne || own.isEmpty() || desk.getTypesCount() > own.size()) {
      shown.add(deskHasOne ? desk.getGoals(0) : GoalState.getDefaultInstance());
    }
    return shown.stream()
        .map(goal -> new ShownGoal(goal, own.isEmpty() ? "" : Snapshots.covered(goal.getType())))
        .toList();
  }

  /** What a goal has lately achieved. */
  static String lately(GoalState goal) {
    if (goal.getRecentTasks() == 0) {
      return Figures.UNKNOWN;
    }
    return goal.hasServiceLevel()
        ? Figures.level(goal.getRecentLevel(), goal.getServiceLevel().getShare())
        : duration(toSecondsAsDouble(goal.getRecentWait()));
  }

  static String target(GoalState goal) {
    return "target "
        + Attainment.describe(GoalPeriod.Target.of(goal.getTargetWait(), goal.getServiceLevel()));
  }

  Attainment in(Period period) {
    return new Attainment(period.goal(Name.of(state.getType())), state.hasServiceLevel());
  }

  boolean isSet() {
    return state.hasServiceLevel() || state.hasTargetWait();
  }

  /** A heading, with the label if there is one. */
  String titled(String heading) {
    return label.isEmpty() ? heading : heading + ": " + label;
  }
}
