package dev.tandem.desk;

import static dev.tandem.desk.model.AttemptState.ERRED;
import static dev.tandem.desk.model.AttemptState.FAILED;
import static dev.tandem.desk.model.AttemptState.NOT_RUN;
import static dev.tandem.desk.model.AttemptState.SUCCEEDED;
import static dev.tandem.desk.model.Event.Status.IN_SERVICE;

import dev.tandem.api.Name;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.Content;
import dev.tandem.desk.model.DecideResult.Assignment;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.NewTask;
import dev.tandem.desk.model.ObserveResult;
import dev.tandem.v1.Bot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;

/** Makes calls about recent tasks, and often repeats an earlier one. */
final class Traffic {

  private static final List<String> TYPES = List.of("billing", "Billing ", "legal", "outage");

  private final Random random;
  private final TestDesk clock;
  private final boolean updates;

  /**
   * Whether to go past what the model can follow: shared people, missing types, clock work, named
   * bots and ratings.
   */
  private final boolean wild;

  private final List<Object> sent = new ArrayList<>();
  private final List<Assignment> assignments = new ArrayList<>();
  private int tasks;

  Traffic(Random random, TestDesk clock, boolean updates, boolean wild) {
    this.random = random;
    this.clock = clock;
    this.updates = updates;
    this.wild = wild;
  }

  Object next() {
    Object call = !sent.isEmpty() && random.nextInt(5) == 0 ? recent(sent, 60) : fresh();
    sent.add(call);
    return call;
  }

  /** Now and then closes a task from long ago, or uses its id again. */
  Object nextOrAboutAnOldTask() {
    String old = "t" + (1 + random.nextInt(tasks));
    return switch (random.nextInt(12)) {
      case 0 -> new Event.TaskCancelled(old, "", false);
      case 1 -> new NewTask(old, Name.of(recent(TYPES, 4)), 0, OptionalDouble.empty());
      default -> next();
    };
  }

  Event imported() {
    return new Event.TaskQueued(newTask(), clock.now.minusSeconds(random.nextInt(500)));
  }

  Object send(Object call, TestDesk it) {
    if (call instanceof NewTask task) {
      return it.desk.decide(task, null, null).routing();
    }
    if (call instanceof Agent agent) {
      Assignment given = it.desk.decide(null, agent, null).assignment();
      if (given != null && !assignments.contains(given)) {
        assignments.add(given);
      }
      return given;
    }
    ObserveResult answer = it.desk.observe(List.of((Event) call), null);
    return answer.nextAttempts().isEmpty() ? answer.results().get(0) : answer;
  }

  private Object fresh() {
    String task = "t" + (tasks + 1 - random.nextInt(9));
    String agent = "a" + random.nextInt(4);
    Duration work =
        wild && random.nextBoolean() ? null : Duration.ofSeconds(random.nextInt(4) * 15L);
    if (wild && random.nextInt(6) == 0) {
      AttemptState state = recent(List.of(SUCCEEDED, FAILED, ERRED, NOT_RUN), 4);
      List<Bot> bots = clock.desk.settings().values().getBotsList();
      return random.nextInt(4) == 0
          ? new Event.TaskRated(task, "", random.nextBoolean())
          : new Event.BotOutcome(task, "", Name.of(recent(bots, 2).getName()), state, null);
    }
    return switch (random.nextInt(updates ? 25 : 18)) {
      case 0, 1, 2 -> newTask();
      case 3, 4, 5 ->
          new Event.BotOutcome(task, "", random.nextBoolean(), random.nextBoolean() ? null : 0.25);
      case 6, 7 -> new Agent(agent, Set.of(), wild ? "a" + random.nextInt(2) : agent);
      case 8 -> TestDesk.agent(agent, recent(TYPES, 4));
      case 9 -> new Event.TaskCancelled(task, "", wild && random.nextBoolean());
      case 10 -> new Event.TaskReopened(task, "");
      case 11 -> new Event.AgentLeft(agent, "");
      case 12 -> new Event.WorkOutcome(task, "", 0, true, work);
      case 13 -> new Event.BotOutcome(task, "", null, ERRED, null);
      case 14 -> new Event.AgentAvailable(TestDesk.agent(agent));
      case 15, 16, 17 -> assignments.isEmpty() ? newTask() : report(recent(assignments, 6), work);
      default -> update(task, agent, work);
    };
  }

  /** Up to half a minute late, and never of the same time as another. */
  private Event update(String task, String agent, Duration work) {
    Event.Status status = List.of(Event.Status.values()).get(random.nextInt(wild ? 7 : 6));
    Update update =
        clock
            .says(task, status)
            .type(wild && random.nextInt(4) == 0 ? null : recent(TYPES, 4))
            .priority(priority())
            .by(status == IN_SERVICE || random.nextBoolean() ? agent : "")
            .asOf(
                clock
                    .now
                    .minusSeconds(random.nextBoolean() ? 0 : random.nextInt(30))
                    .minusNanos(1_000_000 - sent.size()));
    return (work == null || random.nextBoolean() ? update : update.work(work.toSeconds())).event();
  }

  private Event report(Assignment on, Duration work) {
    int end = random.nextInt(4);
    return new Event.WorkOutcome(on.taskId(), "", on.id(), end > 1, work, end == 0);
  }

  private NewTask newTask() {
    Content content =
        new Content("w" + tasks % 3 + " v" + tasks % 7, Map.of("tier", String.valueOf(tasks % 2)));
    return new NewTask(
        "t" + ++tasks,
        Name.of(recent(TYPES, 4)),
        priority(),
        OptionalDouble.of(tasks),
        tasks % 4 == 0 ? content : Content.NONE);
  }

  private int priority() {
    return random.nextInt(3) == 0 ? random.nextInt(3) - 1 : 0;
  }

  private <T> T recent(List<T> items, int within) {
    return items.get(items.size() - 1 - random.nextInt(Math.min(within, items.size())));
  }
}
