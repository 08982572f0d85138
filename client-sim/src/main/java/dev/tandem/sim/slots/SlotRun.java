package dev.tandem.sim.slots;

import dev.tandem.api.benchmark.Instance;
import dev.tandem.contract.ProtoTimes;
import dev.tandem.sim.scenario.Optimum;
import dev.tandem.sim.scenario.Scenario;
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
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;

/**
 * One run of the paper's model. A slot is a Decide with the arriving task and the agent, then an
 * Observe with the bot's outcome and one slot of work. Each slot takes the same three random draws,
 * used or not, so that every policy meets the same arrivals and the same luck.
 */
final class SlotRun implements SimulationRun<Trace> {
  private static final Duration SLOT = Duration.ofSeconds(1);
  private static final Agent AGENT = Agent.newBuilder().setId("agent").build();

  /** A bot's attempt, settled here but not yet reported. */
  private record Attempt(int task, int type, boolean resolved, double cost) {}

  private final Optimum optimum;
  private final Scenario scenario;
  private final DeskSetup setup;
  private final Desk desk;
  private final SplittableRandom random;
  private final RegretTracker regret;
  private final Trace trace;

  /** By type. A task is numbered by its slot, so one from a late bot goes ahead of younger ones. */
  private final List<Queue<Integer>> queues = new ArrayList<>();

  private final Queue<Attempt> unreported = new ArrayDeque<>();
  private Optimum.Phase phase;
  private int slot;
  private int waiting;

  SlotRun(Optimum optimum, DeskSetup setup, PolicyVariant variant, Trials.Seeds seeds) {
    this.optimum = optimum;
    this.setup = setup;
    scenario = optimum.scenario();
    random = new SplittableRandom(seeds.world());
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
    desk = settings.build();
  }

  @Override
  public Desk desk() {
    return desk;
  }

  @Override
  public void advance(RequestBuffer requests) {
    if (slot == scenario.horizon()) {
      // Outcomes that are still out are reported now, so that the final check covers them.
      while (!unreported.isEmpty()) {
        requests.observe(now(), List.of(report(unreported.remove())));
      }
      return;
    }
    if (slot == phase.end()) {
      phase = optimum.phaseAt(slot);
      regret.enter(phase);
    }
    int type = drawType();
    DecideRequest.Builder request =
        DecideRequest.newBuilder()
            .setTask(Messages.task(slot, setup.types().get(type)))
            .setAgent(AGENT);
    requests.decide(now(), request, decision -> play(type, decision, requests));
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

  private void play(int type, DecideResponse decision, RequestBuffer requests) {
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
    route(type, decision.getRouting(), botCoin);
    if (!unreported.isEmpty() && unreported.element().task() + scenario.botDelay() == slot) {
      events.add(report(unreported.remove()));
    }
    regret.endSlot(waiting);
    trace.endSlot(++slot, regret);
    if (!events.isEmpty()) {
      requests.observe(now(), events);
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

  private void route(int type, Routing routing, double coin) {
    if (routing.getRoute() != Route.ROUTE_BOT) {
      trace.routed(type, Trace.NO_BOT, 0);
      regret.routed(type, 0, 0);
      regret.leftToAgent(type);
      queues.get(type).add(slot);
      waiting++;
      return;
    }
    int index = setup.bot(routing.getBot());
    Instance.Bot bot = phase.rates().types().get(type).bots().get(index);
    double chance = bot.successRate() * routing.getEffort();
    Attempt attempt = new Attempt(slot, type, coin < chance, bot.cost() * routing.getEffort());
    trace.routed(type, index, routing.getEffort());
    regret.routed(
        type,
        attempt.cost() + chance * bot.costPerResolution() + (1 - chance) * bot.failurePenalty(),
        chance);
    if (attempt.resolved()) {
      regret.charged(attempt.cost() + bot.costPerResolution(), 0);
    } else {
      regret.charged(attempt.cost(), bot.failurePenalty());
      regret.leftToAgent(type);
    }
    unreported.add(attempt);
  }

  private Event report(Attempt attempt) {
    if (!attempt.resolved()) {
      queues.get(attempt.type()).add(attempt.task());
      waiting++;
    }
    return Messages.botOutcome(attempt.task(), "", attempt.resolved(), attempt.cost());
  }

  private int drawType() {
    List<Instance.Type> types = phase.rates().types();
    int type = 0;
    double rest = random.nextDouble() - types.get(0).arrivalRate();
    while (rest >= 0 && type < types.size() - 1) {
      rest -= types.get(++type).arrivalRate();
    }
    return type;
  }

  /** Starts after the epoch itself, which is also what an unset timestamp looks like. */
  private long now() {
    return (slot + 1L) * SLOT.toMillis();
  }
}
