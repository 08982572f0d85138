package dev.tandem.api;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** What a policy may know about its desk. */
public interface DeskView {
  /** The paper's t: tasks decided so far. */
  long tasks();

  /** The paper's T: the expected number of tasks, or 0 when open-ended. A desk works on past it. */
  long horizon();

  /** The desk's types. Their order and number may change between calls. */
  List<TypeView> types();

  /** The desk's clock. It may stand still, and goes back only when it is found to be wrong. */
  Instant now();

  /** The work that counts as one service attempt. */
  Duration slot();

  /** Seats that hold a task or have lately asked for one, and have not left. */
  int agentsOnDuty();

  /** The mean queue wait to aim for, over the types that have no goal of their own. */
  Optional<Duration> targetWait();

  /** How many tasks have reached an agent, over all types whatever their goals. */
  long reachedAgent();

  /** The time that those tasks spent in a queue, in all. */
  Duration totalWait();

  /** The time that the tasks now waiting have spent in a queue so far, in all. */
  Duration waitInProgress();

  /** The present window of the desk's budget, if it has one. */
  Optional<BudgetView> budget();

  /** Random numbers fixed by the desk's seed and the decision being made. */
  RandomGenerator random();

  /** The policy's memory for the whole desk. */
  Memory memory();

  /**
   * The task that is being routed. Empty in any other call.
   *
   * @since 0.2.0
   */
  default Optional<TaskView> task() {
    return Optional.empty();
  }

  /**
   * When the desk is open.
   *
   * @since 0.2.0
   */
  default OpeningHours openingHours() {
    return OpeningHours.ALWAYS;
  }

  /**
   * The desk's goal, if it is a service level rather than a {@link #targetWait}.
   *
   * @since 0.2.0
   */
  default Optional<ServiceLevelView> serviceLevel() {
    return Optional.empty();
  }

  /**
   * Who is on duty, grouped by their skills.
   *
   * @since 0.2.0
   */
  default List<TeamView> teams() {
    return List.of();
  }

  /**
   * The seats on duty that can serve a type.
   *
   * @since 0.2.0
   */
  default int agentsOnDuty(TypeView type) {
    return teams().stream().filter(team -> team.canServe(type)).mapToInt(TeamView::seats).sum();
  }

  /**
   * The people in the seats that are on duty.
   *
   * @since 0.2.0
   */
  default int peopleOnDuty() {
    return agentsOnDuty();
  }

  /**
   * The people on duty who can serve both of two types, which may be the same one. A desk answers
   * without going through its {@link #teams}. A person counts once in each team that they are in.
   *
   * @since 0.3.0
   */
  default int peopleOnDuty(TypeView one, TypeView other) {
    return teams().stream()
        .filter(team -> team.canServe(one) && team.canServe(other))
        .mapToInt(TeamView::people)
        .sum();
  }
}
