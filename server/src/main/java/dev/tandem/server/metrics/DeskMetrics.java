package dev.tandem.server.metrics;

import static com.google.protobuf.util.Durations.toSecondsAsDouble;

import com.google.common.collect.Iterables;
import dev.tandem.api.Name;
import dev.tandem.contract.BotRecords;
import dev.tandem.contract.Refusal;
import dev.tandem.contract.Warning;
import dev.tandem.server.access.Grant;
import dev.tandem.server.calls.DeskReader;
import dev.tandem.server.wire.OpenTasks;
import dev.tandem.v1.AfterFailure;
import dev.tandem.v1.Bot;
import dev.tandem.v1.BotPredictions;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.ShadowState;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Totals;
import dev.tandem.v1.Trouble;
import dev.tandem.v1.TypeState;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.List;
import java.util.Locale;

/**
 * The desks' own figures, read at each scrape, so that they cost a call nothing and are the same on
 * every replica. Callers choose the names of desks and types, so only so many get series: always
 * the same ones, and durable desks before a simulator's. Troubles are few, so every desk's are
 * given.
 */
final class DeskMetrics implements MultiCollector {
  private static final int MAX_TYPES = 50;

  private final DeskReader reader;
  private final int mostDesks;
  private volatile Samples previous = new Samples();

  DeskMetrics(DeskReader reader, int mostDesks) {
    this.mostDesks = mostDesks;
    this.reader = reader;
  }

  @Override
  public MetricSnapshots collect() {
    Samples samples = new Samples();
    try {
      List<Name> names = reader.names(Grant.EVERYTHING);
      DeskReader.Summaries desks = reader.summaries(Grant.EVERYTHING, names, mostDesks);
      desks.snapshots().forEach(desk -> add(desk, samples));
      desks
          .read()
          .forEach(desk -> addTroubles(desk.troubles(), Labels.of("desk", desk.name()), samples));
      samples.add(Family.DESKS_UNJUDGED, Labels.EMPTY, desks.unread().size());
      samples.add(Family.DESKS, Labels.EMPTY, names.size());
      samples.add(Family.DESKS_OMITTED, Labels.EMPTY, Math.max(0, names.size() - mostDesks));
      samples.add(Family.DESKS_READABLE, Labels.EMPTY, true);
      samples.keepCountersUp(previous);
      previous = samples;
    } catch (Refusal storeAway) {
      // The rest of the scrape is needed most at just this time.
      samples.add(Family.DESKS_READABLE, Labels.EMPTY, false);
    }
    return samples.toSnapshots();
  }

  private static void add(SnapshotResponse snapshot, Samples samples) {
    Labels desk = Labels.of("desk", snapshot.getDesk().getName());
    addTasks(snapshot, desk, samples);
    addWaits(snapshot, desk, samples);
    addBots(snapshot, desk, samples);
    addNextAttempts(snapshot, desk, samples);
    addPredictions(snapshot, desk, samples);
    addSpend(snapshot, desk, samples);
    addPolicies(snapshot, desk, samples);
    addTypes(snapshot, desk, samples);
    addGoals(snapshot, desk, samples);
  }

  private static void addTroubles(List<Trouble> troubles, Labels desk, Samples samples) {
    for (Warning warning : Warning.of(troubles)) {
      String name = warning.kind().name().replace("TROUBLE_KIND_", "").toLowerCase(Locale.ROOT);
      Labels kind = desk.add("kind", name);
      for (Trouble trouble : Iterables.limit(warning.troubles(), MAX_TYPES)) {
        String subject = trouble.getSubject();
        samples.add(Family.TROUBLE, subject.isEmpty() ? kind : kind.add("subject", subject), true);
      }
    }
  }

