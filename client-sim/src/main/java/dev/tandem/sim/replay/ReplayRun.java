package dev.tandem.sim.replay;

import com.google.common.primitives.Ints;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.sim.log.LoggedCall;
import dev.tandem.sim.log.Workload;
import dev.tandem.sim.trial.DeskSetup;
import dev.tandem.sim.trial.PolicyVariant;
import dev.tandem.sim.trial.Trials;
import dev.tandem.sim.wire.Disagreement;
import dev.tandem.sim.wire.Messages;
import dev.tandem.sim.wire.RequestBuffer;
import dev.tandem.sim.wire.SimulationRun;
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
public final class ReplayRun implements SimulationRun<CallRecords> {
  private static final int MOST_UNSENT = 256;

  /** A call and its luck, drawn on arrival so that it is the same under every policy. */
  private record Customer(int number, int type, double botCoin, double patienceCoin) {}

  private final Workload workload;
  private final List<LoggedCall> calls;
  private final DeskSetup setup;
  private final Conditions conditions;
  private final Desk desk;
  private final SplittableRandom random;
  private final Queue<Staffing.Level> levels;
  private final CallRecords records;
  private final EventQueue events = new EventQueue();
  private final AgentPool agents = new AgentPool();

  /** By type: from the number of each waiting call to when it joined. The least is the oldest. */
  private final List<NavigableMap<Integer, Long>> queues = new ArrayList<>();

  private long now;
  private int arrived;
  private int closed;
  private int waiting;
  private boolean needsAnswer;

  public ReplayRun(
      Workload workload, Conditions conditions, PolicyVariant variant, Trials.Seeds seeds) {
    this.workload = workload;
    this.conditions = conditions;
    calls = workload.log().calls();
    setup = new DeskSetup(workload.types());
    desk = conditions.applyTo(setup.desk(variant, seeds.policy())).setHorizon(calls.size()).build();
    random = new SplittableRandom(seeds.world());
    levels = new ArrayDeque<>(conditions.staffing().levels());
    records = new CallRecords(calls.size());
    now = workload.log().firstArrival();
    workload.types().forEach(type -> queues.add(new TreeMap<>()));
    changeStaffing();
  }

  @Override
  public Desk desk() {
    return desk;
  }

  @Override
  public void advance(RequestBuffer requests) {
    needsAnswer = false;
    boolean running = true;
    while (running && !needsAnswer && requests.size() < MOST_UNSENT) {
      running = closed < calls.size() && (moveAnAgent(requests) || moveTheClock(requests));
    }
  }

  @Override
  public long tasksSoFar() {
    return arrived;
  }

  @Override
  public CallRecords finish(SnapshotResponse snapshot) {
    Disagreement.check(
        snapshot,
        setup.types(),
        type -> queues.get(type).size(),
        Arrays.stream(records.costs).sum());
    records.utilisation = agents.utilisation();
    records.policyFaults = snapshot.getTotals().getPolicyFaults();
    return records;
  }

  private boolean moveAnAgent(RequestBuffer requests) {
    Optional<String> leaving = agents.dismiss();
    if (leaving.isPresent()) {
      report(Messages.left(leaving.get()), requests);
      return true;
    }
    Optional<String> free = agents.take(waiting > 0);
    if (free.isPresent() && waiting > 0) {
      askForWork(free.get(), requests);
    } else if (free.isPresent()) {
      // The desk counts an agent as capacity only once they have asked.
      agents.rest(free.get());
      requests.decide(now, request(free.get()), answer -> expectWork(answer, false));
    }
    return free.isPresent();
  }

  /** At one moment, what was scheduled comes before what arrives. */
  private boolean moveTheClock(RequestBuffer requests) {
    long nextArrival = arrived < calls.size() ? calls.get(arrived).arrival() : Long.MAX_VALUE;
    long next = Math.min(events.nextTime(), nextArrival);
    if (next == Long.MAX_VALUE) {
      return false;
    }
    agents.pass(next - now);
    now = next;
    if (events.nextTime() == now) {
      events.runNext();
    } else {
      arrive(requests);
    }
    return true;
  }

