// Fills a real file system under each database while the packaged server is writing to it.

import assert from "node:assert/strict";
import { rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { run, scratch } from "./support/commands.js";
import { postgres } from "./support/postgres.js";
import { RELEASE, serveFrom } from "./support/server.js";
import { until } from "./support/waiting.js";

const stores = {
  SQLite: async (disk) => ({ option: `--data=${disk}/data`, stop: async () => {} }),
  PostgreSQL: async (disk) => {
    const database = await postgres(disk);
    return { option: `--store=${database.url}`, stop: database.stop };
  },
};

const post = (server, method, request) =>
  fetch(new URL(`/tandem.v1.${method}`, server.page), {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(request),
  });
const ticket = (id, length) => ({ id: String(id).padStart(length, "0"), type: "billing" });
const snapshot = async (server) => (await post(server, "PolicyService/Snapshot", { desk: "d" })).json();
const isReady = async (server) => (await fetch(new URL("/readyz", server.page))).ok;

for (const [name, open] of Object.entries(stores)) {
  test(`a full disk under ${name} shows in readiness, and loses nothing`, async (t) => {
    const disk = scratch();
    await run(["mount", "-t", "tmpfs", "-o", "size=48m", "tmpfs", disk]);
    const store = await open(disk);
    let server = await serveFrom(RELEASE, store.option);
    t.after(async () => {
      await server.kill();
      await store.stop();
      await run(["umount", "--lazy", disk]);
    });
    await post(server, "AdminService/CreateDesk", { desk: { name: "d", policy: { name: "never-bot" } } });

    let acknowledged = 0;
    /** A ticket that was refused is sent again, as a client would. */
    async function route() {
      const reply = await post(server, "PolicyService/Decide", { desk: "d", task: ticket(acknowledged, 10) });
      assert.ok(reply.ok || reply.status === 503, await reply.text());
      acknowledged += reply.ok ? 1 : 0;
      return reply.ok;
    }
    const queue = (prefix, length) =>
      post(server, "PolicyService/Observe", {
        desk: "d",
        events: Array.from({ length }, (_, i) => ({ taskQueued: { task: ticket(`${prefix}${i}`, 200) } })),
      });

    // SQLite copies its log back after every 64 commits, and then reuses it. The first backlog leaves
    // the log a little room to spare, so what fails first is the copying. The second then has room for
    // only a part of its turn.
    assert.ok((await queue("first", 100)).ok);
    while (acknowledged < 62) assert.ok(await route());
    const { bavail, bsize } = statfsSync(disk);
    writeFileSync(join(disk, "ballast"), Buffer.alloc(bavail * bsize));
    for (let commit = 0; commit < 64; commit++) await route();
    assert.equal((await queue("second", 5000)).status, 503);
    assert.equal(Number((await snapshot(server)).types?.[0].waiting), 100 + acknowledged);

    for (let refused = 0; refused < 20; refused += (await route()) ? 0 : 1) {
      assert.ok(acknowledged < 20_000, "the disk never filled");
    }
    await until("it is not ready", async () => !(await isReady(server)), 30);
    for (let probe = 0; probe < 16; probe++) {
      assert.equal(Number((await snapshot(server)).tasks), acknowledged);
      assert.equal(await isReady(server), false, "a read proves nothing");
      await sleep(500);
    }

    rmSync(join(disk, "ballast"));
    await until("it is ready again, with no call to prompt it", () => isReady(server));
    assert.ok(await route());
    await server.kill();
    server = await serveFrom(RELEASE, store.option);
    assert.equal(Number((await snapshot(server)).tasks), acknowledged);
  });
}
