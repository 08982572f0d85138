package dev.tandem.bench.load;

import com.google.protobuf.Duration;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Durations;
import dev.tandem.v1.Agent;
import dev.tandem.v1.Assignment;
import dev.tandem.v1.BotOutcome;
import dev.tandem.v1.Call;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Event;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.ObserveResponse;
import dev.tandem.v1.Route;
import dev.tandem.v1.Routing;
import dev.tandem.v1.Task;
import dev.tandem.v1.TaskStatus;
import dev.tandem.v1.TaskUpdated;
import dev.tandem.v1.WorkOutcome;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * One simulated user's loop: route a new task, report the bot's outcome, and after every second
 * task pull one as an agent and complete it. People can thus do half of the work, and the policy
 * has to use the bot. Each reply is checked, and a call is repeated until it gets one.
 *
 * <p>A third of the tasks are <em>bridged</em>: each step is reported with a TaskUpdated, as a
 * bridge to a ticket system does. Agents still pull them, and nobody reports on one that is in a
 * queue, since users would otherwise race for it and no reply could be called wrong.
 */
public final class VirtualUser {
  /** The types of every task, in equal shares. */
  public static final List<String> TYPES =
      List.of("billing", "orders", "outage", "returns", "login");

  private static final double[] BOT_SUCCESS = {0.85, 0.8, 0.5, 0.7, 0.9};
  static final Duration WORK = Durations.fromSeconds(2);
  private static final AtomicInteger USERS = new AtomicInteger();

  private final List<String> desks;
  private final boolean staffed;
  private final String idPrefix;
  private final Agent agent;
  private final SplittableRandom random;

  /** The call to make, and those that follow it whatever its reply. */
  private final Queue<Call> calls = new ArrayDeque<>();

  private String desk;
  private long tasks;
  private long toBot;
  private int type;
  private boolean agentsTurn;

  private VirtualUser(List<String> desks, boolean staffed) {
    int number = USERS.incrementAndGet();
    this.desks = desks;
    this.staffed = staffed;
    this.idPrefix = "ticket-" + number + "-";
    this.agent = Agent.newBuilder().setId("agent-" + number).build();
    this.random = new SplittableRandom(number);
    this.desk = desks.get(random.nextInt(desks.size()));
    advance();
  }

  /** Users on the usual loop, who move to a random one of the desks after each agent's turn. */
  public static Supplier<VirtualUser> on(String... desks) {
    List<String> all = List.of(desks);
    return () -> new VirtualUser(all, true);
  }

  /** Users with no agent and a bot that always fails, so that every task stays in its queue. */
  public static Supplier<VirtualUser> pilingUpOn(String desk) {
    return () -> new VirtualUser(List.of(desk), false);
  }

  /** Tasks that the server has routed for this user. */
  public long tasks() {
    return tasks;
  }

  /** Those of them that went to a bot. */
  public long toBot() {
    return toBot;
  }

  /** The call to make, until its reply has been accepted. */
  Call next() {
    return calls.element();
  }

  void accept(DecideResponse reply) {
    if (!next().hasDecide()) {
      throw wrong(reply);
    }
    DecideRequest asked = next().getDecide();
    if (asked.hasTask()) {
      routed(asked.getTask(), reply.getRouting());
    } else if (reply.hasAssignment()) {
      assigned(reply.getAssignment());
    }
    finishCall();
  }

  void accept(ObserveResponse reply) {
    if (!next().hasObserve() || reply.getResultsCount() != next().getObserve().getEventsCount()) {
      throw wrong(reply);
    }
    for (int i = 0; i < reply.getResultsCount(); i++) {
      if (reply.getResults(i) != EventResult.EVENT_RESULT_APPLIED) {
        throw wrong(reply);
      }
    }
    finishCall();
  }

  /** It follows from the id, since the user who pulls a task is seldom the one who made it. */
  private static boolean isBridged(String taskId) {
    return taskId.hashCode() % 3 == 0;
  }

