// Two small replicas behind the shipped HAProxy, on one PostgreSQL, with more desks than both can hold.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import https from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { ENVIRONMENT } from "./support/commands.js";
import { connect } from "./support/grpc.js";
import { haproxy } from "./support/haproxy.js";
import { postgres } from "./support/postgres.js";
import { makeSecrets, RELEASE, start } from "./support/server.js";

const DESKS = Array.from({ length: 120 }, (_, i) => `tenant-${i}`);
const TASKS = 1000;
const CALLERS = 8;

test("every desk is served through the loss of a replica, and no task is lost or given twice", async (t) => {
  const secrets = await makeSecrets();
  const certificate = readFileSync(secrets.certificate);
  const database = await postgres();
  const command = [join(RELEASE, "bin/tandem"), "serve", "--port=0", "--http-port=0", `--store=${database.url}`];
  const small = { JAVA_OPTS: `${ENVIRONMENT.JAVA_OPTS} -Xmx96m` };
  const replicas = await Promise.all([1, 2].map(() => start([...command, ...secrets.tlsOptions], small)));
  const balancer = await haproxy(replicas[0], secrets, replicas[1]);
  const client = connect(`localhost:${balancer.port}`, { certificate });
  t.after(async () => {
    client.close();
    await Promise.all([balancer.stop(), ...replicas.map((replica) => replica.kill())]);
    await database.stop();
  });

  async function call(method, desk, request) {
    for (;;) {
      try {
        return await client[method](request, { headers: { "tandem-desk": desk } });
      } catch (error) {
        if (!/UNAVAILABLE/.test(error.message) || t.signal.aborted) throw error;
        await sleep(200);
      }
    }
  }
  async function atEveryDesk(work) {
    const left = DESKS.values();
    await Promise.all(
      Array.from({ length: CALLERS }, async () => {
        for (const desk of left) await work(desk);
      }),
    );
  }
  async function assign(desk, task) {
    const { assignment } = await call("Decide", desk, { desk, agent: { id: `agent-${task}` } });
    assert.equal(assignment.taskId, `T-${task}`);
  }
  async function loaded(replica) {
    const [response] = await once(https.get(new URL("metrics", replica.page), { ca: certificate }), "response");
    return Number((await text(response)).match(/^tandem_desks_loaded (\S+)$/m)[1]);
  }

  const events = Array.from({ length: TASKS }, (_, i) => ({ taskQueued: { task: { id: `T-${i}`, type: "t" } } }));
  await atEveryDesk(async (desk) => {
    await call("CreateDesk", desk, { desk: { name: desk } });
    await call("Observe", desk, { desk, events });
  });
  await atEveryDesk((desk) => assign(desk, 0));
  const held = await Promise.all(replicas.map(loaded));
  t.diagnostic(`the replicas hold ${held.join(" and ")} of ${DESKS.length} desks`);
  assert.ok(Math.min(...held) > 10 && held[0] + held[1] < DESKS.length);

  await atEveryDesk(async (desk) => {
    await Promise.all([assign(desk, 1), desk === DESKS[DESKS.length / 3] && replicas[0].kill()]);
  });

  await atEveryDesk(async (desk) => {
    await assign(desk, 2);
    const [type] = (await call("Snapshot", desk, { desk })).types;
    assert.deepEqual([type.waiting, type.inService], [TASKS - 3, 3]);
  });
});
