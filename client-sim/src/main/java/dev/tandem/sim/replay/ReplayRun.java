package dev.tandem.sim.replay;

import com.google.common.primitives.Ints;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.sim.log.Call;
import dev.tandem.sim.log.Workload;
import dev.tandem.sim.trial.Contender;
import dev.tandem.sim.trial.Roster;
import dev.tandem.sim.trial.Trials;
import dev.tandem.sim.wire.Disagreement;
import dev.tandem.sim.wire.Messages;
import dev.tandem.sim.wire.Outbox;
import dev.tandem.sim.wire.Run;
import dev.tandem.v1.Agent;
import dev.tandem.v1.Assignment;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Desk;
import dev.tandem.v1.Event;
import dev.tandem.v1.Route;
import dev.tandem.v1.Routing;
import dev.tandem.v1.SnapshotResponse;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * One replay of a log: an event-driven simulation that plays the callers, the bots and the agents.
 *
 * <p>Round trips set its pace, so it waits only for an answer that changes what happens next: a
 * routing, or an assignment. Reports, and agents who ask when nothing waits, go along with those.
 */
final class ReplayRun implements Run<Fates> {
  private static final int MOST_UNSENT = 256;

  /** A call and its luck, drawn on arrival so that it is the same under every policy. */
  private record Caller(int number, int type, double botCoin, double patienceCoin) {}

  private final Workload workload;
  private final List<Call> calls;
  private final Roster roster;
  private final Conditions conditions;
  private final Desk desk;
  private final SplittableRandom random;
  private final Queue<Staffing.Level> levels;
  private final Fates fates;
  private final Agenda agenda = new Agenda();
  private final Seats seats = new Seats();

  /** By type: from the number of each waiting call to when it joined. The least is the oldest. */
  private final List<NavigableMap<Integer, Long>> queues = new ArrayList<>();

  private long now;
  private int arrived;
  private int closed;
  private int waiting;
  private boolean needsAnswer;

  ReplayRun(Workload workload, Conditions conditions, Contender contender, Trials.Seeds seeds) {
    this.workload = workload;
    this.conditions = conditions;
    calls = workload.log().calls();
    roster = new Roster(workload.instance(0));
    desk =
        conditions.applyTo(roster.desk(contender, seeds.policy())).setHorizon(calls.size()).build();
    random = new SplittableRandom(seeds.world());
    levels = new ArrayDeque<>(conditions.staffing().levels());
    fates = new Fates(calls.size());
    now = workload.log().firstArrival();
    workload.types().forEach(type -> queues.add(new TreeMap<>()));
    changeStaffing();
  }

  @Override
  public Desk desk() {
    return desk;
  }

  @Override
  public void advance(Outbox outbox) {
    needsAnswer = false;
    boolean running = true;
    while (running && !needsAnswer && outbox.size() < MOST_UNSENT) {
      running = closed < calls.size() && (moveAnAgent(outbox) || moveTheClock(outbox));
    }
  }

  @Override
  public long tasksSoFar() {
    return arrived;
  }

  @Override
  public Fates finish(SnapshotResponse snapshot) {
    Disagreement.check(
        snapshot,
        roster.types(),
        type -> queues.get(type).size(),
        Arrays.stream(fates.costs).sum());
    fates.utilisation = seats.utilisation();
    fates.policyFaults = snapshot.getTotals().getPolicyFaults();
    return fates;
  }

  private boolean moveAnAgent(Outbox outbox) {
    Optional<String> leaving = seats.dismiss();
    if (leaving.isPresent()) {
      report(Messages.left(leaving.get()), outbox);
      return true;
    }
    Optional<String> free = seats.take(waiting > 0);
    if (free.isPresent() && waiting > 0) {
      askForWork(free.get(), outbox);
    } else if (free.isPresent()) {
      // The desk counts an agent as capacity only once they have asked.
      seats.rest(free.get());
      outbox.decide(now, request(free.get()), answer -> expectWork(answer, false));
    }
    return free.isPresent();
  }

  /** At one moment, what was scheduled comes before what arrives. */
  private boolean moveTheClock(Outbox outbox) {
    long nextArrival = arrived < calls.size() ? calls.get(arrived).arrival() : Long.MAX_VALUE;
    long next = Math.min(agenda.nextTime(), nextArrival);
    if (next == Long.MAX_VALUE) {
      return false;
    }
    seats.pass(next - now);
    now = next;
    if (agenda.nextTime() == now) {
      agenda.runNext();
    } else {
      arrive(outbox);
    }
    return true;
  }

