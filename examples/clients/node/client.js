// Routes tickets through Tandem, then works the queue as an agent.
//
// Usage: node client.js [HOST:PORT]
// Set TANDEM_TOKEN if the server wants a token, and TANDEM_TLS_CA (a PEM file) for TLS.

import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

/** @typedef {{ id: string, type: string }} Ticket */

const DESK = "example-node";
const DEADLINE_MS = 10_000; // Covers the retries, and must be longer than a poll.

const { TANDEM_TOKEN, TANDEM_TLS_CA } = process.env;
/** @param {string} path */
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const contract = loadSync(["tandem/v1/policy_service.proto", "tandem/v1/admin_service.proto"], {
  includeDirs: [here("../../../proto/src/main/proto")],
  enums: String,
  longs: String,
});
/** @param {string} name */
const service = (name) =>
  grpc.makeClientConstructor(/** @type {grpc.ServiceDefinition} */ (contract[`tandem.v1.${name}`]), name);
const AdminService = service("AdminService");
const PolicyService = service("PolicyService");

const target = process.argv[2] ?? "localhost:50051";
const credentials = TANDEM_TLS_CA
  ? grpc.credentials.createSsl(readFileSync(TANDEM_TLS_CA))
  : grpc.credentials.createInsecure();
// The channel retries by itself, which is safe: Tandem knows a repeated call by its ids.
const options = { "grpc.service_config": readFileSync(here("../service-config.json"), "utf8") };
const admin = new AdminService(target, credentials, options);
const policy = new PolicyService(target, credentials, options);

/**
 * @param {InstanceType<grpc.ServiceClientConstructor>} client
 * @param {string} method
 * @param {object} request
 */
function call(client, method, request) {
  // Waits for a server that is away. grpc-js ignores the same setting in the service config.
  const metadata = new grpc.Metadata({ waitForReady: true });
  metadata.set("tandem-desk", DESK); // A load balancer may hash on it; the server ignores it.
  if (TANDEM_TOKEN) metadata.set("authorization", `Bearer ${TANDEM_TOKEN}`);
  const deadline = Date.now() + DEADLINE_MS;
  return promisify(client[method]).call(client, request, metadata, { deadline });
}

/** Normally an operator's job. The short horizon brings the bot in within this run. */
async function createDesk() {
  const desk = { name: DESK, policy: { name: "ucb-dpp" }, horizon: 20 };
  try {
    await call(admin, "createDesk", { desk });
  } catch (error) {
    const { ALREADY_EXISTS, PERMISSION_DENIED } = grpc.status;
    const { code } = /** @type {grpc.ServiceError} */ (error);
    if (code !== ALREADY_EXISTS && code !== PERMISSION_DENIED) throw error;
  }
}

/**
 * Stands in for your bot. Returns whether it resolved the ticket.
 * @param {Ticket} ticket
 */
async function askBot(ticket) {
  return ticket.type === "billing";
}

/** @param {object} event */
async function report(event) {
  const { results } = await call(policy, "observe", { desk: DESK, events: [event] });
  return results[0];
}

/** @param {Ticket} ticket */
async function route(ticket) {
  const { routing } = await call(policy, "decide", { desk: DESK, task: ticket });
  if (routing.route !== "ROUTE_BOT") {
    console.log(`${ticket.id} is queued: ${routing.reason}`);
    return;
  }
  const resolved = await askBot(ticket);
  const result = await report({ botOutcome: { taskId: ticket.id, resolved } });
  console.log(`${ticket.id} went to ${routing.bot}, resolved=${resolved}: ${result}`);
}

/**
 * Takes tickets until a poll comes back empty. A real agent would poll again.
 * @param {{ id: string }} agent
 */
async function work(agent) {
  const request = { desk: DESK, agent, poll: { seconds: 1 } };
  for (;;) {
    const { assignment } = await call(policy, "decide", request);
    if (!assignment) break;
    const { taskId, id } = assignment;
    const result = await report({ workOutcome: { taskId, assignmentId: id, completed: true } });
    console.log(`${taskId} was closed by ${agent.id}: ${result}`);
  }
  await report({ agentLeft: { agentId: agent.id } });
}

try {
  await createDesk();
  for (let i = 0; i < 20; i++) {
    await route({ id: randomUUID(), type: i % 2 === 0 ? "billing" : "outage" });
  }
  await work({ id: "agent-1" });
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  admin.close();
  policy.close();
}
