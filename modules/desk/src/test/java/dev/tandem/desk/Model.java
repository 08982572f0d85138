package dev.tandem.desk;

import static dev.tandem.desk.model.Event.Result.APPLIED;
import static dev.tandem.desk.model.Event.Result.LATE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.TypeView;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.DecideResult.Assignment;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.NewTask;
import dev.tandem.desk.model.Routing;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.state.TypeState;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a careful client could work out from its own calls, by scanning plain lists. It says which
 * events must count, and never reads the desk's answer to find out.
 */
final class Model {

  static final Duration BOT_TIMEOUT = Duration.ofSeconds(40);
  static final Duration ASSIGNMENT_TIMEOUT = Duration.ofSeconds(90);
  static final Duration MAX_WAIT = Duration.ofMinutes(3);

  private final Map<String, ModelTicket> tickets = new LinkedHashMap<>();
  private Instant now;

  /** {@link ReorderingTest} checks the work that is read off the clock. */
  private boolean allWorkStated = true;

  void advance(Instant time) {
    now = time;
    tickets.values().forEach(ticket -> ticket.advance(time));
  }

  /** The one thing that it takes from the desk is the bot's health, which has tests of its own. */
  void takeHealth(Inspection desk) {
    boolean down = desk.snapshot().getBots(0).getDown();
    tickets.forEach(
        (id, ticket) -> {
          ticket.botIsDown = down;
          for (int i = 0; i < ticket.attempts.size(); i++) {
            ModelAttempt attempt = ticket.attempts.get(i);
            if (attempt.timedOut) {
              attempt.judged = desk.task(id).attempts().get(i).state() == AttemptState.SILENT;
            }
          }
        });
  }

  void routed(NewTask task, Routing routing) {
    tickets
        .computeIfAbsent(task.id(), id -> new ModelTicket(task.type(), now))
        .routed(task, routing, now);
  }

  void asked(Agent agent, Assignment given) {
    List<ModelTicket> held = heldBy(agent.id());
    List<ModelTicket> offered =
        tickets.values().stream()
            .filter(
                it ->
                    it.stage == Stage.WAITING
                        && agent.canServe(it.type)
                        && !it.declinedBy.contains(agent.person()))
            .toList();
    if (given == null) {
      assertThat(held).isEmpty();
      assertThat(offered).isEmpty();
      return;
    }
    ModelTicket ticket = tickets.get(given.taskId());
    assertThat(held.isEmpty() ? offered : held).contains(ticket);
    if (held.isEmpty()) {
      if (now.isBefore(ticket.firstHeardOf.plus(MAX_WAIT))) {
        assertThat(offered).allMatch(other -> other.priority <= ticket.priority);
      }
      ticket.give(agent.id(), false, now, now);
    }
    ticket.told(given.id());
  }

  void observed(Event event, Event.Result result) {
    boolean counts = true;
    if (event instanceof Event.AgentLeft left) {
      heldBy(left.agentId()).stream().filter(it -> !it.picked).forEach(it -> it.agentLeft(now));
      return;
    } else if (event instanceof Event.TaskUpdated update) {
      allWorkStated = false;
      counts =
          tickets
              .computeIfAbsent(update.taskId(), id -> new ModelTicket(update.type(), update.asOf()))
              .updated(update, now);
    } else if (event instanceof Event.OnTask report) {
      ModelTicket ticket = tickets.get(report.taskId());
      counts = ticket != null && ticket.reported(report, now);
    }
    assertThat(result == APPLIED || result == LATE)
        .as("%s gave %s", event, result)
        .isEqualTo(counts);
  }

  /** Every task is in the one place that the model says, and every outcome was learned once. */
  void check(Inspection desk) {
    takeHealth(desk);
    tickets.forEach(
        (id, ticket) -> assertThat(desk.task(id).stage()).as(id).isEqualTo(ticket.stage));
    tickets.forEach(
        (id, ticket) ->
            assertThat(desk.task(id).attempts())
                .as(() -> String.join("\n", ticket.story))
                .map(it -> List.of(it.spend(), it.exposure()))
                .isEqualTo(
                    ticket.attempts.stream()
                        .map(it -> List.of(it.charge(), it.judged ? 1.0 : 0.0))
                        .toList()));
    for (TypeView type : desk.view().types()) {
      List<ModelTicket> present =
          tickets.values().stream().filter(it -> it.type.equals(type.name())).toList();
      // The view leaves out the tasks that are passed over.
      int waiting = ((TypeState) type).queue().size();
      assertThat(List.of(type.withBot(), waiting, type.inService(), type.onHold()))
          .isEqualTo(
              Stream.of(Stage.WITH_BOT, Stage.WAITING, Stage.IN_SERVICE, Stage.ON_HOLD)
                  .map(stage -> count(present, it -> it.stage == stage))
                  .toList());
      List<ModelAttempt> routed = attempts().filter(it -> type.name().equals(it.type)).toList();
      assertThat(type.bots().get(0).exposure()).isEqualTo(count(routed, it -> it.judged));
      assertThat(type.bots().get(0).successes()).isEqualTo(count(routed, it -> it.credited));
      if (allWorkStated) {
        assertThat(type.serviceAttempts())
            .isEqualTo(present.stream().mapToDouble(it -> it.workSeconds).sum());
        assertThat(type.serviceCompletions())
            .isEqualTo(present.stream().mapToLong(it -> it.completions).sum());
      }
    }
    assertThat(
            Stream.of(
                DeskCounter.CLOSED_BY_BOT, DeskCounter.CLOSED_BY_AGENT, DeskCounter.CANCELLED))
        .allMatch(
            closed ->
                desk.count(closed)
                    == count(tickets.values(), it -> it.stage.name().equals(closed.name())));
    assertThat(desk.snapshot().getSpend())
        .isEqualTo(attempts().mapToDouble(ModelAttempt::charge).sum());
  }

  private List<ModelTicket> heldBy(String agent) {
    return tickets.values().stream()
        .filter(it -> it.stage == Stage.IN_SERVICE && it.agent.equals(agent) && !it.dormant)
        .toList();
  }

  private Stream<ModelAttempt> attempts() {
    return tickets.values().stream().flatMap(ticket -> ticket.attempts.stream());
  }

  private static <T> int count(Collection<T> among, Predicate<T> wanted) {
    return (int) among.stream().filter(wanted).count();
  }
}
