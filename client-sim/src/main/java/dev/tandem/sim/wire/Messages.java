package dev.tandem.sim.wire;

import dev.tandem.contract.ProtoTimes;
import dev.tandem.v1.AgentLeft;
import dev.tandem.v1.Assignment;
import dev.tandem.v1.BotOutcome;
import dev.tandem.v1.Event;
import dev.tandem.v1.Task;
import dev.tandem.v1.TaskCancelled;
import dev.tandem.v1.TaskReopened;
import dev.tandem.v1.WorkOutcome;
import java.time.Duration;

/** The contract's messages, for simulated tasks whose ids are their numbers. */
public final class Messages {
  private Messages() {}

  public static Task task(int number, String type) {
    return Task.newBuilder().setId(Integer.toString(number)).setType(type).build();
  }

  /** A task with a score, unless that is NaN. */
  public static Task task(int number, String type, double score) {
    return Double.isNaN(score)
        ? task(number, type)
        : task(number, type).toBuilder().setScore(score).build();
  }

  /** An attempt that could not run, and is not charged for. */
  public static Event botError(int task) {
    return Event.newBuilder()
        .setBotOutcome(
            BotOutcome.newBuilder().setTaskId(Integer.toString(task)).setError(true).setCost(0))
        .build();
  }

  public static Event botOutcome(int task, boolean resolved, double cost) {
    BotOutcome.Builder outcome =
        BotOutcome.newBuilder()
            .setTaskId(Integer.toString(task))
            .setResolved(resolved)
            .setCost(cost);
    return Event.newBuilder().setBotOutcome(outcome).build();
  }

  public static Event workOutcome(Assignment assignment, boolean completed, Duration work) {
    WorkOutcome.Builder outcome =
        WorkOutcome.newBuilder()
            .setTaskId(assignment.getTaskId())
            .setAssignmentId(assignment.getId())
            .setCompleted(completed)
            .setWork(ProtoTimes.toProto(work));
    return Event.newBuilder().setWorkOutcome(outcome).build();
  }

  /** Finished work whose hands-on time the desk is left to work out. */
  public static Event completed(Assignment assignment) {
    Event.Builder event = workOutcome(assignment, true, Duration.ZERO).toBuilder();
    event.getWorkOutcomeBuilder().clearWork();
    return event.build();
  }

  public static Event abandoned(int task) {
    return Event.newBuilder()
        .setTaskCancelled(
            TaskCancelled.newBuilder().setTaskId(Integer.toString(task)).setAbandoned(true))
        .build();
  }

  public static Event reopened(int task) {
    return Event.newBuilder()
        .setTaskReopened(TaskReopened.newBuilder().setTaskId(Integer.toString(task)))
        .build();
  }

  public static Event left(String agent) {
    return Event.newBuilder().setAgentLeft(AgentLeft.newBuilder().setAgentId(agent)).build();
  }
}
