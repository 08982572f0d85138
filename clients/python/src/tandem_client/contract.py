"""The contract's messages as JSON, in which a duration, a time and a 64-bit integer are strings.

Generated: `UPDATE=1 .ci/check checks/contract-types.test.js` rewrites it.
"""

from typing import Literal, TypedDict


class Task(TypedDict, total=False):
    id: str
    type: str
    priority: int
    score: float
    text: str
    attributes: dict[str, str]
    usualBot: str


class Agent(TypedDict, total=False):
    id: str
    skills: list[str]
    person: str


class DecideRequest(TypedDict, total=False):
    desk: str
    task: Task
    agent: Agent
    time: str
    poll: str


Route = Literal["ROUTE_UNSPECIFIED", "ROUTE_BOT", "ROUTE_HUMAN"]


class Routing(TypedDict, total=False):
    route: Route
    bot: str
    effort: float
    reason: str
    control: bool


class Assignment(TypedDict, total=False):
    id: str
    taskId: str
    type: str


class DecideResponse(TypedDict, total=False):
    routing: Routing
    assignment: Assignment


class BotOutcome(TypedDict, total=False):
    taskId: str
    resolved: bool
    cost: float
    error: bool
    bot: str
    notRun: bool
    declineNext: bool


class WorkOutcome(TypedDict, total=False):
    taskId: str
    assignmentId: str
    completed: bool
    work: str
    declined: bool


class TaskCancelled(TypedDict, total=False):
    taskId: str
    abandoned: bool


class TaskReopened(TypedDict, total=False):
    taskId: str


class TaskQueued(TypedDict, total=False):
    task: Task
    since: str


class AgentLeft(TypedDict, total=False):
    agentId: str


TaskStatus = Literal[
    "TASK_STATUS_UNSPECIFIED",
    "TASK_STATUS_WITH_BOT",
    "TASK_STATUS_WAITING",
    "TASK_STATUS_IN_SERVICE",
    "TASK_STATUS_ON_HOLD",
    "TASK_STATUS_RESOLVED",
    "TASK_STATUS_CANCELLED",
    "TASK_STATUS_ABANDONED",
]


class TaskUpdated(TypedDict, total=False):
    task: Task
    status: TaskStatus
    agentId: str
    asOf: str
    work: str


class AgentAvailable(TypedDict, total=False):
    agent: Agent


class TaskRated(TypedDict, total=False):
    taskId: str
    satisfied: bool


class Event(TypedDict, total=False):
    botOutcome: BotOutcome
    workOutcome: WorkOutcome
    taskCancelled: TaskCancelled
    taskReopened: TaskReopened
    taskQueued: TaskQueued
    agentLeft: AgentLeft
    taskUpdated: TaskUpdated
    agentAvailable: AgentAvailable
    taskRated: TaskRated
    id: str


class ObserveRequest(TypedDict, total=False):
    desk: str
    events: list[Event]
    time: str


EventResult = Literal[
    "EVENT_RESULT_UNSPECIFIED",
    "EVENT_RESULT_APPLIED",
    "EVENT_RESULT_DUPLICATE",
    "EVENT_RESULT_CONFLICT",
    "EVENT_RESULT_UNKNOWN_TASK",
    "EVENT_RESULT_LATE",
]


class NextAttempt(TypedDict, total=False):
    taskId: str
    routing: Routing


class ObserveResponse(TypedDict, total=False):
    results: list[EventResult]
    nextAttempts: list[NextAttempt]


class PlanOptions(TypedDict, total=False):
    agents: float
    tasksPerHour: float


class SnapshotRequest(TypedDict, total=False):
    desk: str
    plan: PlanOptions


class ServiceLevel(TypedDict, total=False):
    share: float
    within: str


class TaskType(TypedDict, total=False):
    name: str
    backlogWeight: float
    humanOnly: bool
    expectedWork: str
    expectedSuccess: dict[str, float]
    targetWait: str
    serviceLevel: ServiceLevel


class Bot(TypedDict, total=False):
    name: str
    cost: float
    costPerResolution: float
    failurePenalty: float


class PolicyChoice(TypedDict, total=False):
    name: str
    parameters: dict[str, str]


Renewal = Literal["RENEWAL_UNSPECIFIED", "RENEWAL_DAILY", "RENEWAL_WEEKLY", "RENEWAL_MONTHLY"]


class Budget(TypedDict, total=False):
    limit: float
    period: str
    renews: Renewal


class Retention(TypedDict, total=False):
    closedTasks: str
    closedFor: str


class Calendar(TypedDict, total=False):
    timeZone: str
    open: list[str]
    holidays: list[str]
    botWhenClosed: bool


class Trial(TypedDict, total=False):
    control: PolicyChoice
    period: str
    burnIn: str


class HistoryRetention(TypedDict, total=False):
    keepFor: str
    maxBytes: str
    off: bool


