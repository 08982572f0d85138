package dev.tandem.policy.price;

import dev.tandem.api.Name;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.Content;
import dev.tandem.desk.model.DecideResult;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.NewTask;
import dev.tandem.desk.model.Routing;
import dev.tandem.v1.SnapshotResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** A real desk in an office with a working day. Hour 0 is midnight before a Monday, in UTC. */
final class Office {

  /** How tickets get to people, and what the desk is told of it. */
  enum Assigner {
    TANDEM,
    TICKET_SYSTEM,
    BY_HAND,
    BY_HAND_UNTIMED,
    BY_HAND_AS_UPDATES
  }

  record Ticket(String id, Kind kind, double hour, double work, Routing routing) {}

  private record Due(double hour, long order, Runnable action) {}

  static final DoublePredicate WEEKDAYS =
      hour -> hour % 168 < 120 && hour % 24 >= 9 && hour % 24 < 17;

  private static final Instant MONDAY = Instant.parse("2026-01-05T00:00:00Z");

  final Desk desk;
  final List<Ticket> tickets = new ArrayList<>();
  final DoubleSummaryStatistics waits = new DoubleSummaryStatistics();

  Assigner assigner = Assigner.TANDEM;
  DoublePredicate staffed = hour -> true;
  DoublePredicate failing = hour -> false;
  boolean failuresAreErrors;
  double hoursToConfirm;
  Set<Name> skills = Set.of();

  /** Where the ticket system assigns, the ticket that it gives next. */
  Comparator<Ticket> pickOrder = Comparator.comparingDouble(Ticket::hour);

  /** The tickets of which the ticket system's last update is lost, and those of their pick too. */
  Predicate<Ticket> losesClosing = ticket -> false;

  Predicate<Ticket> losesPick = ticket -> false;

  /** The seconds for which a customer will queue, from a draw, or null if they all stay. */
  DoubleUnaryOperator patience;

  /** Tickets an hour while nobody is there. */
  double offHoursRate;

  /** A ticket's score, from the draw that decides whether the bot resolves it; low draws do. */
  DoubleUnaryOperator score;

  /** A ticket's text, from that draw. */
  DoubleFunction<String> text = luck -> "";

  /** What is added to every bot's rate, by the hour. */
  DoubleUnaryOperator improvement = hour -> 0;

  /** The hours at which second attempts were made. */
  final List<Double> secondAttempts = new ArrayList<>();

  private final long seed;
  private final int agents;
  private final List<Kind> kinds;
  private final PriorityQueue<Due> agenda =
      new PriorityQueue<>(Comparator.comparingDouble(Due::hour).thenComparingLong(Due::order));
  private final Map<String, Ticket> queue = new LinkedHashMap<>();
  private final Set<String> busy = new HashSet<>();
  private final Set<String> present = new HashSet<>();
  private double now;
  private long order;

  Office(long seed, int agents, UnaryOperator<dev.tandem.v1.Desk.Builder> settings, Kind... kinds) {
    this.seed = seed;
    this.agents = agents;
    this.kinds = List.of(kinds);
    this.desk = new Rig(seed, it -> settings.apply(it.clearAgentTimeout())).desk();
  }

  /** Runs for whole days, with so many tickets an hour while the office is staffed. */
  Office run(int days, double rate) {
    arrivals(new SplittableRandom(seed), days, rate, staffed);
    arrivals(new SplittableRandom(-seed), days, offHoursRate, staffed.negate());
    for (int beat = 0; beat < 24 * 8 * days; beat++) {
      at(beat / 8.0, this::dispatch);
    }
    while (!agenda.isEmpty()) {
      Due due = agenda.poll();
      now = due.hour();
      due.action().run();
    }
    return this;
  }

  double botShare(Predicate<Ticket> among) {
    return tickets.stream()
        .filter(among)
        .mapToInt(it -> it.routing().bot() == null ? 0 : 1)
        .average()
        .orElseThrow();
  }

  double botShare() {
    return botShare(ticket -> true);
  }

  SnapshotResponse snapshot() {
    return desk.inspect().snapshot();
  }

  double spend() {
    return snapshot().getSpend();
  }

  private void arrivals(SplittableRandom random, int days, double rate, DoublePredicate when) {
    for (double hour = random.nextExponential() / rate;
        hour < 24 * days;
        hour += random.nextExponential() / rate) {
      double pick = random.nextDouble();
      int k = 0;
      while (k < kinds.size() - 1 && (pick -= kinds.get(k).share()) > 0) {
        k++;
      }
      Kind kind = kinds.get(k);
      double work = random.nextExponential() * kind.handling();
      double luck = random.nextDouble();
      if (when.test(hour)) {
        at(hour, () -> arrive(kind, work, luck));
      }
    }
  }

