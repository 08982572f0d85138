package dev.tandem.server.metrics;

/**
 * The metrics that are read from the desks. As Prometheus has it, a name that ends in {@code
 * _total} is a counter. Spend and closed tasks are not: a cheap attempt or a reopening lowers them.
 */
enum Family {
  DESKS("tandem_desks", "Desks that this server can reach."),
  DESKS_OMITTED(
      "tandem_desks_omitted",
      "Desks past --metrics-desks, which have no series but their troubles."),
  DESKS_UNJUDGED("tandem_desks_unjudged", "Desks whose troubles could not be read in time."),
  DESKS_READABLE(
      "tandem_desks_readable",
      "0 while the store is unreachable, and the desks' series are missing."),
  TROUBLE("tandem_desk_trouble", "1 for each warning on the status page, and otherwise absent."),
  ROUTED(
      "tandem_desk_routed_total",
      "Tasks routed to a bot or straight to people. A second attempt does not count again."),
  TASKS(
      "tandem_desk_tasks",
      "Tasks by the stage that they are in now. The backlog is the stage waiting."),
  TIMEOUTS("tandem_desk_timeouts_total", "Bot attempts and assignments that timed out."),
  BOT_ERRORS("tandem_desk_bot_errors_total", "Bot attempts that ended in an error."),
  BOT_UP("tandem_desk_bot_up", "0 while a bot is out of use for erring or not answering."),
  NEXT_ATTEMPTS(
      "tandem_desk_next_attempts", "A bot's judged attempts after another bot's failure."),
  NEXT_RESOLVED(
      "tandem_desk_next_attempts_resolved",
      "Those of them that resolved their task. Both are gauges, since an outcome can be withdrawn."),
  TEXT_MODEL_UP(
      "tandem_desk_text_model_up", "0 if text is not read, as when its plug-in is missing."),
  HELPING("tandem_desk_predictions_helping", "1 if a bot's predictions beat the type's rate."),
  EXPLAINED(
      "tandem_desk_predictions_explained_ratio",
      "The share of the variation in its outcomes that they explain."),
  OPEN("tandem_desk_open", "0 while the desk's calendar has it closed."),
  CLOCK_AHEAD(
      "tandem_desk_clock_ahead_seconds",
      "How far the desk's clock is ahead of this server's; 0 up to five minutes."),
  AGENTS(
      "tandem_desk_agents_on_duty",
      "Seats that hold a task, or have lately asked for one or been reported available."),
  OLDEST_WAIT("tandem_desk_oldest_wait_seconds", "Age of the oldest waiting task."),
  REACHED_AGENT("tandem_desk_reached_agent_total", "Tasks that have reached an agent."),
  WAITED("tandem_desk_wait_seconds_total", "Time that tasks waited before reaching an agent."),
  ABANDONED(
      "tandem_desk_abandoned_total", "Tasks whose customers gave up before reaching an agent."),
  PASSED_OVER("tandem_desk_passed_over_tasks", "Waiting tasks that people keep passing over."),
  RECENT_WAIT(
      "tandem_desk_recent_wait_seconds",
      "Mean wait of the last hundred tasks or so, of all types."),
  P99_WAIT(
      "tandem_desk_p99_wait_seconds",
      "99th percentile of the wait for a first agent over the desk's life, rounded up by at most a tenth."),
  IN_TIME(
      "tandem_desk_reached_agent_in_time_total",
      "Tasks that reached an agent within the service level's time. It starts again when that time is changed."),
  TARGET_LEVEL(
      "tandem_desk_target_service_level_ratio",
      "The share of tasks that should reach an agent in time."),
  TARGET_WAIT("tandem_desk_target_wait_seconds", "The mean wait that the desk aims for."),
  OUT_OF_REACH("tandem_desk_target_out_of_reach", "1 if the policy cannot meet the target."),
  SPEND(
      "tandem_desk_spend",
      "Spend on bots over the desk's life, in its own unit of money. It falls when an attempt costs less than was reserved."),
  BUDGET_SPENT("tandem_desk_budget_spent", "Spent and reserved in the budget's present window."),
  BUDGET_LIMIT("tandem_desk_budget_limit", "The most that may be spent in one window."),
  POLICY_UP("tandem_desk_policy_up", "0 if the policy cannot run, as when its plug-in is missing."),
  POLICY_FAULTS("tandem_desk_policy_faults_total", "Times the policy threw or answered illegally."),
  SHADOW_DECISIONS("tandem_desk_shadow_decisions_total", "Decisions put to the shadow policy."),
  SHADOW_DIFFERENCES(
      "tandem_desk_shadow_differences_total", "Decisions where the shadow differed."),
  TYPES_OMITTED("tandem_desk_types_omitted", "Types that have no series, as there are too many."),
  QUEUE_TASKS("tandem_queue_tasks", "Tasks waiting in one type's queue."),
  QUEUE_OLDEST_WAIT("tandem_queue_oldest_wait_seconds", "Age of the oldest task in that queue."),
  QUEUE_PASSED_OVER("tandem_queue_passed_over_tasks", "Tasks in it that people keep passing over."),
  QUEUE_REACHED_AGENT(
      "tandem_queue_reached_agent_total", "One type's tasks that reached an agent."),
  QUEUE_ABANDONED("tandem_queue_abandoned_total", "One type's tasks whose customers gave up."),
  QUEUE_WAITED("tandem_queue_wait_seconds_total", "Time waited by those that reached an agent."),
  QUEUE_ABANDONED_WAIT("tandem_queue_abandoned_seconds_total", "Time waited by those who gave up."),
  QUEUE_IN_TIME(
      "tandem_queue_reached_agent_in_time_total",
      "One type's tasks that reached an agent within its service level's time."),
  QUEUE_ABANDONED_LATE(
      "tandem_queue_abandoned_late_total", "One type's tasks that were abandoned after that time."),
  GOAL_TARGET_WAIT("tandem_goal_target_wait_seconds", "The mean wait that a goal aims for."),
  GOAL_RECENT_WAIT(
      "tandem_goal_recent_wait_seconds", "Its mean wait, this hour and the one before."),
  GOAL_TARGET_LEVEL(
      "tandem_goal_target_service_level_ratio", "The share in time that a goal aims for."),
  GOAL_RECENT_LEVEL(
      "tandem_goal_recent_service_level_ratio", "Its share in time, this hour and the one before."),
  GOAL_RECENT_TASKS("tandem_goal_recent_tasks", "The tasks that a goal's recent figure is over."),
  GOAL_STUCK(
      "tandem_goal_stuck", "1 while the queue of a type under a goal is stuck or unattended.");

  final String metricName;
  final String help;

  Family(String metricName, String help) {
    this.metricName = metricName;
    this.help = help;
  }
}
