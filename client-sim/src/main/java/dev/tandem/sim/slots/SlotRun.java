package dev.tandem.sim.slots;

import dev.tandem.api.benchmark.Instance;
import dev.tandem.contract.ProtoTimes;
import dev.tandem.logs.log.Contents;
import dev.tandem.sim.scenario.Kind;
import dev.tandem.sim.scenario.Optimum;
import dev.tandem.sim.scenario.Scenario;
import dev.tandem.sim.setup.DeskSetup;
import dev.tandem.sim.setup.Lineup;
import dev.tandem.sim.setup.PolicyVariant;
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
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One run of the paper's model. A slot is a Decide with the arriving task and the agent, then an
 * Observe with the bot's outcome and one slot of work. Each slot takes the same three random draws,
 * used or not, so that every policy meets the same arrivals and the same luck. A task's kind and
 * its later attempts have draws of their own.
 */
final class SlotRun implements SimulationRun<Trace> {
  private static final Duration SLOT = Duration.ofSeconds(1);
  private static final Agent AGENT = Agent.newBuilder().setId("agent").build();

  /** A task, which is numbered by its slot. */
  private record Arrival(int number, int type, Kind kind, SplittableRandom luck) {}

  /**
   * A bot's attempt, settled here but not yet reported.
   *
   * @param bots those that have tried the task, ending with this one
   * @param due the slot at whose end it is reported
   */
  private record Attempt(
      Arrival task, List<Integer> bots, boolean resolved, double cost, int due) {}

  private final Optimum optimum;
  private final Scenario scenario;
  private final DeskSetup setup;
  private final Desk desk;
  private final SplittableRandom random;
  private final SplittableRandom taskSeeds;
  private final RegretTracker regret;
  private final Trace trace;

  /** By type. A task is numbered by its slot, so one from a late bot goes ahead of younger ones. */
  private final List<Queue<Integer>> queues = new ArrayList<>();

  private final Queue<Attempt> unreported = new ArrayDeque<>();
  private Optimum.Phase phase;
  private int slot;
  private int waiting;
  private boolean inSlot;

  SlotRun(Optimum optimum, DeskSetup setup, PolicyVariant variant, Lineup.Seeds seeds) {
    this.optimum = optimum;
    this.setup = setup;
    scenario = optimum.scenario();
    random = new SplittableRandom(seeds.world());
    taskSeeds = new SplittableRandom(~seeds.world());
    regret = new RegretTracker(optimum);
    trace = new Trace(scenario, setup.bots().size());
    phase = optimum.phaseAt(0);
    Desk.Builder settings =
        setup
            .desk(variant, seeds.policy())
            .setSlot(ProtoTimes.toProto(SLOT))
            .setHorizon(scenario.openEnded() ? 0 : scenario.horizon());
    for (int type = 0; type < setup.types().size(); type++) {
      settings.getTypesBuilder(type).setBacklogWeight(optimum.backlogWeights().get(type));
      queues.add(new PriorityQueue<>());
    }
    if (scenario.maxBotAttempts() > 1) {
      settings.setMaxBotAttempts(scenario.maxBotAttempts());
    }
    desk = settings.build();
  }

  @Override
  public Desk desk() {
    return desk;
  }

  @Override
  public void advance(RequestBuffer requests) {
    if (inSlot) {
      return;
    }
    if (slot == scenario.horizon()) {
      // Outcomes that are still out are reported now, so that the final check covers them.
      while (!unreported.isEmpty()) {
        report(List.of(unreported.remove()), new ArrayList<>(), now(), requests, () -> {});
      }
      return;
    }
    if (slot == phase.end()) {
      phase = optimum.phaseAt(slot);
      regret.enter(phase);
    }
    int type = draw(phase.rates().types(), Instance.Type::arrivalRate, random);
    SplittableRandom luck = new SplittableRandom(taskSeeds.nextLong());
    List<Kind> kinds = scenario.kinds().get(type);
    Arrival task = new Arrival(slot, type, kinds.get(draw(kinds, Kind::share, luck)), luck);
    Contents contents = task.kind().contents().get(luck.nextInt(task.kind().contents().size()));
    DecideRequest.Builder request =
        DecideRequest.newBuilder()
            .setTask(Messages.task(slot, setup.types().get(type), contents, Double.NaN))
            .setAgent(AGENT);
    requests.decide(now(), request, decision -> play(task, decision, requests));
  }

  @Override
  public long tasksSoFar() {
    return slot;
  }

  @Override
  public Trace finish(SnapshotResponse snapshot) {
    Disagreement.check(
        snapshot, setup.types(), type -> queues.get(type).size(), regret.read(SlotMetric.SPEND));
    trace.policyFaults = snapshot.getTotals().getPolicyFaults();
    return trace;
  }

  private void play(Arrival task, DecideResponse decision, RequestBuffer requests) {
    double botCoin = random.nextDouble();
    double serviceCoin = random.nextDouble();
    List<Event> events = new ArrayList<>(2);
    // The agent chose among the tasks that were waiting before this one arrived.
    if (decision.hasAssignment()) {
      events.add(serve(decision.getAssignment(), serviceCoin));
    } else if (waiting == 0) {
      regret.idled();
    } else {
      throw Disagreement.of("it left the agent idle with " + waiting + " tasks waiting");
    }
    route(task, decision.getRouting(), botCoin);
    endSlot(events, requests);
  }

