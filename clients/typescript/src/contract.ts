// The contract's messages as JSON, in which a duration, a time and a 64-bit integer are strings.
// Generated: `UPDATE=1 .ci/check checks/contract-types.test.js` rewrites it.

export interface Task {
  id?: string;
  type?: string;
  priority?: number;
  score?: number;
  text?: string;
  attributes?: Record<string, string>;
  usualBot?: string;
}

export interface Agent {
  id?: string;
  skills?: string[];
  person?: string;
}

export interface DecideRequest {
  desk?: string;
  task?: Task;
  agent?: Agent;
  time?: string;
  poll?: string;
}

export type Route = "ROUTE_UNSPECIFIED" | "ROUTE_BOT" | "ROUTE_HUMAN";

export interface Routing {
  route?: Route;
  bot?: string;
  effort?: number;
  reason?: string;
  control?: boolean;
}

export interface Assignment {
  id?: string;
  taskId?: string;
  type?: string;
}

export interface DecideResponse {
  routing?: Routing;
  assignment?: Assignment;
}

export interface BotOutcome {
  taskId?: string;
  resolved?: boolean;
  cost?: number;
  error?: boolean;
  bot?: string;
  notRun?: boolean;
  declineNext?: boolean;
}

export interface WorkOutcome {
  taskId?: string;
  assignmentId?: string;
  completed?: boolean;
  work?: string;
  declined?: boolean;
}

export interface TaskCancelled {
  taskId?: string;
  abandoned?: boolean;
}

export interface TaskReopened {
  taskId?: string;
}

export interface TaskQueued {
  task?: Task;
  since?: string;
}

export interface AgentLeft {
  agentId?: string;
}

export type TaskStatus =
  | "TASK_STATUS_UNSPECIFIED"
  | "TASK_STATUS_WITH_BOT"
  | "TASK_STATUS_WAITING"
  | "TASK_STATUS_IN_SERVICE"
  | "TASK_STATUS_ON_HOLD"
  | "TASK_STATUS_RESOLVED"
  | "TASK_STATUS_CANCELLED"
  | "TASK_STATUS_ABANDONED";

export interface TaskUpdated {
  task?: Task;
  status?: TaskStatus;
  agentId?: string;
  asOf?: string;
  work?: string;
}

export interface AgentAvailable {
  agent?: Agent;
}

export interface TaskRated {
  taskId?: string;
  satisfied?: boolean;
}

export interface Event {
  botOutcome?: BotOutcome;
  workOutcome?: WorkOutcome;
  taskCancelled?: TaskCancelled;
  taskReopened?: TaskReopened;
  taskQueued?: TaskQueued;
  agentLeft?: AgentLeft;
  taskUpdated?: TaskUpdated;
  agentAvailable?: AgentAvailable;
  taskRated?: TaskRated;
  id?: string;
}

export interface ObserveRequest {
  desk?: string;
  events?: Event[];
  time?: string;
}

export type EventResult =
  | "EVENT_RESULT_UNSPECIFIED"
  | "EVENT_RESULT_APPLIED"
  | "EVENT_RESULT_DUPLICATE"
  | "EVENT_RESULT_CONFLICT"
  | "EVENT_RESULT_UNKNOWN_TASK"
  | "EVENT_RESULT_LATE";

export interface NextAttempt {
  taskId?: string;
  routing?: Routing;
}

export interface ObserveResponse {
  results?: EventResult[];
  nextAttempts?: NextAttempt[];
}

export interface PlanOptions {
  agents?: number;
  tasksPerHour?: number;
}

export interface SnapshotRequest {
  desk?: string;
  plan?: PlanOptions;
}

export interface ServiceLevel {
  share?: number;
  within?: string;
}

export interface TaskType {
  name?: string;
  backlogWeight?: number;
  humanOnly?: boolean;
  expectedWork?: string;
  expectedSuccess?: Record<string, number>;
  targetWait?: string;
  serviceLevel?: ServiceLevel;
}

export interface Bot {
  name?: string;
  cost?: number;
  costPerResolution?: number;
  failurePenalty?: number;
}

export interface PolicyChoice {
  name?: string;
  parameters?: Record<string, string>;
}

export type Renewal = "RENEWAL_UNSPECIFIED" | "RENEWAL_DAILY" | "RENEWAL_WEEKLY" | "RENEWAL_MONTHLY";

export interface Budget {
  limit?: number;
  period?: string;
  renews?: Renewal;
}

export interface Retention {
  closedTasks?: string;
  closedFor?: string;
}

export interface Calendar {
  timeZone?: string;
  open?: string[];
  holidays?: string[];
  botWhenClosed?: boolean;
}

export interface Trial {
  control?: PolicyChoice;
  period?: string;
  burnIn?: string;
}

export interface HistoryRetention {
  keepFor?: string;
  maxBytes?: string;
  off?: boolean;
}

