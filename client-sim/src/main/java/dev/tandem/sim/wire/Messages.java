package dev.tandem.sim.wire;

import dev.tandem.contract.ProtoTimes;
import dev.tandem.logs.log.Contents;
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

  /** A task with its contents, and a score unless that is NaN. */
  public static Task task(int number, String type, Contents contents, double score) {
    Task.Builder task = task(number, type).toBuilder().setText(contents.text());
    if (!contents.attributes().isEmpty()) {
      task.putAllAttributes(contents.attributes());
    }
    return (Double.isNaN(score) ? task : task.setScore(score)).build();
  }

  /** An attempt that could not run, and is not charged for. */
  public static Event botError(int task, String bot) {
    return Event.newBuilder().setBotOutcome(outcome(task, bot).setError(true).setCost(0)).build();
  }

  /** The bot may be empty for the one that Decide chose. */
  public static Event botOutcome(int task, String bot, boolean resolved, double cost) {
    return Event.newBuilder()
        .setBotOutcome(outcome(task, bot).setResolved(resolved).setCost(cost))
        .build();
  }

  private static BotOutcome.Builder outcome(int task, String bot) {
    return BotOutcome.newBuilder().setTaskId(Integer.toString(task)).setBot(bot);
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