  private void changeStaffing() {
    int agents = 0;
    while (!levels.isEmpty() && levels.element().from() <= now) {
      agents = levels.remove().agents();
    }
    seats.want(agents);
    if (!levels.isEmpty()) {
      agenda.schedule(levels.element().from(), this::changeStaffing);
    }
  }

  private void arrive(Outbox outbox) {
    String type = calls.get(arrived).type().toString();
    Caller caller =
        new Caller(arrived++, roster.type(type), random.nextDouble(), random.nextDouble());
    DecideRequest.Builder request =
        DecideRequest.newBuilder().setTask(Messages.task(caller.number(), type));
    outbox.decide(now, request, answer -> route(caller, answer.getRouting(), outbox));
    needsAnswer = true;
    // If the call goes to its queue, this saves a round trip.
    seats.take(true).ifPresent(agent -> askForWork(agent, outbox));
  }

  private void route(Caller caller, Routing routing, Outbox outbox) {
    if (routing.getRoute() != Route.ROUTE_BOT) {
      enqueue(caller, outbox);
      return;
    }
    Instance.Bot bot = workload.types().get(caller.type()).bots().get(roster.bot(routing.getBot()));
    boolean resolved = caller.botCoin() < bot.successRate() * routing.getEffort();
    double cost = bot.cost() * routing.getEffort();
    fates.sentToBot[caller.number()] = true;
    fates.costs[caller.number()] = cost;
    agenda.schedule(
        now + conditions.botTime().toMillis(),
        () -> {
          report(Messages.botOutcome(caller.number(), resolved, cost), outbox);
          if (resolved) {
            close(caller.number(), Fates.Ending.RESOLVED_BY_BOT);
          } else {
            enqueue(caller, outbox);
          }
        });
  }

  private void enqueue(Caller caller, Outbox outbox) {
    queues.get(caller.type()).put(caller.number(), now);
    waiting++;
    if (conditions.patience().isPresent()) {
      double millis = -Math.log1p(-caller.patienceCoin()) * conditions.patience().get().toMillis();
      agenda.schedule(now + (long) Math.ceil(millis), () -> hangUp(caller, outbox));
    }
  }

  private void hangUp(Caller caller, Outbox outbox) {
    if (queues.get(caller.type()).remove(caller.number()) != null) {
      waiting--;
      report(Messages.cancelled(caller.number()), outbox);
      close(caller.number(), Fates.Ending.HUNG_UP);
    }
  }

  private void askForWork(String agent, Outbox outbox) {
    needsAnswer = true;
    outbox.decide(
        now,
        request(agent),
        answer -> {
          expectWork(answer, waiting > 0);
          if (answer.hasAssignment()) {
            serve(agent, answer.getAssignment(), outbox);
          } else {
            seats.rest(agent);
          }
        });
  }

  private void serve(String agent, Assignment assignment, Outbox outbox) {
    NavigableMap<Integer, Long> queue = queues.get(roster.type(assignment.getType()));
    Integer number = Ints.tryParse(assignment.getTaskId());
    Long joined = number == null ? null : queue.get(number);
    if (number == null
        || joined == null
        || calls.get(number).arrival() != calls.get(queue.firstKey()).arrival()) {
      throw Disagreement.of("task " + assignment.getTaskId() + " is not at the head of its queue");
    }
    queue.remove(number);
    waiting--;
    fates.waitSeconds[number] = (now - joined) / 1e3;
    long handle = calls.get(number).handle();
    agenda.schedule(
        now + handle,
        () -> {
          report(Messages.workOutcome(assignment, true, Duration.ofMillis(handle)), outbox);
          close(number, Fates.Ending.ANSWERED);
          seats.free(agent, handle);
        });
  }

  private void close(int number, Fates.Ending ending) {
    fates.endings[number] = ending;
    closed++;
  }

  private void report(Event event, Outbox outbox) {
    outbox.observe(now, List.of(event));
  }

  private static void expectWork(DecideResponse answer, boolean expected) {
    if (answer.hasAssignment() != expected) {
      throw Disagreement.of(
          expected
              ? "it left an agent idle while tasks waited"
              : "it assigned a task when none waited");
    }
  }

  private static DecideRequest.Builder request(String agent) {
    return DecideRequest.newBuilder().setAgent(Agent.newBuilder().setId(agent));
  }
}