class Desk(TypedDict, total=False):
    name: str
    types: list[TaskType]
    bots: list[Bot]
    policy: PolicyChoice
    horizon: str
    slot: str
    ephemeral: bool
    manualClock: bool
    closedTypes: bool
    botTimeout: str
    assignmentTimeout: str
    targetWait: str
    maxWait: str
    budget: Budget
    seed: str
    shadowPolicy: PolicyChoice
    agentTimeout: str
    retention: Retention
    etag: str
    calendar: Calendar
    serviceLevel: ServiceLevel
    maxBotAttempts: int
    textModel: str
    trial: Trial
    history: HistoryRetention


class Estimate(TypedDict, total=False):
    mean: float
    lower: float
    upper: float


class AfterFailure(TypedDict, total=False):
    failedBot: str
    exposure: float
    successes: str


class BotState(TypedDict, total=False):
    name: str
    exposure: float
    successes: str
    successRate: Estimate
    inFlight: str
    spend: float
    after: list[AfterFailure]


class ServiceLevelState(TypedDict, total=False):
    reachedAgent: str
    inTime: str
    abandonedLate: str


class TypeState(TypedDict, total=False):
    name: str
    waiting: str
    withBot: str
    inService: str
    serviceAttempts: float
    serviceCompletions: str
    bots: list[BotState]
    tasks: str
    serviceRate: Estimate
    oldestWait: str
    onHold: str
    agentsOnDuty: str
    meanWait: str
    serviceLevel: ServiceLevelState
    reachedAgent: str
    waitSeconds: float
    abandoned: str
    abandonedSeconds: float
    passedOver: str
    passedOverTasks: list[str]


class Totals(TypedDict, total=False):
    routedToBot: str
    routedToHuman: str
    closedByBot: str
    closedByAgent: str
    cancelled: str
    reopened: str
    botTimeouts: str
    assignmentTimeouts: str
    policyFaults: str
    reachedAgent: str
    waitSeconds: float
    botErrors: str
    rated: str
    dissatisfied: str
    abandoned: str
    abandonedSeconds: float


class BudgetState(TypedDict, total=False):
    spent: float
    renewsAt: str


class PolicyState(TypedDict, total=False):
    problem: str
    targetOutOfReach: bool
    notes: list[str]


class ShadowState(TypedDict, total=False):
    routings: str
    routingsDiffering: str
    assignments: str
    assignmentsDiffering: str
    faults: str
    problem: str


class TypePlan(TypedDict, total=False):
    name: str
    botShares: dict[str, float]
    agents: float
    taskPrice: float


class Plan(TypedDict, total=False):
    feasible: bool
    agents: float
    tasksPerHour: float
    spendPerTask: float
    capacityPrice: float
    leastAgents: float
    agentsWithoutBots: float
    nextAgentSavesPerHour: float
    types: list[TypePlan]
    notes: list[str]


class BotHealth(TypedDict, total=False):
    name: str
    down: bool
    downSince: str
    nextProbe: str


class GoalState(TypedDict, total=False):
    type: str
    targetWait: str
    serviceLevel: ServiceLevel
    recentWait: str
    recentLevel: float
    recentTasks: str
    missed: bool
    stuck: bool


class BotPredictions(TypedDict, total=False):
    name: str
    attempts: str
    helping: bool
    explained: float
    trust: float


class PredictionState(TypedDict, total=False):
    bots: list[BotPredictions]
    problem: str


class Difference(TypedDict, total=False):
    estimate: float
    lower: float
    upper: float
    policyMean: float
    controlMean: float


class TrialSide(TypedDict, total=False):
    periods: str
    tasks: str


class TrialState(TypedDict, total=False):
    spendPerTask: Difference
    waitSeconds: Difference
    abandonedShare: Difference
    dissatisfiedShare: Difference
    verdict: str
    problem: str
    policy: TrialSide
    control: TrialSide
    startedAt: str
    startedBy: str
    controlInCharge: bool


TroubleKind = Literal[
    "TROUBLE_KIND_UNSPECIFIED",
    "TROUBLE_KIND_CLOCK_AHEAD",
    "TROUBLE_KIND_POLICY_DOWN",
    "TROUBLE_KIND_QUEUE_UNATTENDED",
    "TROUBLE_KIND_QUEUE_STUCK",
    "TROUBLE_KIND_BOT_DOWN",
    "TROUBLE_KIND_GOAL_MISSED",
    "TROUBLE_KIND_OUT_OF_REACH",
    "TROUBLE_KIND_BUDGET_SPENT",
    "TROUBLE_KIND_POLICY_FAULTS",
    "TROUBLE_KIND_BOTS_FAILING",
    "TROUBLE_KIND_TEXT_UNREAD",
    "TROUBLE_KIND_BUDGET_LOW",
    "TROUBLE_KIND_SHADOW_DOWN",
    "TROUBLE_KIND_PASSED_OVER",
]


