// Takes the library through the scenarios, as clients/python/tests/driver.py describes.

import { createInterface } from "node:readline";
import { type Assignment, Desk, type Route, type Status, TandemError } from "tandem-client";

interface Command {
  op: string;
  id: string;
  type: string;
  text?: string;
  usualBot?: string;
  resolved: boolean;
  cost?: number;
  error?: boolean;
  status: Status;
  agent: string;
  work?: number;
  satisfied: boolean;
  poll: number;
  timeout: number;
  after: string;
}

const routes: Record<string, Route> = {};
const held: Record<string, Assignment | undefined> = {};
const codes: string[] = [];
const ms = (seconds?: number) => seconds && seconds * 1000;
const say = (answer: unknown) => console.log(JSON.stringify(answer ?? {}));

function follow(id: string, route: Route) {
  routes[id] = route;
  return { bot: route.bot ?? null, fallback: route.fallback, control: route.control };
}

function sayError(error: unknown) {
  if (!(error instanceof TandemError)) throw error;
  say({ error: error.code });
}

const operations = (desk: Desk): Record<string, (command: Command) => Promise<unknown>> => ({
  route: async ({ id, type, text, usualBot }) => follow(id, await desk.route(id, type, { text, usualBot })),
  report: async ({ id, resolved, cost, error }) => follow(id, await routes[id].report({ resolved, cost, error })),
  skip: ({ id }) => routes[id].skip(),
  update: ({ id, type, status, agent, work }) => desk.update(id, type, status, { agent, workMs: ms(work) }),
  rate: ({ id, satisfied }) => desk.rate(id, satisfied),
  available: ({ agent }) => desk.available(agent),
  left: ({ agent }) => desk.left(agent),
  async next({ agent, poll }) {
    held[agent] = await desk.nextTask(agent, { pollMs: ms(poll) });
    return { task: held[agent]?.taskId ?? null };
  },
  complete: async ({ agent, work }) => held[agent]?.complete({ workMs: ms(work) }),
  flush: async ({ timeout }) => ({ flushed: await desk.flush(ms(timeout)) }),
  snapshot: async () => ({ tasks: Number((await desk.snapshot()).tasks) }),
  async history({ after }) {
    const tasks = [];
    let cursor: string | undefined;
    for await (const page of desk.history({ after })) {
      tasks.push(...page.events.filter(({ routed }) => routed).map(({ taskId }) => taskId));
      cursor = page.cursor;
    }
    return { tasks, cursor };
  },
  errors: async () => ({ codes }),
  close: () => desk.close(),
});

const { url, desk: name, deadline, token, ca, outbox, outboxLimit } = JSON.parse(process.argv[2]);
const onError = ({ code }: TandemError) => codes.push(code);
const options = { deadlineMs: ms(deadline), token, ca, outbox, outboxLimit, onError };
const desk = await Desk.open(url, name, options).catch(sayError);
if (desk) {
  say({});
  for await (const line of createInterface(process.stdin)) {
    const command: Command = JSON.parse(line);
    await operations(desk)[command.op](command).then(say, sayError);
    if (command.op === "close") break;
  }
  process.stdin.destroy();
}