export interface Desk {
  name?: string;
  types?: TaskType[];
  bots?: Bot[];
  policy?: PolicyChoice;
  horizon?: string;
  slot?: string;
  ephemeral?: boolean;
  manualClock?: boolean;
  closedTypes?: boolean;
  botTimeout?: string;
  assignmentTimeout?: string;
  targetWait?: string;
  maxWait?: string;
  budget?: Budget;
  seed?: string;
  shadowPolicy?: PolicyChoice;
  agentTimeout?: string;
  retention?: Retention;
  etag?: string;
  calendar?: Calendar;
  serviceLevel?: ServiceLevel;
  maxBotAttempts?: number;
  textModel?: string;
  trial?: Trial;
  history?: HistoryRetention;
}

export interface Estimate {
  mean?: number;
  lower?: number;
  upper?: number;
}

export interface AfterFailure {
  failedBot?: string;
  exposure?: number;
  successes?: string;
}

export interface BotState {
  name?: string;
  exposure?: number;
  successes?: string;
  successRate?: Estimate;
  inFlight?: string;
  spend?: number;
  after?: AfterFailure[];
}

export interface ServiceLevelState {
  reachedAgent?: string;
  inTime?: string;
  abandonedLate?: string;
}

export interface TypeState {
  name?: string;
  waiting?: string;
  withBot?: string;
  inService?: string;
  serviceAttempts?: number;
  serviceCompletions?: string;
  bots?: BotState[];
  tasks?: string;
  serviceRate?: Estimate;
  oldestWait?: string;
  onHold?: string;
  agentsOnDuty?: string;
  meanWait?: string;
  serviceLevel?: ServiceLevelState;
  reachedAgent?: string;
  waitSeconds?: number;
  abandoned?: string;
  abandonedSeconds?: number;
  passedOver?: string;
  passedOverTasks?: string[];
}

export interface Totals {
  routedToBot?: string;
  routedToHuman?: string;
  closedByBot?: string;
  closedByAgent?: string;
  cancelled?: string;
  reopened?: string;
  botTimeouts?: string;
  assignmentTimeouts?: string;
  policyFaults?: string;
  reachedAgent?: string;
  waitSeconds?: number;
  botErrors?: string;
  rated?: string;
  dissatisfied?: string;
  abandoned?: string;
  abandonedSeconds?: number;
}

export interface BudgetState {
  spent?: number;
  renewsAt?: string;
}

export interface PolicyState {
  problem?: string;
  targetOutOfReach?: boolean;
  notes?: string[];
}

export interface ShadowState {
  routings?: string;
  routingsDiffering?: string;
  assignments?: string;
  assignmentsDiffering?: string;
  faults?: string;
  problem?: string;
}

export interface TypePlan {
  name?: string;
  botShares?: Record<string, number>;
  agents?: number;
  taskPrice?: number;
}

export interface Plan {
  feasible?: boolean;
  agents?: number;
  tasksPerHour?: number;
  spendPerTask?: number;
  capacityPrice?: number;
  leastAgents?: number;
  agentsWithoutBots?: number;
  nextAgentSavesPerHour?: number;
  types?: TypePlan[];
  notes?: string[];
}

export interface BotHealth {
  name?: string;
  down?: boolean;
  downSince?: string;
  nextProbe?: string;
}

export interface GoalState {
  type?: string;
  targetWait?: string;
  serviceLevel?: ServiceLevel;
  recentWait?: string;
  recentLevel?: number;
  recentTasks?: string;
  missed?: boolean;
  stuck?: boolean;
}

export interface BotPredictions {
  name?: string;
  attempts?: string;
  helping?: boolean;
  explained?: number;
  trust?: number;
}

export interface PredictionState {
  bots?: BotPredictions[];
  problem?: string;
}

export interface Difference {
  estimate?: number;
  lower?: number;
  upper?: number;
  policyMean?: number;
  controlMean?: number;
}

export interface TrialSide {
  periods?: string;
  tasks?: string;
}

export interface TrialState {
  spendPerTask?: Difference;
  waitSeconds?: Difference;
  abandonedShare?: Difference;
  dissatisfiedShare?: Difference;
  verdict?: string;
  problem?: string;
  policy?: TrialSide;
  control?: TrialSide;
  startedAt?: string;
  startedBy?: string;
  controlInCharge?: boolean;
}

export type TroubleKind =
  | "TROUBLE_KIND_UNSPECIFIED"
  | "TROUBLE_KIND_CLOCK_AHEAD"
  | "TROUBLE_KIND_POLICY_DOWN"
  | "TROUBLE_KIND_QUEUE_UNATTENDED"
  | "TROUBLE_KIND_QUEUE_STUCK"
  | "TROUBLE_KIND_BOT_DOWN"
  | "TROUBLE_KIND_GOAL_MISSED"
  | "TROUBLE_KIND_OUT_OF_REACH"
  | "TROUBLE_KIND_BUDGET_SPENT"
  | "TROUBLE_KIND_POLICY_FAULTS"
  | "TROUBLE_KIND_BOTS_FAILING"
  | "TROUBLE_KIND_TEXT_UNREAD"
  | "TROUBLE_KIND_BUDGET_LOW"
  | "TROUBLE_KIND_SHADOW_DOWN"
  | "TROUBLE_KIND_PASSED_OVER";

