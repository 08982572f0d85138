// Calls through the real HAProxy, with the shipped configuration.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http2 from "node:http2";
import https from "node:https";
import net from "node:net";
import { text } from "node:stream/consumers";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { run } from "./support/commands.js";
import { connect } from "./support/grpc.js";
import { haproxy } from "./support/haproxy.js";
import { makeSecrets, serve } from "./support/server.js";
import { until } from "./support/waiting.js";

const MAX_POLLS = 10_000;
const secrets = await makeSecrets();
const certificate = readFileSync(secrets.certificate);
let server, balancer, direct;

before(async () => {
  // So that one desk may hold all of the server's polls.
  server = await serve(...secrets.tlsOptions, "--desk-share", "1");
  direct = connect(server.target.replace("127.0.0.1", "localhost"), { certificate });
  balancer = await haproxy(server, secrets);
});
after(async () => {
  direct?.close();
  await Promise.all([balancer?.stop(), server?.kill()]);
});

/** A new desk, and a new channel to it through the balancer. */
async function open(t, desk) {
  await direct.CreateDesk({ desk: { name: desk, policy: { name: "never-bot" }, agentTimeout: { seconds: 3600 } } });
  const client = connect(`localhost:${balancer.port}`, { certificate, headers: { "tandem-desk": desk } });
  t.after(client.close);

  // On a slow machine a health check may fail, so calls are retried as a real client's are.
  async function decide(request, options) {
    for (;;) {
      try {
        return await client.Decide({ desk, ...request }, options);
      } catch (error) {
        if (!/UNAVAILABLE/.test(error.message) || t.signal.aborted) throw error;
        await sleep(500);
      }
    }
  }
  return {
    route: (id) => decide({ task: { id, type: "billing" } }),
    ask: (id) => decide({ agent: { id } }),
    poll: (id, signal) => decide({ agent: { id }, poll: { seconds: 600 } }, { seconds: 600, signal }),
    held: (polls) =>
      until(`the server holds ${polls} polls`, async () => (await direct.Snapshot({ desk })).agentsOnDuty === polls),
  };
}

async function cancelledCalls() {
  const [response] = await once(https.get(new URL("metrics", server.page), { ca: certificate }), "response");
  return Number(
    (await text(response)).match(/^tandem_calls_total\{code="CANCELLED",method="Decide".* (\S+)$/m)?.[1] ?? 0,
  );
}

/** Ends the desk's one poll somehow, and expects the next task to go to someone else. */
async function assertGetsNoWork(desk, leave) {
  await desk.held(1);
  const before = await cancelledCalls();
  leave();
  await until("the server learns that the poll is over", async () => (await cancelledCalls()) > before);
  await desk.route("T-1");
  assert.equal((await desk.ask("next")).assignment?.taskId, "T-1");
}

test("an agent whose client was killed gets no work", async (t) => {
  const desk = await open(t, "killed");
  const script = `
    import { connect } from "${new URL("support/grpc.js", import.meta.url)}";
    const client = connect("localhost:${balancer.port}", { certificate: Buffer.from(process.argv[1]) });
    const request = { desk: "killed", agent: { id: "gone" }, poll: { seconds: 600 } };
    const poll = () => client.Decide(request, { seconds: 600 }).catch(() => setTimeout(poll, 500));
    poll();`;
  const agent = spawn(process.execPath, ["--input-type=module", "--eval", script, "--", `${certificate}`]);
  t.after(() => agent.kill("SIGKILL"));
  await assertGetsNoWork(desk, () => agent.kill("SIGKILL"));
});

test("an agent who cancelled a poll gets no work", async (t) => {
  const desk = await open(t, "cancelled");
  const cancelling = new AbortController();
  desk.poll("gone", cancelling.signal).catch(() => {});
  await assertGetsNoWork(desk, () => cancelling.abort());
});

test("an agent who hung up on a poll in JSON gets no work", async (t) => {
  const desk = await open(t, "json");
  const post = (request) =>
    https
      .request(`https://localhost:${balancer.jsonPort}/tandem.v1.PolicyService/Decide`, {
        method: "POST",
        ca: certificate,
        headers: { "content-type": "application/json", "tandem-desk": "json" },
      })
      .on("error", () => {})
      .end(JSON.stringify({ desk: "json", ...request }));
  await until(
    "a replica refuses an empty call",
    async () => (await once(post({}), "response"))[0].resume().statusCode === 400,
  );
  const poll = post({ agent: { id: "gone" }, poll: "600s" });
  await assertGetsNoWork(desk, () => poll.destroy());

  const [response] = await once(post({ agent: { id: "next" } }), "response");
  assert.equal(JSON.parse(await text(response)).assignment.taskId, "T-1");
});

// Loopback cannot lose packets, so this looks at the timers that would find a machine gone.
test("both of a poll's connections are probed while they are silent", async (t) => {
  const desk = await open(t, "silent");
  const answer = desk.poll("agent-1");
  answer.catch(() => {});
  await desk.held(1);

  for (const end of [`src ${balancer.target}`, `dst ${server.target}`]) {
    await until(`the socket with ${end} has a probe due within a minute`, async () => {
      const { stdout } = await run(["ss", "--tcp", "--numeric", "--options", "--processes", end]);
      return /"haproxy".*timer:\(keepalive,[\d.]+(sec|ms)/.test(stdout);
    });
  }
  await desk.route("T-1");
  await answer;
});

test("thousands of other connections do not keep a client out", async (t) => {
  // HAProxy sets two files aside for each, and a test machine may allow it only 20,000.
  const sockets = [];
  t.after(() => {
    for (const socket of sockets) socket.destroy();
  });
  while (sockets.length < 5000) {
    sockets.push(net.connect(balancer.port, "127.0.0.1").on("error", () => {}));
    await once(sockets.at(-1), "connect");
  }
  await (await open(t, "crowded")).route("T-1");
});

test("a channel with all the polls that a server holds still takes other calls", async (t) => {
  const desk = await open(t, "full");
  const first = Promise.race(Array.from({ length: MAX_POLLS }, (_, n) => desk.poll(`agent-${n}`)));
  await Promise.race([desk.held(MAX_POLLS), first]);
  const { stdout } = await run(["ss", "--tcp", "--no-header", `dst ${server.target}`]);
  assert.ok(stdout.split("\n").length < 100, "the polls share their connections to the replica");

  await desk.route("T-1");
  assert.equal((await first).assignment.taskId, "T-1");
});

test("with no replica left, a call is refused with no page for gRPC to misread", async (t) => {
  await server.kill();
  const session = http2.connect(`https://localhost:${balancer.port}`, { ca: certificate });
  t.after(() => session.destroy());
  // Until HAProxy notices, it may refuse the stream instead, which gRPC also reads as UNAVAILABLE.
  let call, headers;
  await until("HAProxy answers", async () => {
    call = session.request({ ":method": "POST", ":path": "/tandem.v1.AdminService/ListDesks" }).end();
    return ([headers] = await once(call, "response"));
  });
  assert.ok([502, 503].includes(headers[":status"]));
  assert.equal(await text(call), "");
});
