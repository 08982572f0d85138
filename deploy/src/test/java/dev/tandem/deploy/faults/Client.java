package dev.tandem.deploy.faults;

import static dev.tandem.v1.EventResult.EVENT_RESULT_APPLIED;
import static dev.tandem.v1.EventResult.EVENT_RESULT_DUPLICATE;

import com.google.protobuf.Duration;
import dev.tandem.deploy.faults.Caller.Reply;
import dev.tandem.v1.Agent;
import dev.tandem.v1.Assignment;
import dev.tandem.v1.BotOutcome;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Event;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.ObserveResponse;
import dev.tandem.v1.Route;
import dev.tandem.v1.Task;
import dev.tandem.v1.WorkOutcome;

/** Works at one desk, and writes down every answer. */
record Client(String desk, Caller caller) {
  private static final Duration POLL = Duration.newBuilder().setNanos(500_000_000).build();

  /** Has a task routed, which is one commit. */
  Answer route(String id) throws InterruptedException {
    Task.Builder task =
        Task.newBuilder()
            .setId(id)
            .setType("type-" + caller.random().nextInt(3))
            .setText("Ticket " + id + " needs help");
    return route(DecideRequest.newBuilder().setTask(task));
  }

  Answer route(DecideRequest.Builder request) throws InterruptedException {
    Reply<DecideResponse> reply = decide(request);
    Route route = reply.message().getRouting().getRoute();
    return note(request.getTask().getId(), new Claim.Routed(route), reply);
  }

  /** Has a task routed, and plays the bot if it is chosen. */
  void bringTask(String id) throws InterruptedException {
    Answer routed = route(id);
    if (routed.claim().equals(new Claim.Routed(Route.ROUTE_BOT))) {
      boolean resolved = caller.random().nextBoolean();
      BotOutcome.Builder outcome = BotOutcome.newBuilder().setTaskId(id).setResolved(resolved);
      report(routed, Event.newBuilder().setBotOutcome(outcome), new Claim.BotFinished(resolved));
    }
  }

  /** Holds a poll as that agent, and completes any task that it brings. */
  void serve(String agent) throws InterruptedException {
    Reply<DecideResponse> reply =
        decide(DecideRequest.newBuilder().setAgent(Agent.newBuilder().setId(agent)).setPoll(POLL));
    if (reply.message().hasAssignment()) {
      Assignment work = reply.message().getAssignment();
      Answer assigned = note(work.getTaskId(), new Claim.Assigned(agent, work.getId()), reply);
      WorkOutcome.Builder outcome =
          WorkOutcome.newBuilder()
              .setTaskId(work.getTaskId())
              .setAssignmentId(work.getId())
              .setCompleted(true);
      report(assigned, Event.newBuilder().setWorkOutcome(outcome), new Claim.Completed());
    }
  }

  Reply<DecideResponse> decide(DecideRequest.Builder request) throws InterruptedException {
    return caller.insist(server -> server.decide(request.setDesk(desk).build()));
  }

  Reply<ObserveResponse> observe(ObserveRequest.Builder request) throws InterruptedException {
    return caller.insist(server -> server.observe(request.setDesk(desk).build()));
  }

  private void report(Answer earlier, Event.Builder event, Claim claim)
      throws InterruptedException {
    Reply<ObserveResponse> reply = observe(ObserveRequest.newBuilder().addEvents(event));
    EventResult result = reply.message().getResults(0);
    boolean taken = result == EVENT_RESULT_APPLIED || result == EVENT_RESULT_DUPLICATE;
    note(earlier.task(), taken ? claim : new Claim.Disowned(earlier, result), reply);
  }

  Answer note(String task, Claim claim, Reply<?> reply) {
    Answer answer = new Answer(desk, task, claim, reply.replica(), reply.sent(), reply.received());
    caller.records().add(answer);
    return answer;
  }
}