export interface Trouble {
  kind?: TroubleKind;
  subject?: string;
  over?: string;
  figure?: number;
}

export interface SnapshotResponse {
  desk?: Desk;
  tasks?: string;
  spend?: number;
  types?: TypeState[];
  time?: string;
  agentsOnDuty?: string;
  totals?: Totals;
  meanWait?: string;
  recentWait?: string;
  budget?: BudgetState;
  policy?: PolicyState;
  shadow?: ShadowState;
  plan?: Plan;
  bots?: BotHealth[];
  peopleOnDuty?: string;
  opensAt?: string;
  serviceLevel?: ServiceLevelState;
  p99Wait?: string;
  clockAhead?: string;
  goals?: GoalState[];
  predictions?: PredictionState;
  trial?: TrialState;
  troubles?: Trouble[];
}

export interface ListEventsRequest {
  desk?: string;
  after?: string;
  pageSize?: number;
}

export interface DeskEventRouted {
  task?: Task;
  routing?: Routing;
  policy?: string;
  settingsEtag?: string;
}

export interface DeskEventAdded {
  task?: Task;
}

export type DeskEventAttemptEndedOutcome =
  | "OUTCOME_UNSPECIFIED"
  | "OUTCOME_RESOLVED"
  | "OUTCOME_FAILED"
  | "OUTCOME_ERROR"
  | "OUTCOME_TIMED_OUT"
  | "OUTCOME_NOT_RUN"
  | "OUTCOME_WITHDRAWN"
  | "OUTCOME_OVERTAKEN"
  | "OUTCOME_RESUMED";

export interface DeskEventAttemptEnded {
  bot?: string;
  startedAt?: string;
  outcome?: DeskEventAttemptEndedOutcome;
  spend?: number;
}

export type DeskEventWaitEndedCause =
  "CAUSE_UNSPECIFIED" | "CAUSE_SERVED" | "CAUSE_RESOLVED_BY_BOT" | "CAUSE_CANCELLED" | "CAUSE_ABANDONED";

export interface DeskEventWaitEnded {
  type?: string;
  cause?: DeskEventWaitEndedCause;
  wait?: string;
  first?: boolean;
}

export interface DeskEventWorkEnded {
  type?: string;
  work?: string;
  agentId?: string;
  person?: string;
}

export type DeskEventClosedCause =
  "CAUSE_UNSPECIFIED" | "CAUSE_RESOLVED_BY_BOT" | "CAUSE_RESOLVED_BY_AGENT" | "CAUSE_CANCELLED";

export interface DeskEventClosed {
  type?: string;
  cause?: DeskEventClosedCause;
  correction?: boolean;
}

export type DeskEventReopened = Record<string, never>;

export interface DeskEventRated {
  satisfied?: boolean;
}

export interface DeskEventSettingsChangedChange {
  setting?: string;
  before?: string;
  after?: string;
}

export interface DeskEventSettingsChanged {
  by?: string;
  changes?: DeskEventSettingsChangedChange[];
  etag?: string;
  desk?: Desk;
  endedTrial?: TrialState;
}

export interface DeskEvent {
  time?: string;
  taskId?: string;
  routed?: DeskEventRouted;
  routedAgain?: DeskEventRouted;
  added?: DeskEventAdded;
  attemptEnded?: DeskEventAttemptEnded;
  attemptCorrected?: DeskEventAttemptEnded;
  waitEnded?: DeskEventWaitEnded;
  waitResumed?: DeskEventWaitEnded;
  workEnded?: DeskEventWorkEnded;
  closed?: DeskEventClosed;
  reopened?: DeskEventReopened;
  rated?: DeskEventRated;
  settingsChanged?: DeskEventSettingsChanged;
}

export interface ListEventsResponse {
  events?: DeskEvent[];
  cursor?: string;
}

export interface ListDecisionsRequest {
  desk?: string;
  taskId?: string;
  shadowDiffers?: boolean;
  pageSize?: number;
  pageToken?: string;
  openOnly?: boolean;
}

export type TaskStage =
  | "TASK_STAGE_UNSPECIFIED"
  | "TASK_STAGE_WITH_BOT"
  | "TASK_STAGE_WAITING"
  | "TASK_STAGE_IN_SERVICE"
  | "TASK_STAGE_CLOSED_BY_BOT"
  | "TASK_STAGE_CLOSED_BY_AGENT"
  | "TASK_STAGE_CANCELLED"
  | "TASK_STAGE_ON_HOLD"
  | "TASK_STAGE_CLOSED";

export interface Decision {
  task?: Task;
  time?: string;
  policy?: string;
  routing?: Routing;
  stage?: TaskStage;
  agentId?: string;
  cost?: number;
  shadowRouting?: Routing;
  shadowServedType?: string;
  nextAttempts?: Routing[];
}

export interface ListDecisionsResponse {
  decisions?: Decision[];
  nextPageToken?: string;
}
