package dev.tandem.sim.replay;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.contract.OpenClock;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.replay.AgentPool.Seat;
import dev.tandem.sim.replay.BotConduct.Ending;
import dev.tandem.sim.replay.CallRecords.Disposition;
import dev.tandem.sim.setup.BotRates;
import dev.tandem.sim.setup.DeskSetup;
import dev.tandem.sim.setup.Lineup;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.wire.Disagreement;
import dev.tandem.sim.wire.Messages;
import dev.tandem.sim.wire.RequestBuffer;
import dev.tandem.sim.wire.SimulationRun;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.Desk;
import dev.tandem.v1.Route;
import dev.tandem.v1.Routing;
import dev.tandem.v1.SnapshotResponse;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One replay of a log: an event-driven simulation that plays the callers, the bots and the agents.
 * Its {@link Integration} tells the desk of them.
 */
public final class ReplayRun implements SimulationRun<CallRecords> {
  private final Workload workload;
  private final List<LoggedCall> calls;
  private final DeskSetup setup;
  private final Conditions conditions;
  private final int mostAttempts;
  private final Desk desk;
  private final SplittableRandom random;
  private final OpenClock openClock;
  private final OpenClock deskClock;
  private final CallRecords records;
  private final Outbox outbox;
  private final Integration integration;
  private final Books books = new Books();
  private final EventQueue events = new EventQueue();
  private final WaitingLines lines = new WaitingLines();
  private final List<AgentPool> teams = new ArrayList<>();

  private long now;
  private int arrived;
  private int closed;

  public ReplayRun(
      Workload workload, Conditions conditions, PolicyVariant variant, Lineup.Seeds seeds) {
    this(workload, conditions, variant, seeds, desk -> {});
  }

  /** A run whose desk is told more than the conditions say, by {@code declare}. */
  public ReplayRun(
      Workload workload,
      Conditions conditions,
      PolicyVariant variant,
      Lineup.Seeds seeds,
      Consumer<Desk.Builder> declare) {
    this.workload = workload;
    this.conditions = conditions;
    calls = workload.log().calls();
    setup = new DeskSetup(workload.types());
    mostAttempts = Math.min(conditions.maxBotAttempts(), setup.bots().size());
    Desk.Builder settings = conditions.applyTo(setup.desk(variant, seeds.policy()), calls.size());
    declare.accept(settings);
    desk = settings.build();
    random = new SplittableRandom(seeds.world());
    openClock = OpenClock.of(conditions.hours());
    deskClock = OpenClock.of(desk.getCalendar());
    records = new CallRecords(calls.size());
    now = workload.log().firstArrival();
    outbox = new Outbox(() -> now);
    integration =
        switch (conditions.assigner()) {
          case DESK -> new OutcomeReports(outbox, lines);
          case TICKET_SYSTEM -> new TicketSystem(outbox, lines, conditions);
        };
    for (Staffing.Team team : conditions.staffing().teams()) {
      AgentPool agents =
          new AgentPool(team, teams.isEmpty() ? "agent-" : "agent-" + teams.size() + "-");
      teams.add(agents);
      changeStaffing(agents, new ArrayDeque<>(team.levels()));
    }
  }

  @Override
  public Desk desk() {
    return desk;
  }

  @Override
  public void advance(RequestBuffer requests) {
    outbox.open(requests);
    boolean running = true;
    while (running && !outbox.mustBeSent()) {
      running = closed < calls.size() && (moveAnAgent() || moveTheClock());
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
        type -> lines.size(setup.types().get(type)),
        Arrays.stream(records.costs).sum());
    books.check(snapshot, records);
    records.utilisation =
        teams.stream().mapToDouble(team -> team.busyMillis).sum()
            / teams.stream().mapToDouble(team -> team.dutyMillis).sum();
    records.policyFaults = snapshot.getTotals().getPolicyFaults();
    records.predictions = snapshot.getPredictions();
    return records;
  }