  /** Also checks that the routing is whole. */
  static boolean isForBot(Routing routing) {
    boolean bot = routing.getRoute() == Route.ROUTE_BOT && !routing.getBot().isEmpty();
    if ((!bot && routing.getRoute() != Route.ROUTE_HUMAN) || routing.getReason().isEmpty()) {
      throw new IllegalStateException("wrong reply to a Decide: " + routing);
    }
    return bot;
  }

  private void routed(Task task, Routing routing) {
    boolean bot = isForBot(routing);
    tasks++;
    agentsTurn = staffed && tasks % 2 == 0;
    if (!bot) {
      return;
    }
    toBot++;
    boolean resolved = staffed && random.nextDouble() < BOT_SUCCESS[type];
    Event.Builder outcome =
        Event.newBuilder()
            .setBotOutcome(BotOutcome.newBuilder().setTaskId(task.getId()).setResolved(resolved));
    if (isBridged(task.getId())) {
      TaskStatus status =
          resolved ? TaskStatus.TASK_STATUS_RESOLVED : TaskStatus.TASK_STATUS_WAITING;
      report(outcome, event(update(task, status)));
    } else {
      report(outcome);
    }
  }

  private void assigned(Assignment work) {
    if (work.getId() == 0 || work.getTaskId().isEmpty()) {
      throw wrong(work);
    }
    if (isBridged(work.getTaskId())) {
      Task task = Task.newBuilder().setId(work.getTaskId()).setType(work.getType()).build();
      report(event(update(task, TaskStatus.TASK_STATUS_IN_SERVICE).setAgentId(agent.getId())));
      report(
          event(
              update(task, TaskStatus.TASK_STATUS_RESOLVED)
                  .setAgentId(agent.getId())
                  .setWork(WORK)));
      return;
    }
    report(
        Event.newBuilder()
            .setWorkOutcome(
                WorkOutcome.newBuilder()
                    .setTaskId(work.getTaskId())
                    .setAssignmentId(work.getId())
                    .setCompleted(true)
                    .setWork(WORK)));
  }

  private static TaskUpdated.Builder update(Task task, TaskStatus status) {
    Instant now = Instant.now();
    return TaskUpdated.newBuilder()
        .setTask(task)
        .setStatus(status)
        .setAsOf(Timestamp.newBuilder().setSeconds(now.getEpochSecond()).setNanos(now.getNano()));
  }

  private static Event.Builder event(TaskUpdated.Builder update) {
    return Event.newBuilder().setTaskUpdated(update);
  }

  private void report(Event.Builder... events) {
    ObserveRequest.Builder request = ObserveRequest.newBuilder().setDesk(desk);
    for (Event.Builder event : events) {
      request.addEvents(event);
    }
    calls.add(Call.newBuilder().setObserve(request).build());
  }

  private void finishCall() {
    calls.remove();
    if (calls.isEmpty()) {
      advance();
    }
  }

  private void advance() {
    if (agentsTurn) {
      agentsTurn = false;
      ask(DecideRequest.newBuilder().setAgent(agent));
      return;
    }
    if (tasks % 2 == 0) {
      desk = desks.get(random.nextInt(desks.size()));
    }
    type = random.nextInt(TYPES.size());
    Task task = Task.newBuilder().setId(idPrefix + tasks).setType(TYPES.get(type)).build();
    if (isBridged(task.getId())) {
      report(event(update(task, TaskStatus.TASK_STATUS_WITH_BOT)));
    }
    ask(DecideRequest.newBuilder().setTask(task));
  }

  private void ask(DecideRequest.Builder request) {
    calls.add(Call.newBuilder().setDecide(request.setDesk(desk)).build());
  }

  private IllegalStateException wrong(Object reply) {
    return new IllegalStateException("wrong reply to " + next() + ": " + reply);
  }
}