class Trouble(TypedDict, total=False):
    kind: TroubleKind
    subject: str
    over: str
    figure: float


class SnapshotResponse(TypedDict, total=False):
    desk: Desk
    tasks: str
    spend: float
    types: list[TypeState]
    time: str
    agentsOnDuty: str
    totals: Totals
    meanWait: str
    recentWait: str
    budget: BudgetState
    policy: PolicyState
    shadow: ShadowState
    plan: Plan
    bots: list[BotHealth]
    peopleOnDuty: str
    opensAt: str
    serviceLevel: ServiceLevelState
    p99Wait: str
    clockAhead: str
    goals: list[GoalState]
    predictions: PredictionState
    trial: TrialState
    troubles: list[Trouble]


class ListEventsRequest(TypedDict, total=False):
    desk: str
    after: str
    pageSize: int


class DeskEventRouted(TypedDict, total=False):
    task: Task
    routing: Routing
    policy: str
    settingsEtag: str


class DeskEventAdded(TypedDict, total=False):
    task: Task


DeskEventAttemptEndedOutcome = Literal[
    "OUTCOME_UNSPECIFIED",
    "OUTCOME_RESOLVED",
    "OUTCOME_FAILED",
    "OUTCOME_ERROR",
    "OUTCOME_TIMED_OUT",
    "OUTCOME_NOT_RUN",
    "OUTCOME_WITHDRAWN",
    "OUTCOME_OVERTAKEN",
    "OUTCOME_RESUMED",
]


class DeskEventAttemptEnded(TypedDict, total=False):
    bot: str
    startedAt: str
    outcome: DeskEventAttemptEndedOutcome
    spend: float


DeskEventWaitEndedCause = Literal[
    "CAUSE_UNSPECIFIED", "CAUSE_SERVED", "CAUSE_RESOLVED_BY_BOT", "CAUSE_CANCELLED", "CAUSE_ABANDONED"
]


class DeskEventWaitEnded(TypedDict, total=False):
    type: str
    cause: DeskEventWaitEndedCause
    wait: str
    first: bool


class DeskEventWorkEnded(TypedDict, total=False):
    type: str
    work: str
    agentId: str
    person: str


DeskEventClosedCause = Literal[
    "CAUSE_UNSPECIFIED", "CAUSE_RESOLVED_BY_BOT", "CAUSE_RESOLVED_BY_AGENT", "CAUSE_CANCELLED"
]


class DeskEventClosed(TypedDict, total=False):
    type: str
    cause: DeskEventClosedCause
    correction: bool


class DeskEventReopened(TypedDict, total=False):
    pass


class DeskEventRated(TypedDict, total=False):
    satisfied: bool


class DeskEventSettingsChangedChange(TypedDict, total=False):
    setting: str
    before: str
    after: str


class DeskEventSettingsChanged(TypedDict, total=False):
    by: str
    changes: list[DeskEventSettingsChangedChange]
    etag: str
    desk: Desk
    endedTrial: TrialState


class DeskEvent(TypedDict, total=False):
    time: str
    taskId: str
    routed: DeskEventRouted
    routedAgain: DeskEventRouted
    added: DeskEventAdded
    attemptEnded: DeskEventAttemptEnded
    attemptCorrected: DeskEventAttemptEnded
    waitEnded: DeskEventWaitEnded
    waitResumed: DeskEventWaitEnded
    workEnded: DeskEventWorkEnded
    closed: DeskEventClosed
    reopened: DeskEventReopened
    rated: DeskEventRated
    settingsChanged: DeskEventSettingsChanged


class ListEventsResponse(TypedDict, total=False):
    events: list[DeskEvent]
    cursor: str


class ListDecisionsRequest(TypedDict, total=False):
    desk: str
    taskId: str
    shadowDiffers: bool
    pageSize: int
    pageToken: str
    openOnly: bool


TaskStage = Literal[
    "TASK_STAGE_UNSPECIFIED",
    "TASK_STAGE_WITH_BOT",
    "TASK_STAGE_WAITING",
    "TASK_STAGE_IN_SERVICE",
    "TASK_STAGE_CLOSED_BY_BOT",
    "TASK_STAGE_CLOSED_BY_AGENT",
    "TASK_STAGE_CANCELLED",
    "TASK_STAGE_ON_HOLD",
    "TASK_STAGE_CLOSED",
]


class Decision(TypedDict, total=False):
    task: Task
    time: str
    policy: str
    routing: Routing
    stage: TaskStage
    agentId: str
    cost: float
    shadowRouting: Routing
    shadowServedType: str
    nextAttempts: list[Routing]


class ListDecisionsResponse(TypedDict, total=False):
    decisions: list[Decision]
    nextPageToken: str
