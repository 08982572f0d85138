package dev.tandem.desk;

import static java.lang.Math.max;
import static java.lang.Math.min;

import com.google.protobuf.Duration;
import com.google.protobuf.util.Durations;
import com.google.protobuf.util.Timestamps;
import dev.tandem.api.Assessment;
import dev.tandem.api.BotView;
import dev.tandem.api.Bounds;
import dev.tandem.api.BudgetView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Name;
import dev.tandem.api.TypeView;
import dev.tandem.contract.Money;
import dev.tandem.contract.ProtoTimes;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.DeskSummary;
import dev.tandem.desk.model.PastWeek;
import dev.tandem.desk.model.Period;
import dev.tandem.desk.model.WaitTally;
import dev.tandem.desk.predict.Reliability;
import dev.tandem.desk.rules.Dispatcher;
import dev.tandem.desk.state.CircuitBreaker;
import dev.tandem.desk.state.ClockWatch;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Nanos;
import dev.tandem.desk.state.Task;
import dev.tandem.v1.Bot;
import dev.tandem.v1.BotHealth;
import dev.tandem.v1.BotState;
import dev.tandem.v1.BudgetState;
import dev.tandem.v1.Estimate;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.ListDecisionsRequest;
import dev.tandem.v1.ListDecisionsResponse;
import dev.tandem.v1.PolicyState;
import dev.tandem.v1.PredictionState;
import dev.tandem.v1.ServiceLevelState;
import dev.tandem.v1.ShadowState;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Totals;
import dev.tandem.v1.TypeState;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A read-only look at a desk: what a policy sees, and what only an operator does. */
public final class Inspection {
  private static final String FREE_BOTS =
      "The budget stops no attempt, because every bot is free. Give each a cost or a cost_per_resolution.";

  private static final int LISTED_TASKS = 20;

  private final DeskState state;
  private final Dispatcher dispatcher;
  private final long clockLead;

  Inspection(DeskState state, Dispatcher dispatcher, long clockLead) {
    this.clockLead = clockLead;
    this.state = state;
    this.dispatcher = dispatcher;
  }

  public DeskView view() {
    return state.view;
  }

  public long count(DeskCounter counter) {
    return state.totals.get(counter);
  }

  public Optional<Instant> firstTaskAt() {
    return state.totals.firstTaskAt().stream().mapToObj(Nanos::toInstant).findAny();
  }

  /** One page of the tasks that the desk remembers, newest first. */
  public ListDecisionsResponse decisions(ListDecisionsRequest request) {
    return DecisionLog.page(state.tasks, request);
  }

  public PastWeek pastWeek() {
    Map<Name, Double> work = new HashMap<>();
    state.types.all().forEach(it -> it.workSeconds().ifPresent(time -> work.put(it.name(), time)));
    return new PastWeek(state.timeline.read(), work);
  }

  @Nullable Task task(String id) {
    return state.tasks.find(id);
  }

  public Assessment assessment() {
    return dispatcher
        .policy()
        .ask(policy -> Optional.of(policy.assess(state.view)))
        .orElse(Assessment.NONE);
  }

  public Optional<Bounds> successBounds(TypeView type, BotView bot) {
    return dispatcher.policy().ask(policy -> policy.successBounds(state.view, type, bot));
  }

  public Optional<Bounds> serviceBounds(TypeView type) {
    return dispatcher.policy().ask(policy -> policy.serviceBounds(state.view, type));
  }

  /** Much cheaper than a snapshot: it asks the policy one question, and works out no trial. */
  public DeskSummary summary() {
    List<Period> tails = state.timeline.tails();
    List<GoalState> goals = GoalStates.of(state, tails);
    return new DeskSummary(
        state.config().getName(),
        state.config().getEphemeral(),
        state.clock().isOpen(state.view.now()),
        Troubles.of(state, dispatcher, clockLead, tails, goals, assessment()),
        goals.stream().max(Comparator.comparingDouble(GoalStates::strain)).orElse(null),
        state.places.waiting(),
        state.view.peopleOnDuty(),
        state.timeline.within(24, tails).get(0).activity());
  }

