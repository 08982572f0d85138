// Keeps a desk busy until its server is killed, and later holds a server to what the clients were told.

import assert from "node:assert/strict";
import { decisions } from "./reading.js";

const desk = "busy";
const AGENTS = 8;
// Enough for several checkpoints, so that the store ends with one and with entries after it.
const TASKS = 600;
const DAY = { seconds: 86_400 };

/** Works until the server is dead, and gives each task's routing, and the stages that it may be in. */
export async function loadAndKill(client, server) {
  // The default policy, and no timeout that could fire on a slow machine.
  await client.CreateDesk({
    desk: { name: desk, targetWait: { seconds: 1 }, botTimeout: DAY, assignmentTimeout: DAY },
  });
  const told = { tasks: new Map(), events: [] };
  let killed;

  /** Until the answer comes, the task may be at either stage. */
  async function report(task, stage, event) {
    task.stages.push(stage);
    assert.deepEqual((await client.Observe({ desk, events: [event] })).results, ["EVENT_RESULT_APPLIED"]);
    task.stages = [stage];
    told.events.push(event);
  }

  // Each agent has a type of their own, so that only they move its tasks.
  async function work(agent) {
    for (let n = 0; ; n++) {
      const id = `${agent.id}/${n}`;
      const task = { type: agent.skills[0], stages: [undefined, "WITH_BOT", "WAITING"] };
      told.tasks.set(id, task);
      ({ routing: task.routing } = await client.Decide({ desk, task: { id, type: task.type } }));
      task.stages = [task.routing.route === "ROUTE_BOT" ? "WITH_BOT" : "WAITING"];
      if (told.tasks.size >= TASKS) killed ??= server.kill();

      if (task.stages[0] === "WITH_BOT") {
        const resolved = n % 2 === 0;
        await report(task, resolved ? "CLOSED_BY_BOT" : "WAITING", { botOutcome: { taskId: id, resolved } });
        if (resolved) continue;
      }
      task.stages.push("IN_SERVICE");
      const { assignment } = await client.Decide({ desk, agent });
      task.stages = ["IN_SERVICE"];
      await report(task, "CLOSED_BY_AGENT", {
        workOutcome: { taskId: id, assignmentId: assignment.id, completed: true },
      });
    }
  }

  const agents = Array.from({ length: AGENTS }, (_, n) => ({ id: `agent-${n}`, skills: [`type-${n}`] }));
  await Promise.all(
    agents.map((agent) =>
      work(agent).catch((error) => {
        if (!killed || error instanceof assert.AssertionError) throw error;
      }),
    ),
  );
  await killed;
  return told;
}

export async function assertAsTold(client, told) {
  const stored = new Map((await decisions(client, desk)).map((decision) => [decision.task.id, decision]));
  assert.deepEqual(
    [...stored.keys()].filter((id) => !told.tasks.has(id)),
    [],
  );
  for (const [id, { routing, stages }] of told.tasks) {
    const stage = stored.get(id)?.stage.replace("TASK_STAGE_", "");
    assert.ok(stages.includes(stage), `${id} is ${stage ?? "lost"}, but was told ${stages.join(" or ")}`);
    if (routing) assert.deepEqual(stored.get(id).routing, routing);
  }

  const { tasks, totals, policy } = await client.Snapshot({ desk });
  const count = (stage) => [...stored.values()].filter((decision) => decision.stage === `TASK_STAGE_${stage}`).length;
  assert.deepEqual(
    [tasks, totals.closedByBot, totals.closedByAgent, totals.policyFaults, policy.problem],
    [stored.size, count("CLOSED_BY_BOT"), count("CLOSED_BY_AGENT"), 0, ""],
  );
  const { results } = await client.Observe({ desk, events: told.events });
  assert.deepEqual(new Set(results), new Set(["EVENT_RESULT_DUPLICATE"]));
}