  private void changeStaffing() {
    int wanted = 0;
    while (!levels.isEmpty() && levels.element().from() <= now) {
      wanted = levels.remove().agents();
    }
    agents.want(wanted);
    if (!levels.isEmpty()) {
      events.schedule(levels.element().from(), this::changeStaffing);
    }
  }

  private void arrive(RequestBuffer requests) {
    String type = calls.get(arrived).type().toString();
    Customer customer =
        new Customer(arrived++, setup.type(type), random.nextDouble(), random.nextDouble());
    DecideRequest.Builder request =
        DecideRequest.newBuilder().setTask(Messages.task(customer.number(), type));
    requests.decide(now, request, answer -> route(customer, answer.getRouting(), requests));
    needsAnswer = true;
    // If the call goes to its queue, this saves a round trip.
    agents.take(true).ifPresent(agent -> askForWork(agent, requests));
  }

  private void route(Customer customer, Routing routing, RequestBuffer requests) {
    if (routing.getRoute() != Route.ROUTE_BOT) {
      enqueue(customer, requests);
      return;
    }
    Instance.Bot bot =
        workload.types().get(customer.type()).bots().get(setup.bot(routing.getBot()));
    boolean resolved = customer.botCoin() < bot.successRate() * routing.getEffort();
    double cost = bot.cost() * routing.getEffort();
    records.sentToBot[customer.number()] = true;
    records.costs[customer.number()] = cost + (resolved ? bot.costPerResolution() : 0);
    events.schedule(
        now + conditions.botTime().toMillis(),
        () -> {
          report(Messages.botOutcome(customer.number(), resolved, cost), requests);
          if (resolved) {
            close(customer.number(), CallRecords.Disposition.RESOLVED_BY_BOT);
          } else {
            enqueue(customer, requests);
          }
        });
  }

  private void enqueue(Customer customer, RequestBuffer requests) {
    queues.get(customer.type()).put(customer.number(), now);
    waiting++;
    if (conditions.patience().isPresent()) {
      double millis =
          -Math.log1p(-customer.patienceCoin()) * conditions.patience().get().toMillis();
      events.schedule(now + (long) Math.ceil(millis), () -> hangUp(customer, requests));
    }
  }

  private void hangUp(Customer customer, RequestBuffer requests) {
    if (queues.get(customer.type()).remove(customer.number()) != null) {
      waiting--;
      report(Messages.cancelled(customer.number()), requests);
      close(customer.number(), CallRecords.Disposition.HUNG_UP);
    }
  }

  private void askForWork(String agent, RequestBuffer requests) {
    needsAnswer = true;
    requests.decide(
        now,
        request(agent),
        answer -> {
          expectWork(answer, waiting > 0);
          if (answer.hasAssignment()) {
            serve(agent, answer.getAssignment(), requests);
          } else {
            agents.rest(agent);
          }
        });
  }

  private void serve(String agent, Assignment assignment, RequestBuffer requests) {
    NavigableMap<Integer, Long> queue = queues.get(setup.type(assignment.getType()));
    Integer number = Ints.tryParse(assignment.getTaskId());
    Long joined = number == null ? null : queue.get(number);
    if (number == null
        || joined == null
        || calls.get(number).arrival() != calls.get(queue.firstKey()).arrival()) {
      throw Disagreement.of("task " + assignment.getTaskId() + " is not at the head of its queue");
    }
    queue.remove(number);
    waiting--;
    records.waitSeconds[number] = (now - joined) / 1e3;
    long handle = calls.get(number).handle();
    events.schedule(
        now + handle,
        () -> {
          report(Messages.workOutcome(assignment, true, Duration.ofMillis(handle)), requests);
          close(number, CallRecords.Disposition.ANSWERED);
          agents.free(agent, handle);
        });
  }

  private void close(int number, CallRecords.Disposition disposition) {
    records.dispositions[number] = disposition;
    closed++;
  }

  private void report(Event event, RequestBuffer requests) {
    requests.observe(now, List.of(event));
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