  public SnapshotResponse snapshot() {
    DeskView view = state.view;
    List<Period> tails = state.timeline.tails();
    List<GoalState> goals = GoalStates.of(state, tails);
    Assessment assessment = assessment();
    WaitTally waits = state.waits.all();
    SnapshotResponse.Builder snapshot =
        SnapshotResponse.newBuilder()
            .setDesk(state.settings().withEtag())
            .setTasks(view.tasks())
            .setSpend(state.spending.total())
            .setTime(ProtoTimes.toProto(Nanos.toInstant(state.changedAt())))
            .setAgentsOnDuty(view.agentsOnDuty())
            .setPeopleOnDuty(view.peopleOnDuty())
            .setTotals(totals(waits))
            .addAllGoals(goals)
            .addAllTroubles(Troubles.of(state, dispatcher, clockLead, tails, goals, assessment))
            .setPolicy(policy(assessment));
    state.types.active().forEach(type -> snapshot.addTypes(type(type)));
    meanWait(waits)
        .ifPresent(
            mean ->
                snapshot
                    .setMeanWait(mean)
                    .setRecentWait(
                        Durations.fromNanos(
                            Math.round(state.waits.recentSeconds() * Nanos.PER_SECOND))));
    state.waits.percentile(0.99).map(ProtoTimes::toProto).ifPresent(snapshot::setP99Wait);
    if (state.config().hasServiceLevel()) {
      snapshot.setServiceLevel(level(waits));
    }
    if (!state.clock().isOpen(view.now())) {
      snapshot.setOpensAt(ProtoTimes.toProto(state.clock().nextOpen(view.now())));
    }
    if (clockLead > ClockWatch.TOLERANCE) {
      snapshot.setClockAhead(Durations.fromSeconds(clockLead / Nanos.PER_SECOND));
    }
    state.config().getBotsList().forEach(bot -> snapshot.addBots(health(bot.getName())));
    view.budget().ifPresent(budget -> snapshot.setBudget(budget(budget)));
    if (state.predictor.isInUse()) {
      snapshot.setPredictions(predictions());
    }
    if (state.config().hasShadowPolicy()) {
      snapshot.setShadow(shadow());
    }
    if (state.config().hasTrial()) {
      snapshot.setTrial(TrialReport.of(state, dispatcher));
    }
    return snapshot.build();
  }

  private TypeState type(dev.tandem.desk.state.TypeState type) {
    WaitTally waits = type.waits();
    TypeState.Builder message =
        TypeState.newBuilder()
            .setName(type.name().toString())
            .setWaiting(type.queue().size())
            .setPassedOver(type.queue().size() - type.waiting())
            .setReachedAgent(waits.reachedAgent())
            .setWaitSeconds(waits.seconds())
            .setAbandoned(waits.abandoned())
            .setAbandonedSeconds(waits.abandonedSeconds())
            .setWithBot(type.withBot())
            .setInService(type.inService())
            .setOnHold(type.onHold())
            .setAgentsOnDuty(state.view.agentsOnDuty(type))
            .setServiceAttempts(type.serviceAttempts())
            .setServiceCompletions(type.serviceCompletions())
            .setTasks(type.tasks())
            .setServiceRate(
                estimate(type.serviceRate(), type.serviceAttempts(), serviceBounds(type)));
    Task oldest = type.queue().oldest(task -> true);
    if (oldest != null) {
      message.setOldestWait(Durations.fromNanos(state.ageOf(oldest)));
    }
    meanWait(waits).ifPresent(message::setMeanWait);
    if (type.within() > 0) {
      message.setServiceLevel(level(waits));
    }
    type.queue().passedOver(LISTED_TASKS).forEach(task -> message.addPassedOverTasks(task.id));
    type.bots().forEach(bot -> message.addBots(bot(type, bot)));
    return message.build();
  }

  private BotState bot(dev.tandem.desk.state.TypeState type, BotView fresh) {
    BotState.Builder message =
        BotState.newBuilder()
            .setName(fresh.name().toString())
            .setSuccessRate(
                estimate(fresh.successRate(), fresh.exposure(), successBounds(type, fresh)));
    for (BotView record : type.allRecords().filter(it -> it.name().equals(fresh.name())).toList()) {
      message
          .setExposure(message.getExposure() + record.exposure())
          .setSuccesses(message.getSuccesses() + record.successes())
          .setInFlight(message.getInFlight() + record.inFlight())
          .setSpend(Money.plus(message.getSpend(), record.spend()));
      if (record.after().isPresent() && record.exposure() > 0) {
        message
            .addAfterBuilder()
            .setFailedBot(record.after().get().toString())
            .setExposure(record.exposure())
            .setSuccesses(record.successes());
      }
    }
    return message.build();
  }

  private PredictionState predictions() {
    PredictionState.Builder message =
        PredictionState.newBuilder().setProblem(dispatcher.reader().problem());
    for (Bot bot : state.config().getBotsList()) {
      Reliability reliability = state.predictor.of(Name.of(bot.getName())).reliability();
      message
          .addBotsBuilder()
          .setName(bot.getName())
          .setAttempts(Math.max(0, Math.round(reliability.attempts())))
          .setHelping(reliability.isHelping())
          .setExplained(reliability.explained())
          .setTrust(reliability.trust());
    }
    return message.build();
  }