  private boolean moveAnAgent() {
    for (AgentPool agents : teams) {
      Optional<Seat> leaving = agents.dismiss();
      if (leaving.isPresent()) {
        integration.left(leaving.get());
        return true;
      }
      boolean work = lines.hasWorkFor(agents);
      Optional<Seat> free = agents.take(work);
      if (free.isEmpty()) {
        continue;
      }
      if (work) {
        findWork(agents, free.get());
      } else {
        agents.rest(free.get());
        integration.idle(free.get());
      }
      return true;
    }
    return false;
  }

  /** At one moment, what was scheduled comes before arrivals. */
  private boolean moveTheClock() {
    long nextArrival = arrived < calls.size() ? calls.get(arrived).arrival() : Long.MAX_VALUE;
    long next = Math.min(events.nextTime(), nextArrival);
    if (next == Long.MAX_VALUE) {
      return false;
    }
    teams.forEach(agents -> agents.pass(next - now));
    integration.passTo(next);
    now = next;
    if (events.nextTime() == now) {
      events.runNext();
    } else {
      arrive();
    }
    return true;
  }

  private void changeStaffing(AgentPool agents, Queue<Staffing.Level> levels) {
    int wanted = 0;
    while (!levels.isEmpty() && levels.element().from() <= now) {
      wanted = levels.remove().agents();
    }
    agents.want(wanted);
    if (!levels.isEmpty()) {
      events.schedule(levels.element().from(), () -> changeStaffing(agents, levels));
    }
  }

  private void arrive() {
    LoggedCall call = calls.get(arrived);
    String type = call.type().toString();
    Customer customer = new Customer(arrived++, type, random.nextDouble(), random.nextDouble());
    outbox.ask(
        DecideRequest.newBuilder()
            .setTask(Messages.task(customer.number(), type, call.contents(), call.score())),
        answer -> route(customer, answer.getRouting()));
    // If the call goes to its queue, this saves a round trip.
    for (AgentPool agents : teams) {
      Optional<Seat> free = agents.serves(type) ? agents.take(true) : Optional.empty();
      if (free.isPresent()) {
        findWork(agents, free.get());
        return;
      }
    }
  }

  private void route(Customer customer, Routing routing) {
    boolean toBot = routing.getRoute() == Route.ROUTE_BOT;
    integration.routed(customer, toBot);
    if (toBot) {
      attempt(customer, routing, null);
    } else {
      enqueue(customer, now);
    }
  }

  private void attempt(Customer customer, Routing routing, @Nullable CallAttempt before) {
    int number = customer.number();
    int index = setup.bot(routing.getBot());
    Instance.Bot bot = workload.types().get(setup.type(customer.type())).bots().get(index);
    if (before != null && before.chain().anyMatch(earlier -> earlier.bot().equals(bot))) {
      throw Disagreement.of("it gave task " + number + " to " + bot.name() + " twice");
    }
    LoggedCall call = calls.get(number);
    BotConduct conduct = conditions.bots();
    double effort = routing.getEffort();
    Ending ending =
        integration.heardAs(
            conduct.ending(
                index, now, customer.botCoin(), successRate(call, bot, before) * effort));
    double cost =
        ending == Ending.ERROR ? 0 : logged(call.costs(), bot).orElse(bot.cost()) * effort;
    CallAttempt attempt = new CallAttempt(customer, bot, effort, ending, cost, before);
    records.add(attempt);
    books.addAttempt(attempt);
    long ends = now + conduct.delay(ending).toMillis();
    if (ending == Ending.TIMEOUT) {
      events.scheduleTimeout(ends, () -> endAttempt(attempt));
    } else {
      events.schedule(ends, () -> endAttempt(attempt));
    }
  }

