package dev.tandem.deploy.faults;

import static dev.tandem.v1.Route.ROUTE_BOT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_CANCELLED;
import static dev.tandem.v1.TaskStage.TASK_STAGE_CLOSED_BY_AGENT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_CLOSED_BY_BOT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_IN_SERVICE;
import static dev.tandem.v1.TaskStage.TASK_STAGE_ON_HOLD;
import static dev.tandem.v1.TaskStage.TASK_STAGE_WAITING;
import static dev.tandem.v1.TaskStage.TASK_STAGE_WITH_BOT;

import dev.tandem.v1.Decision;
import dev.tandem.v1.TaskStage;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Adds up, task by task, the least and the most that each of a desk's counters may be. */
final class Account {
  /** The counters that a ticket's whole story decides, and not just where it ends. */
  private static final List<Counter> HISTORY =
      List.of(
          Counter.TASKS,
          Counter.ROUTED_TO_BOT,
          Counter.ROUTED_TO_HUMAN,
          Counter.REOPENED,
          Counter.BOT_TIMEOUTS,
          Counter.ASSIGNMENT_TIMEOUTS,
          Counter.REACHED_AGENT,
          Counter.SERVICE_COMPLETIONS,
          Counter.EXPOSURE,
          Counter.SUCCESSES);

  private final Map<Counter, Double> least = new EnumMap<>(Counter.class);
  private final Map<Counter, Double> doubtful = new EnumMap<>(Counter.class);

  double least(Counter counter) {
    return least.getOrDefault(counter, 0.0);
  }

  double most(Counter counter) {
    return least(counter) + doubtful.getOrDefault(counter, 0.0);
  }

  /** A task that is told by outcomes never goes back, so its stage says all that happened. */
  void addReported(Decision task) {
    TaskStage stage = task.getStage();
    boolean toBot = task.getRouting().getRoute() == ROUTE_BOT;
    addCourse(toBot, stage);
    add(Counter.SPEND, toBot);
    add(
        Counter.REACHED_AGENT,
        stage == TASK_STAGE_IN_SERVICE || stage == TASK_STAGE_CLOSED_BY_AGENT);
    add(Counter.EXPOSURE, toBot && stage != TASK_STAGE_WITH_BOT);
  }

  /** A ticket of which the desk has every update. */
  void addTold(Story story) {
    addCourse(story.startsWithBot(), story.end);
    add(Counter.SPEND, story.cost());
    // A late success may still come, so its price stays reserved.
    add(Counter.BUDGET_SPENT, story.cost() + (story == Story.TIMED_OUT ? Story.PRICE : 0));
    add(Counter.REACHED_AGENT, story.steps.contains(Story.Step.IN_SERVICE));
    add(Counter.REOPENED, story == Story.REOPENED);
    add(Counter.BOT_TIMEOUTS, story.botTimesOut());
    add(Counter.ASSIGNMENT_TIMEOUTS, story == Story.ABANDONED);
    if (story.botTimesOut() && story.end != TASK_STAGE_CLOSED_BY_BOT) {
      // Whether a timeout counts against the bot depends on what the desk made of its health.
      allow(Counter.EXPOSURE, 1);
    } else {
      add(Counter.EXPOSURE, story.attempts());
    }
  }

  /** A ticket of which a failover may have dropped any call. */
  void addPartlyTold(Story story, Decision task) {
    addPlace(task.getStage());
    add(Counter.SPEND, task.getCost());
    add(Counter.BUDGET_SPENT, task.getCost());
    allow(Counter.BUDGET_SPENT, story.attempts() * Story.PRICE);
    HISTORY.forEach(counter -> allow(counter, Math.max(1, story.attempts())));
  }

  void allow(Counter counter, double more) {
    doubtful.merge(counter, more, Double::sum);
  }

  private void addCourse(boolean toBot, TaskStage stage) {
    addPlace(stage);
    add(Counter.TASKS, true);
    add(toBot ? Counter.ROUTED_TO_BOT : Counter.ROUTED_TO_HUMAN, true);
    add(Counter.SERVICE_COMPLETIONS, stage == TASK_STAGE_CLOSED_BY_AGENT);
    add(Counter.SUCCESSES, stage == TASK_STAGE_CLOSED_BY_BOT);
  }

  private void addPlace(TaskStage stage) {
    add(Counter.WITH_BOT, stage == TASK_STAGE_WITH_BOT);
    add(Counter.WAITING, stage == TASK_STAGE_WAITING);
    add(Counter.IN_SERVICE, stage == TASK_STAGE_IN_SERVICE);
    add(Counter.ON_HOLD, stage == TASK_STAGE_ON_HOLD);
    add(Counter.CLOSED_BY_BOT, stage == TASK_STAGE_CLOSED_BY_BOT);
    add(Counter.CLOSED_BY_AGENT, stage == TASK_STAGE_CLOSED_BY_AGENT);
    add(Counter.CANCELLED, stage == TASK_STAGE_CANCELLED);
  }

  private void add(Counter counter, boolean counts) {
    add(counter, counts ? 1 : 0);
  }

  private void add(Counter counter, double amount) {
    least.merge(counter, amount, Double::sum);
  }
}
