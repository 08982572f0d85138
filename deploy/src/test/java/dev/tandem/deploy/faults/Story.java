package dev.tandem.deploy.faults;

import static dev.tandem.deploy.faults.Story.Step.BOT_RESOLVES;
import static dev.tandem.deploy.faults.Story.Step.CANCELLED;
import static dev.tandem.deploy.faults.Story.Step.IN_SERVICE;
import static dev.tandem.deploy.faults.Story.Step.ON_HOLD;
import static dev.tandem.deploy.faults.Story.Step.RESOLVED;
import static dev.tandem.deploy.faults.Story.Step.SILENCE;
import static dev.tandem.deploy.faults.Story.Step.WAITING;
import static dev.tandem.deploy.faults.Story.Step.WITH_BOT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_CANCELLED;
import static dev.tandem.v1.TaskStage.TASK_STAGE_CLOSED_BY_AGENT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_CLOSED_BY_BOT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_WAITING;

import dev.tandem.v1.TaskStage;
import dev.tandem.v1.TaskStatus;
import java.util.Collections;
import java.util.List;

/** What a {@link TicketFeed} says of a ticket once it is routed, and where that leaves it. */
enum Story {
  RESOLVED_BY_BOT(TASK_STAGE_CLOSED_BY_BOT, WITH_BOT, BOT_RESOLVES),
  HANDED_OVER(TASK_STAGE_CLOSED_BY_AGENT, WITH_BOT, WAITING, IN_SERVICE, RESOLVED),
  TAKEN_OVER(TASK_STAGE_CLOSED_BY_AGENT, WITH_BOT, IN_SERVICE, RESOLVED),
  HANDED_BACK(TASK_STAGE_CLOSED_BY_BOT, WITH_BOT, IN_SERVICE, WITH_BOT, BOT_RESOLVES),
  REOPENED(TASK_STAGE_CLOSED_BY_AGENT, WITH_BOT, BOT_RESOLVES, WAITING, IN_SERVICE, RESOLVED),
  TIMED_OUT(TASK_STAGE_WAITING, WITH_BOT, SILENCE),
  TIMED_OUT_AND_SERVED(TASK_STAGE_CLOSED_BY_AGENT, WITH_BOT, SILENCE, IN_SERVICE, RESOLVED),
  RESOLVED_LATE(TASK_STAGE_CLOSED_BY_BOT, WITH_BOT, SILENCE, BOT_RESOLVES),
  PUT_ON_HOLD(TASK_STAGE_CLOSED_BY_AGENT, WAITING, IN_SERVICE, ON_HOLD, IN_SERVICE, RESOLVED),
  GIVEN_UP(TASK_STAGE_CANCELLED, WAITING, CANCELLED),
  /** The desk has given it to an agent who is never heard of again. */
  ABANDONED(TASK_STAGE_CLOSED_BY_AGENT, SILENCE, IN_SERVICE, RESOLVED);

  /** An update, or else silence for longer than the desk's timeouts. */
  enum Step {
    WITH_BOT(TaskStatus.TASK_STATUS_WITH_BOT, ""),
    BOT_RESOLVES(TaskStatus.TASK_STATUS_RESOLVED, ""),
    WAITING(TaskStatus.TASK_STATUS_WAITING, ""),
    IN_SERVICE(TaskStatus.TASK_STATUS_IN_SERVICE, AGENT),
    ON_HOLD(TaskStatus.TASK_STATUS_ON_HOLD, AGENT),
    RESOLVED(TaskStatus.TASK_STATUS_RESOLVED, AGENT),
    CANCELLED(TaskStatus.TASK_STATUS_CANCELLED, ""),
    SILENCE(TaskStatus.TASK_STATUS_UNSPECIFIED, "");

    final TaskStatus status;
    final String agent;

    Step(TaskStatus status, String agent) {
      this.status = status;
      this.agent = agent;
    }
  }

  static final String AGENT = "cy";

  /** What an attempt costs, and what a resolution that lasts adds to that. */
  static final int COST = 1;

  static final int PRICE = 10;

  final TaskStage end;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  final List<Step> steps;

  Story(TaskStage end, Step... steps) {
    this.end = end;
    this.steps = List.of(steps);
  }

  boolean startsWithBot() {
    return steps.get(0) == WITH_BOT;
  }

  boolean botTimesOut() {
    return startsWithBot() && steps.contains(SILENCE);
  }

  int attempts() {
    return Collections.frequency(steps, WITH_BOT);
  }

  int cost() {
    return attempts() * COST + (end == TASK_STAGE_CLOSED_BY_BOT ? PRICE : 0);
  }
}
