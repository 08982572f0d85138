// A desk that uses what 0.2.0 added: it follows a ticket system's updates in JSON, through a calendar's
// holiday and change of clocks. As in story.js, its clock is manual and its policy is a plug-in's.

// Rome is an hour ahead of UTC on Friday 27 March 2026, and two hours ahead on the Tuesday after.
const friday = (time) => `2026-03-27T${time}:00Z`;
const tuesday = (time) => `2026-03-31T${time}:00Z`;

function calls(client, desk) {
  return {
    route: (time, id, more) => client.Decide({ desk, time, task: { id, type: "billing", ...more } }),
    ask: (time, id, person) => client.Decide({ desk, time, agent: { id, person } }),
    report: (time, ...events) => client.Observe({ desk, time, events }),
  };
}

const update = (id, status, more, task) => ({
  taskUpdated: { task: { id, type: "billing", ...task }, status: `TASK_STATUS_${status}`, ...more },
});

/** Makes the desk, and leaves it with work under way a minute before the weekend. */
export async function begin(client, desk) {
  await client.CreateDesk({
    desk: {
      name: desk,
      types: [{ name: "billing", expectedWork: "240s", expectedSuccess: { fin: 0.6 } }, { name: "outage" }],
      bots: [{ name: "fin", cost: 0.125, costPerResolution: 1, failurePenalty: 0.25 }],
      policy: { name: "listener" },
      manualClock: true,
      botTimeout: "600s",
      assignmentTimeout: "7200s",
      agentTimeout: "3600s",
      serviceLevel: { share: 0.8, within: "300s" },
      budget: { limit: 20, renews: "RENEWAL_WEEKLY" },
      calendar: {
        timeZone: "Europe/Rome",
        open: ["mon-fri 09:00-17:00"],
        holidays: ["2026-03-30"],
        botWhenClosed: true,
      },
      retention: { closedTasks: 100_000, closedFor: "2592000s" },
    },
  });
  const { route, ask, report } = calls(client, desk);
  for (const id of ["resolved", "erred"]) await route(friday("14:50"), id, { score: 0.75 });
  for (const id of ["queued", "picked", "held", "moved", "waiting"]) await route(friday("14:50"), id);
  await report(
    friday("14:52"),
    { botOutcome: { taskId: "resolved", resolved: true } },
    { botOutcome: { taskId: "erred", error: true } },
    { agentAvailable: { agent: { id: "picker", skills: ["billing"] } } },
  );
  const { assignment } = await ask(friday("14:53"), "seat-1", "chatter");
  await report(
    friday("15:10"),
    { workOutcome: { taskId: assignment.taskId, assignmentId: assignment.id, declined: true } },
    update("picked", "IN_SERVICE", { agentId: "picker", asOf: friday("15:05") }),
    update("held", "ON_HOLD", { asOf: friday("15:08") }),
    update("moved", "WAITING", {}, { type: "outage", priority: 5 }),
    update("unannounced", "RESOLVED", { agentId: "picker", work: "90s" }),
    update("withdrawn", "CANCELLED"),
  );
  await ask(friday("15:59"), "seat-2", "chatter");
}

/** Adds the nth batch of closed tickets, which a checkpoint must restate. */
export function fill(client, desk, batch) {
  const events = Array.from({ length: 40 }, (_, n) => update(`old-${batch}-${n}`, "RESOLVED", { agentId: "picker" }));
  return calls(client, desk).report(friday("15:59"), ...events);
}

/** Gives the answers to calls that depend on what no snapshot shows, and makes enough to end a checkpoint. */
export async function goOn(client, desk) {
  const { route, ask, report } = calls(client, desk);
  const answers = [
    await report(friday("15:59"), update("held", "WAITING", { asOf: friday("15:07") })),
    await route(friday("16:30"), "after-hours"),
    await report(friday("16:31"), { botOutcome: { taskId: "after-hours", resolved: true } }),
    await ask(tuesday("07:01"), "seat-1", "chatter"),
    await report(tuesday("07:02"), update("picked", "RESOLVED", { agentId: "picker" }), update("resolved", "WAITING")),
    await ask(tuesday("07:03"), "seat-3"),
    await route(tuesday("07:04"), "urgent", { priority: 9 }),
    await route(tuesday("07:04"), "").catch(({ status, code }) => ({ status, code })),
  ];
  for (let n = 0; n < 60; n++) answers.push(await route(tuesday("07:05"), `new-${n}`));
  const { desk: _, ...snapshot } = await client.Snapshot({ desk });
  return [...answers, snapshot];
}