  /**
   * What the log says came of this very call, or else the bot's rate on its type. All bots share a
   * call's coin, so a later one resolves as few of an earlier one's failures as their rates allow.
   * The coin knows nothing of a failure that came from the log, so there the rate is cut to match.
   */
  private static double successRate(
      LoggedCall call, Instance.Bot bot, @Nullable CallAttempt before) {
    Optional<Boolean> resolved = logged(call.resolvedBy(), bot);
    if (resolved.isPresent()) {
      return resolved.get() ? 1 : 0;
    }
    return before == null
        ? bot.successRate()
        : before
            .chain()
            .filter(failed -> logged(call.resolvedBy(), failed.bot()).isPresent())
            .mapToDouble(failed -> BotRates.leastAfter(failed.bot(), bot))
            .reduce(bot.successRate(), Math::min);
  }

  private static <T> Optional<T> logged(Map<Name, T> byBot, Instance.Bot bot) {
    return byBot.isEmpty() ? Optional.empty() : Optional.ofNullable(byBot.get(Name.of(bot.name())));
  }

  private void endAttempt(CallAttempt attempt) {
    Customer customer = attempt.customer();
    long arrival = calls.get(customer.number()).arrival();
    if (mostAttempts > 1
        && (attempt.ending() == Ending.FAILURE || attempt.ending() == Ending.ERROR)
        && attempt.chain().count() < mostAttempts) {
      outbox.askForNext(
          attempt,
          next ->
              next.ifPresentOrElse(
                  routing -> attempt(customer, routing, attempt),
                  () -> {
                    integration.handedOver(customer);
                    enqueue(customer, arrival);
                  }));
      return;
    }
    integration.attemptEnded(attempt);
    switch (attempt.ending()) {
      case SUCCESS -> close(customer, Disposition.RESOLVED_BY_BOT);
      case FAILURE, ERROR, TIMEOUT -> enqueue(customer, arrival);
      case FALSE_SUCCESS ->
          events.schedule(
              now + conditions.bots().hidden().comeback().toMillis(),
              () -> {
                integration.reopened(customer);
                enqueue(customer, now);
              });
    }
  }

  private void enqueue(Customer customer, long agedFrom) {
    WaitingLines.Place place = new WaitingLines.Place(customer, agedFrom, now);
    lines.add(place);
    if (conditions.patience().isPresent()) {
      double millis =
          -Math.log1p(-customer.patienceCoin()) * conditions.patience().get().toMillis();
      events.schedule(now + (long) Math.ceil(millis), () -> hangUp(place));
    }
  }

  private void hangUp(WaitingLines.Place place) {
    Customer customer = place.customer();
    if (lines.remove(customer)) {
      records.waitSeconds[customer.number()] = millisSince(place.joined(), openClock) / 1e3;
      integration.hungUp(customer);
      close(customer, Disposition.HUNG_UP);
    }
  }

  private void findWork(AgentPool agents, Seat seat) {
    integration.findWork(
        agents,
        seat,
        found -> found.ifPresentOrElse(job -> serve(agents, seat, job), () -> agents.rest(seat)));
  }

  private void serve(AgentPool agents, Seat seat, Integration.Job job) {
    Customer customer = job.place().customer();
    lines.remove(customer);
    agents.occupy(seat);
    books.addWait(millisSince(job.place().joined(), deskClock));
    CallOverhead overhead = conditions.staffing().overhead();
    records.waitSeconds[customer.number()] =
        (millisSince(job.place().joined(), openClock) + overhead.ring().toMillis()) / 1e3;
    long handle = calls.get(customer.number()).handle();
    Duration work = overhead.total().plusMillis(handle);
    events.schedule(
        now + work.toMillis(),
        () -> {
          job.complete().accept(work);
          close(customer, Disposition.ANSWERED);
          agents.free(seat, handle);
        });
  }

  private long millisSince(long time, OpenClock clock) {
    return NANOSECONDS.toMillis(
        clock.between(MILLISECONDS.toNanos(time), MILLISECONDS.toNanos(now)));
  }

  private void close(Customer customer, Disposition disposition) {
    records.dispositions[customer.number()] = disposition;
    closed++;
  }
}