  /** Reports what is due. With no delay, a task's next attempt is due in the same slot. */
  private void endSlot(List<Event> events, RequestBuffer requests) {
    List<Attempt> due = new ArrayList<>(1);
    while (!unreported.isEmpty() && unreported.element().due() == slot) {
      due.add(unreported.remove());
    }
    inSlot = due.stream().anyMatch(this::mayBeFollowed);
    report(
        due, events, now() + SLOT.toMillis(), requests, () -> endSlot(new ArrayList<>(), requests));
    if (!inSlot) {
      regret.endSlot(waiting);
      trace.endSlot(++slot, regret);
    }
  }

  private Event serve(Assignment assignment, double coin) {
    int type = setup.type(assignment.getType());
    Queue<Integer> queue = queues.get(type);
    if (queue.isEmpty() || !queue.element().toString().equals(assignment.getTaskId())) {
      throw Disagreement.of("task " + assignment.getTaskId() + " is not at the head of its queue");
    }
    boolean completed = coin < phase.rates().types().get(type).serviceRate();
    if (completed) {
      queue.remove();
      waiting--;
      regret.completed(type);
    }
    return Messages.workOutcome(assignment, completed, SLOT);
  }

  private void route(Arrival task, Routing routing, double coin) {
    trace.arrived(task.type());
    double least = leastCost(task, List.of());
    if (routing.getRoute() == Route.ROUTE_BOT) {
      attempt(task, List.of(), routing, coin, least);
    } else {
      leave(task, least);
      enqueue(task);
    }
  }

  private void attempt(
      Arrival task, List<Integer> failed, Routing routing, double coin, double before) {
    int index = setup.bot(routing.getBot());
    if (failed.contains(index)) {
      throw Disagreement.of("it gave task " + task.number() + " to " + routing.getBot() + " twice");
    }
    Instance.Bot bot = task.kind().bot(phase.rates().types().get(task.type()), index, failed);
    double chance = bot.successRate() * routing.getEffort();
    Attempt attempt =
        new Attempt(
            task,
            Kind.then(failed, index),
            coin < chance,
            bot.cost() * routing.getEffort(),
            slot + scenario.botDelay());
    double ifUnresolved = leastCost(task, attempt.bots());
    trace.attempted(task.type(), index, routing.getEffort());
    regret.routed(
        before,
        attempt.cost() + chance * bot.costPerResolution() + (1 - chance) * bot.failurePenalty(),
        chance,
        ifUnresolved);
    if (attempt.resolved()) {
      regret.charged(attempt.cost() + bot.costPerResolution(), 0);
    } else {
      regret.charged(attempt.cost(), bot.failurePenalty());
      leave(task, ifUnresolved);
    }
    unreported.add(attempt);
  }

  private void leave(Arrival task, double leastCost) {
    regret.routed(leastCost, 0, 0, phase.taskPrice(task.type()));
    regret.leftToAgent(task.type());
  }

  private double leastCost(Arrival task, List<Integer> failed) {
    return task.kind()
        .leastCost(
            phase.rates().types().get(task.type()),
            failed,
            scenario.maxBotAttempts(),
            phase.taskPrice(task.type()));
  }

  /**
   * Posts some outcomes after the other events.
   *
   * @param followed run once the desk has answered, if another bot might follow any of them
   */
  private void report(
      List<Attempt> attempts,
      List<Event> events,
      long time,
      RequestBuffer requests,
      Runnable followed) {
    List<Attempt> open = new ArrayList<>();
    for (Attempt attempt : attempts) {
      String bot =
          attempt.bots().size() == 1
              ? ""
              : setup.bots().get(attempt.bots().get(attempt.bots().size() - 1));
      events.add(
          Messages.botOutcome(attempt.task().number(), bot, attempt.resolved(), attempt.cost()));
      if (mayBeFollowed(attempt)) {
        open.add(attempt);
      } else if (!attempt.resolved()) {
        enqueue(attempt.task());
      }
    }
    if (!open.isEmpty()) {
      requests.observe(
          time,
          events,
          next -> {
            open.forEach(failed -> follow(failed, next.get(failed.task().number())));
            followed.run();
          });
    } else if (!events.isEmpty()) {
      requests.observe(time, events);
    }
  }

  private boolean mayBeFollowed(Attempt attempt) {
    return !attempt.resolved() && attempt.bots().size() < scenario.maxBotAttempts();
  }

  private void follow(Attempt failed, @Nullable Routing next) {
    Arrival task = failed.task();
    if (next == null) {
      enqueue(task);
    } else {
      regret.completed(task.type());
      attempt(task, failed.bots(), next, task.luck().nextDouble(), phase.taskPrice(task.type()));
    }
  }

  private void enqueue(Arrival task) {
    queues.get(task.type()).add(task.number());
    waiting++;
  }

  /** The index of one of these, whose shares add up to 1. */
  private static <T> int draw(List<T> choices, ToDoubleFunction<T> share, SplittableRandom random) {
    int index = 0;
    double rest = random.nextDouble() - share.applyAsDouble(choices.get(0));
    while (rest >= 0 && index < choices.size() - 1) {
      rest -= share.applyAsDouble(choices.get(++index));
    }
    return index;
  }

  /** Starts after the epoch itself, which is also what an unset timestamp looks like. */
  private long now() {
    return (slot + 1L) * SLOT.toMillis();
  }
}
