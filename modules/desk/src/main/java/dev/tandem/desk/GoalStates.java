package dev.tandem.desk;

import com.google.protobuf.util.Durations;
import dev.tandem.api.Name;
import dev.tandem.desk.model.GoalPeriod;
import dev.tandem.desk.model.Period;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Nanos;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.TaskType;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/** The one verdict on each goal, which the page, the commands and the metrics all show. */
final class GoalStates {
  /** This hour and the one before, since this one may have only just begun. */
  static final int LATELY_HOURS = 2;

  private GoalStates() {}

  static List<GoalState> of(DeskState desk, List<Period> tails) {
    List<GoalState.Builder> goals = new ArrayList<>();
    if (desk.config().hasServiceLevel()) {
      goals.add(GoalState.newBuilder().setServiceLevel(desk.config().getServiceLevel()));
    } else if (desk.config().hasTargetWait()) {
      goals.add(GoalState.newBuilder().setTargetWait(desk.config().getTargetWait()));
    }
    for (TaskType type : desk.config().getTypesList()) {
      GoalState.Builder own = GoalState.newBuilder().setType(type.getName());
      if (type.hasServiceLevel()) {
        goals.add(own.setServiceLevel(type.getServiceLevel()));
      } else if (type.hasTargetWait()) {
        goals.add(own.setTargetWait(type.getTargetWait()));
      }
    }
    List<Period> lately = desk.timeline.within(LATELY_HOURS, tails);
    Set<Name> stuck =
        desk.types.active().stream()
            .filter(type -> Patience.isExhausted(desk, type))
            .map(type -> type.hasOwnGoal() ? type.name() : GoalPeriod.SHARED)
            .collect(Collectors.toSet());
    return goals.stream().map(goal -> judged(goal, lately, stuck)).toList();
  }

  /** By what factor the goal has lately been missed, or 0 with nothing to go by. */
  static double strain(GoalState goal) {
    double figure =
        goal.hasRecentLevel()
            ? goal.getRecentLevel()
            : Durations.toSecondsAsDouble(goal.getRecentWait());
    return goal.getRecentTasks() == 0
        ? 0
        : GoalPeriod.Target.of(goal.getTargetWait(), goal.getServiceLevel()).strain(figure);
  }

  private static GoalState judged(GoalState.Builder goal, List<Period> lately, Set<Name> stuck) {
    Name name = Name.of(goal.getType());
    GoalPeriod recent =
        lately.stream()
            .map(period -> period.goal(name))
            .filter(period -> !period.retargeted())
            .findFirst()
            .orElseThrow();
    OptionalDouble value = recent.value(goal.hasServiceLevel());
    if (value.isPresent()) {
      goal.setRecentTasks(recent.tasks(goal.hasServiceLevel()));
      if (goal.hasServiceLevel()) {
        goal.setRecentLevel(value.getAsDouble());
      } else {
        goal.setRecentWait(Durations.fromNanos(Math.round(value.getAsDouble() * Nanos.PER_SECOND)));
      }
    }
    return goal.setMissed(recent.isMissed()).setStuck(stuck.contains(name)).build();
  }
}