  private static void addTasks(SnapshotResponse snapshot, Labels desk, Samples samples) {
    Totals totals = snapshot.getTotals();
    OpenTasks open = OpenTasks.of(snapshot);
    samples.add(Family.ROUTED, desk.add("route", "bot"), totals.getRoutedToBot());
    samples.add(Family.ROUTED, desk.add("route", "human"), totals.getRoutedToHuman());
    samples.add(Family.TASKS, desk.add("stage", "with_bot"), open.withBot());
    samples.add(Family.TASKS, desk.add("stage", "waiting"), open.waiting());
    samples.add(Family.TASKS, desk.add("stage", "in_service"), open.inService());
    samples.add(Family.TASKS, desk.add("stage", "on_hold"), open.onHold());
    samples.add(Family.TASKS, desk.add("stage", "closed_by_bot"), totals.getClosedByBot());
    samples.add(Family.TASKS, desk.add("stage", "closed_by_agent"), totals.getClosedByAgent());
    samples.add(Family.TASKS, desk.add("stage", "cancelled"), totals.getCancelled());
    samples.add(Family.TIMEOUTS, desk.add("kind", "bot"), totals.getBotTimeouts());
    samples.add(Family.TIMEOUTS, desk.add("kind", "assignment"), totals.getAssignmentTimeouts());
    samples.add(Family.OPEN, desk, !snapshot.hasOpensAt());
    samples.add(Family.CLOCK_AHEAD, desk, toSecondsAsDouble(snapshot.getClockAhead()));
    samples.add(Family.AGENTS, desk, snapshot.getAgentsOnDuty());
    samples.add(Family.PASSED_OVER, desk, open.passedOver());
    samples.add(Family.OLDEST_WAIT, desk, open.oldestWaitSeconds());
  }

  private static void addWaits(SnapshotResponse snapshot, Labels desk, Samples samples) {
    samples.add(Family.REACHED_AGENT, desk, snapshot.getTotals().getReachedAgent());
    samples.add(Family.WAITED, desk, snapshot.getTotals().getWaitSeconds());
    samples.add(Family.ABANDONED, desk, snapshot.getTotals().getAbandoned());
    if (snapshot.hasRecentWait()) {
      samples.add(Family.RECENT_WAIT, desk, toSecondsAsDouble(snapshot.getRecentWait()));
    }
    if (snapshot.hasP99Wait()) {
      samples.add(Family.P99_WAIT, desk, toSecondsAsDouble(snapshot.getP99Wait()));
    }
    if (snapshot.getDesk().hasServiceLevel()) {
      samples.add(Family.IN_TIME, desk, snapshot.getServiceLevel().getInTime());
      samples.add(Family.TARGET_LEVEL, desk, snapshot.getDesk().getServiceLevel().getShare());
    } else if (snapshot.getDesk().hasTargetWait()) {
      samples.add(Family.TARGET_WAIT, desk, toSecondsAsDouble(snapshot.getDesk().getTargetWait()));
    }
    if (snapshot.getGoalsCount() > 0) {
      samples.add(Family.OUT_OF_REACH, desk, snapshot.getPolicy().getTargetOutOfReach());
    }
  }

  private static void addBots(SnapshotResponse snapshot, Labels desk, Samples samples) {
    samples.add(Family.BOT_ERRORS, desk, snapshot.getTotals().getBotErrors());
    snapshot
        .getBotsList()
        .forEach(bot -> samples.add(Family.BOT_UP, desk.add("bot", bot.getName()), !bot.getDown()));
  }

  private static void addNextAttempts(SnapshotResponse snapshot, Labels desk, Samples samples) {
    if (snapshot.getDesk().getMaxBotAttempts() <= 1) {
      return;
    }
    for (Bot each : snapshot.getDesk().getBotsList()) {
      Labels bot = desk.add("bot", each.getName());
      List<AfterFailure> after = BotRecords.after(snapshot, each.getName());
      samples.add(
          Family.NEXT_ATTEMPTS, bot, after.stream().mapToDouble(AfterFailure::getExposure).sum());
      samples.add(
          Family.NEXT_RESOLVED, bot, after.stream().mapToLong(AfterFailure::getSuccesses).sum());
    }
  }

  private static void addPredictions(SnapshotResponse snapshot, Labels desk, Samples samples) {
    if (!snapshot.hasPredictions()) {
      return;
    }
    samples.add(Family.TEXT_MODEL_UP, desk, snapshot.getPredictions().getProblem().isEmpty());
    for (BotPredictions state : snapshot.getPredictions().getBotsList()) {
      Labels bot = desk.add("bot", state.getName());
      samples.add(Family.HELPING, bot, state.getHelping());
      samples.add(Family.EXPLAINED, bot, state.getExplained());
    }
  }

