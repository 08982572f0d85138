package dev.tandem.deploy.faults;

import static com.google.protobuf.util.Durations.fromMillis;
import static com.google.protobuf.util.Timestamps.fromSeconds;
import static dev.tandem.v1.EventResult.EVENT_RESULT_APPLIED;
import static dev.tandem.v1.EventResult.EVENT_RESULT_DUPLICATE;

import dev.tandem.deploy.faults.Caller.Reply;
import dev.tandem.deploy.faults.Story.Step;
import dev.tandem.v1.Agent;
import dev.tandem.v1.AgentAvailable;
import dev.tandem.v1.Bot;
import dev.tandem.v1.Budget;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Desk;
import dev.tandem.v1.Event;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.ObserveResponse;
import dev.tandem.v1.Route;
import dev.tandem.v1.Task;
import dev.tandem.v1.TaskType;
import dev.tandem.v1.TaskUpdated;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Plays a ticket system at one desk: it tells each ticket's {@link Story} by updates, several
 * tickets at a time, and repeats some. It also moves the desk's clock, so that the story alone says
 * what times out, however long a fault holds a call up.
 */
final class TicketFeed {
  private static final int SILENT_SECONDS = 3;

  /** The type of the tickets that the desk itself gives out. */
  private static final String OFFERED = "offered";

  /** A repeat is of one of this many latest updates. */
  private static final int REPEATABLE = 20;

  private record Due(Task task, Answer routed, Claim.Updated claim) {}

  private record Sent(Event event, Answer answer) {}

  private final Client client;
  private final Random random;
  private final SortedMap<Long, List<Due>> dueBySecond = new TreeMap<>();
  private final List<Sent> sent = new ArrayList<>();
  private long second = 1;

  TicketFeed(Client client) {
    this.client = client;
    this.random = client.caller().random();
  }

  /** Gives a desk the settings that the stories assume. */
  static Desk.Builder prepare(Desk.Builder desk) {
    var timeout = fromMillis(SILENT_SECONDS * 1_000 - 500);
    return desk.setManualClock(true)
        .setBotTimeout(timeout)
        .setAssignmentTimeout(timeout)
        .setBudget(Budget.newBuilder().setLimit(1e9))
        .addBots(
            Bot.newBuilder().setName("bot").setCost(Story.COST).setCostPerResolution(Story.PRICE))
        .addTypes(TaskType.newBuilder().setName(OFFERED).setHumanOnly(true));
  }

  /** Has a new ticket routed, and plans its updates. */
  void open(int number) throws InterruptedException {
    boolean offered = random.nextInt(10) == 0;
    // With the highest priority so far, it is the one that an agent gets.
    Task task =
        Task.newBuilder()
            .setId("ticket" + number)
            .setType(offered ? OFFERED : "type-" + random.nextInt(3))
            .setPriority(number)
            .build();
    Answer routed = client.route(decideNow().setTask(task));
    Story story = offered ? Story.ABANDONED : storyAfter(routed);
    if (offered) {
      Agent.Builder agent = Agent.newBuilder().setId("absent" + number).addSkills(OFFERED);
      Reply<DecideResponse> reply = client.decide(decideNow().setAgent(agent));
      client.note(task.getId(), new Claim.Offered(reply.tries()), reply);
    }
    long due = second;
    for (int step = 0; step < story.steps.size(); step++) {
      boolean silence = story.steps.get(step) == Step.SILENCE;
      due += silence ? SILENT_SECONDS : 0;
      // The end of a silence is due too, so that the clock gets there.
      List<Due> then = dueBySecond.computeIfAbsent(due++, unused -> new ArrayList<>());
      if (!silence) {
        then.add(new Due(task, routed, new Claim.Updated(story, step)));
      }
    }
  }

  /** Sends what is due in this second of the desk's clock, and moves on to the next. */
  void tick() throws InterruptedException {
    Agent.Builder agent = Agent.newBuilder().setId(Story.AGENT);
    observe(
        Event.newBuilder().setAgentAvailable(AgentAvailable.newBuilder().setAgent(agent)).build());
    for (Due due : Objects.requireNonNullElse(dueBySecond.remove(second), List.<Due>of())) {
      send(due);
    }
    if (!sent.isEmpty() && random.nextBoolean()) {
      repeat(sent.get(sent.size() - 1 - random.nextInt(Math.min(REPEATABLE, sent.size()))));
    }
    second++;
  }

  /** Tells every story to its end. */
  void finish() throws InterruptedException {
    while (!dueBySecond.isEmpty()) {
      tick();
    }
  }

  private Story storyAfter(Answer routed) {
    boolean toBot = routed.claim().equals(new Claim.Routed(Route.ROUTE_BOT));
    List<Story> stories =
        Stream.of(Story.values())
            .filter(story -> story.startsWithBot() == toBot && story != Story.ABANDONED)
            .toList();
    return stories.get(random.nextInt(stories.size()));
  }

  private void send(Due due) throws InterruptedException {
    Step step = due.claim().story().steps.get(due.claim().step());
    TaskUpdated.Builder update =
        TaskUpdated.newBuilder()
            .setTask(due.task())
            .setStatus(step.status)
            .setAgentId(step.agent)
            .setAsOf(fromSeconds(second));
    Event event = Event.newBuilder().setTaskUpdated(update).build();
    Reply<ObserveResponse> reply = observe(event);
    EventResult result = reply.message().getResults(0);
    boolean taken =
        result == EVENT_RESULT_APPLIED || (result == EVENT_RESULT_DUPLICATE && reply.tries() > 1);
    Claim claim = taken ? due.claim() : new Claim.Disowned(due.routed(), result);
    sent.add(new Sent(event, client.note(due.task().getId(), claim, reply)));
  }

  /** A desk that takes a repeat for news has lost the first. */
  private void repeat(Sent first) throws InterruptedException {
    Reply<ObserveResponse> reply = observe(first.event());
    EventResult result = reply.message().getResults(0);
    Answer earlier = first.answer();
    client.note(
        earlier.task(),
        result == EVENT_RESULT_DUPLICATE ? earlier.claim() : new Claim.Disowned(earlier, result),
        reply);
  }

  private DecideRequest.Builder decideNow() {
    return DecideRequest.newBuilder().setTime(fromSeconds(second));
  }

  private Reply<ObserveResponse> observe(Event event) throws InterruptedException {
    return client.observe(
        ObserveRequest.newBuilder().setTime(fromSeconds(second)).addEvents(event));
  }
}
