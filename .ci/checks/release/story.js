// A desk that uses every setting and stage. Its clock is manual and its policy is the plug-in's, so
// every release must answer these calls alike, however the built-in policies change.

const seconds = (seconds) => ({ seconds });

function calls(client, desk) {
  const decide = (at, request) => client.Decide({ desk, time: seconds(at), ...request });
  return {
    route: (at, id, type) => decide(at, { task: { id, type } }),
    ask: (at, id, ...skills) => decide(at, { agent: { id, skills } }),
    report: (at, ...events) => client.Observe({ desk, time: seconds(at), events }),
  };
}

const REOPENING = { id: "delivery-1", taskReopened: { taskId: "reopened" } };

/** Makes the desk, and leaves it with work under way. */
export async function begin(client, desk) {
  await client.CreateDesk({
    desk: {
      name: desk,
      types: [{ name: "Billing", backlogWeight: 2 }, { name: "outage" }, { name: "légal", humanOnly: true }],
      closedTypes: true,
      bots: [
        { name: "small", cost: 0.25 },
        { name: "large", cost: 2 },
      ],
      policy: { name: "tally" },
      shadowPolicy: { name: "tally", parameters: { every: "2" } },
      manualClock: true,
      horizon: 5000,
      seed: 7,
      slot: seconds(30),
      botTimeout: seconds(100),
      assignmentTimeout: seconds(200),
      agentTimeout: seconds(300),
      targetWait: seconds(40),
      maxWait: seconds(900),
      budget: { limit: 50, period: seconds(3600) },
      retention: { closedTasks: 1000, closedFor: seconds(86_400) },
    },
  });
  const { route, ask, report } = calls(client, desk);
  await route(1, "bot-timed-out", "outage");
  await route(2, "agent-timed-out", "légal");
  await ask(3, "slow", "légal");

  for (const id of ["resolved", "failed", "cancelled", "reopened", "with-bot"]) await route(300, id, "billing");
  await report(
    310,
    { botOutcome: { taskId: "resolved", resolved: true, cost: 0.5 } },
    { botOutcome: { taskId: "failed", resolved: false } },
    { taskCancelled: { taskId: "cancelled" } },
    { botOutcome: { taskId: "reopened", resolved: true } },
    { taskQueued: { task: { id: "queued", type: "outage" }, since: seconds(250) } },
  );
  const { assignment } = await ask(320, "idle", "billing");
  await report(
    330,
    { workOutcome: { taskId: "failed", assignmentId: assignment.id, completed: true, work: seconds(45) } },
    REOPENING,
    { workOutcome: { taskId: "reopened", completed: true } },
  );
  await ask(340, "holding", "outage");
}

/** Gives the answers to calls that depend on what no snapshot shows: memories, seats and deadlines. */
export async function goOn(client, desk) {
  const { route, ask, report } = calls(client, desk);
  return [
    await route(350, "resolved", "billing"),
    await route(350, "new", "billing"),
    await ask(350, "holding", "outage"),
    await ask(350, "idle"),
    await report(350, REOPENING),
    await report(350, { botOutcome: { taskId: "bot-timed-out", resolved: false } }),
    await report(350, { workOutcome: { taskId: "agent-timed-out", assignmentId: 1, completed: false } }),
    await ask(545, "late"),
  ];
}

/**
 * The desk after `goOn`, as a release before 0.3.0 should have left it. Those were wrong about its last
 * step, in which an offer rings out and the bot stays silent on two tasks while it answers another.
 */
export function corrected(ending) {
  const { snapshot, ...rest } = structuredClone(ending);
  snapshot.totals.waitSeconds += 200;
  snapshot.meanWait = { seconds: 200, nanos: 666_666_666 };
  const [small] = snapshot.types[0].bots;
  small.exposure += 2;
  small.spend += 2 * 0.25;
  small.successRate.mean = small.successes / small.exposure;
  return { snapshot, ...rest };
}