  private static Optional<Duration> meanWait(WaitTally waits) {
    return waits.tasks() > 0
        ? Optional.of(
            ProtoTimes.toProto(Nanos.toDuration(waits.allSeconds()).dividedBy(waits.tasks())))
        : Optional.empty();
  }

  private static ServiceLevelState level(WaitTally waits) {
    return ServiceLevelState.newBuilder()
        .setReachedAgent(waits.level().reachedAgent())
        .setInTime(waits.level().inTime())
        .setAbandonedLate(waits.level().abandonedLate())
        .build();
  }

  private BotHealth health(String bot) {
    CircuitBreaker breaker = state.breaker(Name.of(bot));
    BotHealth.Builder health = BotHealth.newBuilder().setName(bot).setDown(breaker.isDown());
    CircuitBreaker.Outage outage = breaker.outage();
    if (outage != null && breaker.isDown()) {
      health
          .setDownSince(Timestamps.fromNanos(outage.since()))
          .setNextProbe(Timestamps.fromNanos(outage.nextProbe()));
    }
    return health.build();
  }

  /**
   * A policy's bounds are drawn around its own estimate, which may start from a guess or forget old
   * evidence. To stand beside the plain mean they must reach it.
   */
  private static Estimate estimate(double mean, double observations, Optional<Bounds> bounds) {
    Estimate.Builder estimate = Estimate.newBuilder().setMean(mean);
    bounds
        .filter(it -> it.lower() <= it.upper())
        .map(it -> observations > 0 ? new Bounds(min(it.lower(), mean), max(it.upper(), mean)) : it)
        .ifPresent(it -> estimate.setLower(it.lower()).setUpper(it.upper()));
    return estimate.build();
  }

  private Totals totals(WaitTally waits) {
    return Totals.newBuilder()
        .setRoutedToBot(count(DeskCounter.ROUTED_TO_BOT))
        .setRoutedToHuman(count(DeskCounter.ROUTED_TO_HUMAN))
        .setClosedByBot(count(DeskCounter.CLOSED_BY_BOT))
        .setClosedByAgent(count(DeskCounter.CLOSED_BY_AGENT))
        .setCancelled(count(DeskCounter.CANCELLED))
        .setReopened(count(DeskCounter.REOPENED))
        .setBotTimeouts(count(DeskCounter.BOT_TIMEOUTS))
        .setAssignmentTimeouts(count(DeskCounter.ASSIGNMENT_TIMEOUTS))
        .setPolicyFaults(count(DeskCounter.POLICY_FAULTS))
        .setReachedAgent(count(DeskCounter.REACHED_AGENT))
        .setWaitSeconds(state.waits.seconds())
        .setBotErrors(count(DeskCounter.BOT_ERRORS))
        .setRated(count(DeskCounter.RATED))
        .setDissatisfied(count(DeskCounter.DISSATISFIED))
        .setAbandoned(waits.abandoned())
        .setAbandonedSeconds(waits.abandonedSeconds())
        .build();
  }

  private PolicyState policy(Assessment assessment) {
    boolean allFree =
        state.config().getBotsList().stream()
            .allMatch(bot -> bot.getCost() == 0 && bot.getCostPerResolution() == 0);
    return PolicyState.newBuilder()
        .addAllNotes(state.config().hasBudget() && allFree ? List.of(FREE_BOTS) : List.of())
        .setProblem(dispatcher.policy().problem())
        .setTargetOutOfReach(assessment.targetOutOfReach())
        .addAllNotes(assessment.notes())
        .build();
  }

  private static BudgetState budget(BudgetView budget) {
    BudgetState.Builder message = BudgetState.newBuilder().setSpent(budget.spent());
    budget
        .period()
        .ifPresent(period -> message.setRenewsAt(ProtoTimes.toProto(budget.start().plus(period))));
    return message.build();
  }

  private ShadowState shadow() {
    return ShadowState.newBuilder()
        .setRoutings(count(DeskCounter.SHADOW_ROUTINGS))
        .setRoutingsDiffering(count(DeskCounter.SHADOW_ROUTINGS_DIFFERING))
        .setAssignments(count(DeskCounter.SHADOW_ASSIGNMENTS))
        .setAssignmentsDiffering(count(DeskCounter.SHADOW_ASSIGNMENTS_DIFFERING))
        .setFaults(count(DeskCounter.SHADOW_FAULTS))
        .setProblem(Objects.requireNonNull(dispatcher.shadow()).problem())
        .build();
  }
}