  private void arrive(Kind kind, double work, double luck) {
    String id = "t" + tickets.size();
    OptionalDouble known =
        score == null ? OptionalDouble.empty() : OptionalDouble.of(score.applyAsDouble(luck));
    Content content = new Content(text.apply(luck), Map.of());
    Routing routing =
        desk.decide(new NewTask(id, kind.type(), 0, known, content), null, clock()).routing();
    Ticket ticket = new Ticket(id, kind, now, work, routing);
    tickets.add(ticket);
    if (routing.bot() == null || !attempt(ticket, routing.bot(), luck)) {
      queue.put(id, ticket);
      if (patience != null) {
        at(
            now + patience.applyAsDouble(new SplittableRandom(order).nextDouble()) / 3600,
            () -> giveUp(id));
      }
      dispatch();
    }
  }

  /** Whether this bot, or one that follows it, resolves the ticket. They have the same luck. */
  private boolean attempt(Ticket ticket, Name bot, double luck) {
    int index =
        desk.settings().values().getBotsList().stream()
            .map(it -> Name.of(it.getName()))
            .toList()
            .indexOf(bot);
    if (!failing.test(now)
        && luck < ticket.kind().success().get(index) + improvement.applyAsDouble(now)) {
      at(
          now + hoursToConfirm,
          () -> tell(new Event.BotOutcome(ticket.id(), "", bot, AttemptState.SUCCEEDED, null)));
      return true;
    }
    AttemptState end =
        failing.test(now) && failuresAreErrors ? AttemptState.ERRED : AttemptState.FAILED;
    Routing next = tell(new Event.BotOutcome(ticket.id(), "", bot, end, null)).get(ticket.id());
    if (next == null) {
      return false;
    }
    secondAttempts.add(now);
    return attempt(ticket, next.bot(), luck);
  }

  private void giveUp(String id) {
    if (queue.remove(id) != null) {
      tell(new Event.TaskCancelled(id, "", true));
    }
  }

  private void dispatch() {
    for (int i = 0; i < agents; i++) {
      Agent agent = new Agent("a" + i, skills);
      boolean announced = assigner == Assigner.TANDEM || assigner == Assigner.TICKET_SYSTEM;
      if (busy.contains(agent.id())) {
        continue;
      }
      if (!staffed.test(now)) {
        if (present.remove(agent.id()) && announced) {
          tell(new Event.AgentLeft(agent.id(), ""));
        }
        continue;
      }
      present.add(agent.id());
      if (announced) {
        tell(new Event.AgentAvailable(agent));
      }
      if (!queue.isEmpty()) {
        take(agent);
      }
    }
  }

  private void take(Agent agent) {
    DecideResult.Assignment given =
        assigner == Assigner.TANDEM ? desk.decide(null, agent, clock()).assignment() : null;
    if (assigner == Assigner.TANDEM && given == null) {
      return;
    }
    Ticket ticket =
        queue.remove(
            given == null ? Collections.min(queue.values(), pickOrder).id() : given.taskId());
    waits.accept(3600 * (now - ticket.hour()));
    busy.add(agent.id());
    if (assigner == Assigner.TICKET_SYSTEM) {
      update(ticket, Event.Status.IN_SERVICE, agent, null);
    }
    at(
        now + ticket.work() / 3600,
        () -> {
          boolean timed =
              assigner != Assigner.BY_HAND_UNTIMED && assigner != Assigner.TICKET_SYSTEM;
          Duration work = timed ? Duration.ofNanos((long) (ticket.work() * 1e9)) : null;
          if (assigner == Assigner.TICKET_SYSTEM || assigner == Assigner.BY_HAND_AS_UPDATES) {
            update(ticket, Event.Status.RESOLVED, agent, work);
          } else {
            tell(
                new Event.WorkOutcome(ticket.id(), "", given == null ? 0 : given.id(), true, work));
          }
          busy.remove(agent.id());
          dispatch();
        });
  }

  private void update(Ticket ticket, Event.Status status, Agent agent, Duration work) {
    if ((status == Event.Status.RESOLVED ? losesClosing : losesPick).test(ticket)) {
      return;
    }
    tell(
        new Event.TaskUpdated(
            ticket.id(), "", null, 0, OptionalDouble.empty(), status, agent.id(), clock(), work));
  }

  private Map<String, Routing> tell(Event event) {
    return desk.observe(List.of(event), clock()).nextAttempts();
  }

  void at(double hour, Runnable action) {
    agenda.add(new Due(hour, order++, action));
  }

  private Instant clock() {
    return MONDAY.plusNanos((long) (now * 3600e9));
  }
}
