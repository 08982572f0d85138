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

/** The one verdict on each goal, which the page, the commands and the metrics all show. */
final class GoalStates {
  private GoalStates() {}

  static List<GoalState> of(DeskState desk) {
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
    List<Period> lately = goals.isEmpty() ? List.of() : desk.timeline.lately();
    boolean open = desk.clock().isOpen(desk.view.now());
    return goals.stream().map(goal -> judged(goal, lately, open)).toList();
  }

  private static GoalState judged(GoalState.Builder goal, List<Period> lately, boolean open) {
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
    return goal.setMissed(recent.isMissed())
        .setStuck(open && lately.get(0).goal(name).isStuck())
        .build();
  }
}
