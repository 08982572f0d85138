package dev.tandem.desk;

import com.google.protobuf.util.Durations;
import dev.tandem.api.Name;
import dev.tandem.desk.model.GoalPeriod;
import dev.tandem.desk.model.Period;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Nanos;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.Trouble;
import dev.tandem.v1.TroubleKind;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Whether a goal is missed by enough to be a trouble. A policy aims right at a goal, and makes up
 * for a slow hour later, so the shorter the time the larger a miss must be to mean anything.
 */
final class ClearMiss {
  private static final int FEWEST_TASKS = 10;

  /** The {@linkplain GoalPeriod.Target#strain strain} that is too much over so many hours. */
  private record Tolerance(int hours, double strain) {}

  private static final List<Tolerance> TOLERANCES =
      List.of(
          new Tolerance(GoalStates.LATELY_HOURS, 3),
          new Tolerance(24, 1.5),
          new Tolerance(7 * 24, 1.25));

  private ClearMiss() {}

  static Optional<Trouble.Builder> of(DeskState desk, GoalState goal, List<Period> tails) {
    Name name = Name.of(goal.getType());
    boolean byLevel = goal.hasServiceLevel();
    List<Period> telling =
        tails.stream()
            .filter(tail -> !tail.goal(name).retargeted())
            .filter(tail -> tail.goal(name).tasks(byLevel) >= FEWEST_TASKS)
            .toList();
    // A goal that is being met again is no trouble, however bad its week has been.
    boolean stillMissed =
        goal.getRecentTasks() >= FEWEST_TASKS
            ? goal.getMissed()
            : !telling.isEmpty() && telling.get(telling.size() - 1).goal(name).isMissed();
    if (!stillMissed) {
      return Optional.empty();
    }
    for (Tolerance tolerance : TOLERANCES) {
      List<Period> within = desk.timeline.within(tolerance.hours(), telling);
      if (within.isEmpty()) {
        continue;
      }
      GoalPeriod waits = within.get(0).goal(name);
      // The time before its first task says nothing of how long the goal has had.
      long start =
          within.stream()
              .filter(tail -> tail.goal(name).tasks(byLevel) >= waits.tasks(byLevel))
              .mapToLong(Period::start)
              .max()
              .orElseThrow();
      long seconds = Math.max((desk.now() - start) / Nanos.PER_SECOND, (long) waits.waitedSoFar());
      OptionalDouble figure = waits.value(byLevel);
      if (figure.isPresent() && waits.target().strain(figure.getAsDouble()) > tolerated(seconds)) {
        return Optional.of(
            Trouble.newBuilder()
                .setKind(TroubleKind.TROUBLE_KIND_GOAL_MISSED)
                .setSubject(goal.getType())
                .setFigure(figure.getAsDouble())
                .setOver(Durations.fromSeconds(seconds)));
      }
    }
    return Optional.empty();
  }

  /** A tolerance applies from a quarter of its time, or a new goal would wait a week for it. */
  private static double tolerated(long seconds) {
    return TOLERANCES.stream()
        .filter(it -> seconds >= it.hours() * 3600L / 4)
        .mapToDouble(Tolerance::strain)
        .min()
        .orElse(TOLERANCES.get(0).strain());
  }
}