  private static void addSpend(SnapshotResponse snapshot, Labels desk, Samples samples) {
    samples.add(Family.SPEND, desk, snapshot.getSpend());
    if (snapshot.hasBudget()) {
      samples.add(Family.BUDGET_SPENT, desk, snapshot.getBudget().getSpent());
      samples.add(Family.BUDGET_LIMIT, desk, snapshot.getDesk().getBudget().getLimit());
    }
  }

  private static void addPolicies(SnapshotResponse snapshot, Labels desk, Samples samples) {
    samples.add(Family.POLICY_UP, desk, snapshot.getPolicy().getProblem().isEmpty());
    samples.add(Family.POLICY_FAULTS, desk, snapshot.getTotals().getPolicyFaults());
    if (snapshot.hasShadow()) {
      ShadowState shadow = snapshot.getShadow();
      Labels routing = desk.add("decision", "routing");
      Labels assignment = desk.add("decision", "assignment");
      samples.add(Family.SHADOW_DECISIONS, routing, shadow.getRoutings());
      samples.add(Family.SHADOW_DECISIONS, assignment, shadow.getAssignments());
      samples.add(Family.SHADOW_DIFFERENCES, routing, shadow.getRoutingsDiffering());
      samples.add(Family.SHADOW_DIFFERENCES, assignment, shadow.getAssignmentsDiffering());
    }
  }

  private static void addTypes(SnapshotResponse snapshot, Labels desk, Samples samples) {
    List<TypeState> types = snapshot.getTypesList();
    List<TypeState> shown = types.subList(0, Math.min(types.size(), MAX_TYPES));
    samples.add(Family.TYPES_OMITTED, desk, types.size() - shown.size());
    for (TypeState state : shown) {
      Labels type = desk.add("type", state.getName());
      samples.add(Family.QUEUE_TASKS, type, state.getWaiting());
      samples.add(Family.QUEUE_OLDEST_WAIT, type, toSecondsAsDouble(state.getOldestWait()));
      samples.add(Family.QUEUE_PASSED_OVER, type, state.getPassedOver());
      samples.add(Family.QUEUE_REACHED_AGENT, type, state.getReachedAgent());
      samples.add(Family.QUEUE_ABANDONED, type, state.getAbandoned());
      if (state.hasServiceLevel()) {
        samples.add(Family.QUEUE_IN_TIME, type, state.getServiceLevel().getInTime());
        samples.add(Family.QUEUE_ABANDONED_LATE, type, state.getServiceLevel().getAbandonedLate());
      } else {
        samples.add(Family.QUEUE_WAITED, type, state.getWaitSeconds());
        samples.add(Family.QUEUE_ABANDONED_WAIT, type, state.getAbandonedSeconds());
      }
    }
  }

  private static void addGoals(SnapshotResponse snapshot, Labels desk, Samples samples) {
    for (GoalState state : snapshot.getGoalsList().stream().limit(MAX_TYPES).toList()) {
      Labels goal = state.getType().isEmpty() ? desk : desk.add("type", state.getType());
      if (state.hasServiceLevel()) {
        samples.add(Family.GOAL_TARGET_LEVEL, goal, state.getServiceLevel().getShare());
      } else {
        samples.add(Family.GOAL_TARGET_WAIT, goal, toSecondsAsDouble(state.getTargetWait()));
      }
      if (state.hasRecentLevel()) {
        samples.add(Family.GOAL_RECENT_LEVEL, goal, state.getRecentLevel());
      } else if (state.hasRecentWait()) {
        samples.add(Family.GOAL_RECENT_WAIT, goal, toSecondsAsDouble(state.getRecentWait()));
      }
      samples.add(Family.GOAL_RECENT_TASKS, goal, state.getRecentTasks());
      samples.add(Family.GOAL_STUCK, goal, state.getStuck());
    }
  }
}
