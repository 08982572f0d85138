package dev.tandem.deploy.faults;

import dev.tandem.v1.BotState;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TypeState;
import java.util.function.ToDoubleFunction;

/** A figure of a desk's snapshot to which each task adds its part. */
enum Counter {
  TASKS,
  SPEND,
  BUDGET_SPENT,
  ROUTED_TO_BOT,
  ROUTED_TO_HUMAN,
  WITH_BOT,
  WAITING,
  IN_SERVICE,
  ON_HOLD,
  CLOSED_BY_BOT,
  CLOSED_BY_AGENT,
  CANCELLED,
  REOPENED,
  BOT_TIMEOUTS,
  ASSIGNMENT_TIMEOUTS,
  REACHED_AGENT,
  SERVICE_COMPLETIONS,
  EXPOSURE,
  SUCCESSES;

  double in(SnapshotResponse desk) {
    return switch (this) {
      case TASKS -> (double) desk.getTasks();
      case SPEND -> desk.getSpend();
      case BUDGET_SPENT -> desk.getBudget().getSpent();
      case ROUTED_TO_BOT -> (double) desk.getTotals().getRoutedToBot();
      case ROUTED_TO_HUMAN -> (double) desk.getTotals().getRoutedToHuman();
      case WITH_BOT -> overTypes(desk, TypeState::getWithBot);
      case WAITING -> overTypes(desk, TypeState::getWaiting);
      case IN_SERVICE -> overTypes(desk, TypeState::getInService);
      case ON_HOLD -> overTypes(desk, TypeState::getOnHold);
      case CLOSED_BY_BOT -> (double) desk.getTotals().getClosedByBot();
      case CLOSED_BY_AGENT -> (double) desk.getTotals().getClosedByAgent();
      case CANCELLED -> (double) desk.getTotals().getCancelled();
      case REOPENED -> (double) desk.getTotals().getReopened();
      case BOT_TIMEOUTS -> (double) desk.getTotals().getBotTimeouts();
      case ASSIGNMENT_TIMEOUTS -> (double) desk.getTotals().getAssignmentTimeouts();
      case REACHED_AGENT -> (double) desk.getTotals().getReachedAgent();
      case SERVICE_COMPLETIONS -> overTypes(desk, TypeState::getServiceCompletions);
      case EXPOSURE -> overBots(desk, BotState::getExposure);
      case SUCCESSES -> overBots(desk, BotState::getSuccesses);
    };
  }

  private static double overTypes(SnapshotResponse desk, ToDoubleFunction<TypeState> part) {
    return desk.getTypesList().stream().mapToDouble(part).sum();
  }

  private static double overBots(SnapshotResponse desk, ToDoubleFunction<BotState> part) {
    return overTypes(desk, type -> type.getBotsList().stream().mapToDouble(part).sum());
  }
}
