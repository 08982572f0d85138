// Both servers are called with the release's contract, so fields that came later are not compared.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { connectInJson, methodsIn } from "./release/json.js";
import { assertAsTold, loadAndKill } from "./release/load.js";
import { compilePlugins, LISTENER, TALLY } from "./release/plugin.js";
import { contents, decisions } from "./release/reading.js";
import * as story from "./release/story.js";
import * as tickets from "./release/tickets.js";
import { run, scratch } from "./support/commands.js";
import { connect } from "./support/grpc.js";
import { postgres } from "./support/postgres.js";
import { FORMAT, RELEASES } from "./support/releases.js";
import { serveFrom, RELEASE as TODAY } from "./support/server.js";
import { until } from "./support/waiting.js";

const NEWER = /has format \d+, which is newer than this release's/;
const UNAVAILABLE = 14;
const SCHEMA_LOCK = 0x54616e65;

/** Each gives the option that names a new store, a way to query it, and a way to read all that it holds. */
const STORES = {
  SQLite: () => {
    const folder = scratch();
    const dump = () => ["tandem.db", "tandem.db-wal"].map((name) => readFileSync(join(folder, name)));
    const file = join(folder, "tandem.db");
    const sql = async (query) =>
      (await run(["sqlite3", "-readonly", "-cmd", ".timeout 10000", file, query])).stdout.trim();
    return { option: `--data=${folder}`, file, sql, dump };
  },
  PostgreSQL: async (t) => {
    const database = await postgres();
    t.after(database.stop);
    return { option: `--store=${database.url}`, ...database };
  },
};

async function assertRefusesUntouched(home, store) {
  const before = await store.dump();
  await assert.rejects(run([join(home, "bin/tandem"), "serve", "--port=0", store.option]), NEWER);
  assert.deepEqual(await store.dump(), before);
}

/** Gives a function that kills the server on a store, if there is one, and starts an archive's in its place. */
function restarter(t, store, source, plugins) {
  let server;
  return async (home) => {
    await server?.kill();
    server = await serveFrom(home, store.option, `--plugins=${plugins}`);
    const client = connect(server.target, { source });
    t.after(client.close);
    t.after(server.kill);
    return { server, client };
  };
}

const isCheckpointUnderWay = async (store, desk) =>
  (await store.sql(`SELECT count(*) FROM tandem_entries e JOIN tandem_heads d ON d.id = e.desk
    WHERE d.name = '${desk}' AND e.checkpoint AND e.sequence > d.base`)) === "1";

async function checkpointsCompleted(server) {
  const metrics = await (await fetch(new URL("/metrics", server.page))).text();
  return Number(metrics.match(/^tandem_store_checkpoints_total (\S+)/m)[1]);
}

for (const { version, format, source, home, has } of RELEASES) {
  const plugins = await compilePlugins(home, TALLY, ...(has("0.2.0") ? [LISTENER] : []));
  // Nothing but the format keeps a release out. One that is let in must understand all that it finds.
  const isShutOut = format < FORMAT;

  for (const [kind, create] of Object.entries(STORES)) {
    test(`what ${version} wrote on ${kind} before it was killed`, async (t) => {
      const store = await create(t);
      const exported = join(scratch(), "desk.tandem");
      const restart = restarter(t, store, source, plugins);

      let { server, client } = await restart(home);
      await story.begin(client, "story");
      const stored = await contents(client, "story");
      await server.tandem(["desk", "export", "story", exported]);
      assert.equal(readFileSync(exported).readUInt16BE("TANDEM".length), format, "the format in .ci/releases");
      // A twin shows how the release itself would have gone on.
      await story.begin(client, "twin");
      const answers = await story.goOn(client, "twin");
      const twin = await contents(client, "twin");
      const ending = has("0.3.0") ? twin : story.corrected(twin);
      const told = await loadAndKill(client, server);

      async function assertWhole(desk) {
        assert.deepEqual(await contents(client, desk), stored);
        assert.deepEqual(await story.goOn(client, desk), answers);
        assert.deepEqual(await contents(client, desk), ending);
      }

      async function assertOpensIn(home) {
        ({ server, client } = await restart(home));
        await assertAsTold(client, told);
        for (const desk of ["story", "imported"]) assert.deepEqual(await contents(client, desk), ending);
      }

      ({ server, client } = await restart(TODAY));
      await t.test("has all that its clients were told", () => assertAsTold(client, told));
      await t.test("opens whole, and goes on alike", () => assertWhole("story"));
      await t.test("imports whole from its export", async () => {
        await server.tandem(["desk", "import", exported, "--name", "imported"]);
        await assertWhole("imported");
      });
      await t.test("opens again, with today's entries after the release's", () => assertOpensIn(TODAY));
      if (isShutOut) {
        await t.test("is then refused by the release, and left untouched", async () => {
          await server.kill();
          await assertRefusesUntouched(home, store);
        });
      } else {
        await t.test("then opens whole in the release, which has the same format", () => assertOpensIn(home));
      }
    });

    if (!has("0.2.0")) continue;

    test(`the tickets that ${version} had on ${kind}, half way through a checkpoint`, async (t) => {
      const store = await create(t);
      const exported = join(scratch(), "desk.tandem");
      const restart = restarter(t, store, source, plugins);
      const methods = await methodsIn(source);

      let { server, client } = await restart(home);
      const json = connectInJson(server, methods);
      for (const desk of ["story", "twin"]) await tickets.begin(json, desk);
      for (let batch = 0; !(await isCheckpointUnderWay(store, "story")); batch++) {
        assert.ok(batch < 200, "a checkpoint begins");
        for (const desk of ["story", "twin"]) await tickets.fill(json, desk, batch);
      }
      const stored = await contents(client, "story");
      await server.tandem(["desk", "export", "story", exported]);
      const answers = await tickets.goOn(json, "twin");
      const ending = await contents(client, "twin");
      assert.ok(await isCheckpointUnderWay(store, "story"), "the release leaves its checkpoint unfinished");

      async function assertWhole(desk) {
        assert.deepEqual(await contents(client, desk), stored);
        assert.deepEqual(await tickets.goOn(connectInJson(server, methods), desk), answers);
        assert.deepEqual(await contents(client, desk), ending);
      }

      async function assertOpensIn(home) {
        ({ server, client } = await restart(home));
        for (const desk of ["story", "imported"]) assert.deepEqual(await contents(client, desk), ending);
      }

      ({ server, client } = await restart(TODAY));
      await t.test("open whole, and go on alike in JSON until the checkpoint ends", async () => {
        await assertWhole("story");
        assert.ok((await checkpointsCompleted(server)) > 0);
      });
      await t.test("import whole from their export", async () => {
        await server.tandem(["desk", "import", exported, "--name", "imported"]);
        await assertWhole("imported");
      });
      await t.test("open again from that checkpoint", () => assertOpensIn(TODAY));
      if (!isShutOut) await t.test("then open whole in the release", () => assertOpensIn(home));
    });
  }

  test(`${version} ${isShutOut ? "refuses" : "imports"} today's export`, async (t) => {
    const [old, today] = await Promise.all([home, TODAY].map((each) => serveFrom(each, "--store=memory")));
    t.after(old.kill);
    t.after(today.kill);
    const exported = join(scratch(), "desk.tandem");
    await today.tandem(["desk", "create", "support"]);
    await today.tandem(["desk", "export", "support", exported]);

    const importing = old.tandem(["desk", "import", exported]);
    await (isShutOut ? assert.rejects(importing, NEWER) : importing);
    assert.equal(/support/.test(await old.tandem(["desk", "list"])), !isShutOut);
  });

  if (!isShutOut) {
    test(`a replica of ${version} shares a desk with today's, as in a rolling upgrade`, async (t) => {
      const store = await STORES.PostgreSQL(t);
      const [old, today] = [
        (await restarter(t, store, source, plugins)(home)).client,
        (await restarter(t, store, source, plugins)(TODAY)).client,
      ];
      let turn = 0;
      const inTurns = (method) => (request) => [old, today][turn++ % 2][method](request);
      const both = { CreateDesk: old.CreateDesk, Decide: inTurns("Decide"), Observe: inTurns("Observe") };

      await story.begin(old, "twin");
      await story.begin(both, "story");

      assert.deepEqual(await story.goOn(both, "story"), await story.goOn(old, "twin"));
      for (const client of [old, today]) assert.deepEqual(await contents(client, "story"), await contents(old, "twin"));
    });
    continue;
  }

  test(`${version} refuses a migration that is only in SQLite's log`, async (t) => {
    const store = STORES.SQLite();
    await (await serveFrom(home, store.option)).stop();
    // While an earlier read lasts, the log cannot be copied back.
    const read = `import sqlite3, sys
db = sqlite3.connect(sys.argv[1])
db.executescript("BEGIN; SELECT * FROM sqlite_master")
print(flush=True)
input()`;
    const reader = spawn("python3", ["-c", read, store.file]);
    t.after(() => reader.kill("SIGKILL"));
    await once(reader.stdout, "data");
    await (await serveFrom(TODAY, store.option)).kill();
    reader.kill("SIGKILL");
    await once(reader, "exit");

    assert.equal(readFileSync(store.file).readUInt32BE(60), format, "user_version in the file's own header");
    await assertRefusesUntouched(home, store);
  });

  test(`a replica of ${version} that is at work during the migration`, async (t) => {
    const store = await STORES.PostgreSQL(t);
    const old = await serveFrom(home, store.option);
    t.after(old.kill);
    const client = connect(old.target, { source });
    t.after(client.close);
    const desk = "quiet";
    await client.CreateDesk({ desk: { name: desk, policy: { name: "never-bot" } } });
    const route = (id) => client.Decide({ desk, task: { id, type: "t" } });

    // Today's server waits at a gate. One turn opens it, and commits only once the migration waits or ends.
    await store.sql(`
      CREATE FUNCTION open_gate() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        PERFORM pg_terminate_backend(pid) FROM pg_locks WHERE classid = ${SCHEMA_LOCK} AND granted;
        WHILE NOT EXISTS (SELECT FROM pg_locks WHERE locktype <> 'advisory' AND NOT granted)
          AND (SELECT version FROM tandem_format) = ${format} LOOP
          PERFORM pg_sleep(0.005);
        END LOOP;
        RETURN NEW;
      END $$;
      CREATE TRIGGER gate BEFORE INSERT ON ${format === 1 ? "tandem_journal" : "tandem_entries"} FOR EACH ROW
      WHEN (position('in flight' IN NEW.facts) > 0) EXECUTE FUNCTION open_gate()`);
    const atGate = async (count) =>
      (await store.sql(`SELECT count(*) FROM pg_locks WHERE classid = ${SCHEMA_LOCK}`)) === count;
    const gate = assert.rejects(store.sql(`SELECT pg_advisory_lock(${SCHEMA_LOCK}, 0), pg_sleep(600)`));
    await until("the gate is shut", () => atGate("1"));
    const starting = serveFrom(TODAY, store.option);
    await until("today's server is at the gate", () => atGate("2"));
    const told = await loadAndKill(client, { kill: () => route("in flight") });
    const [today] = await Promise.all([starting, gate]);
    t.after(today.kill);
    await store.sql("DROP FUNCTION open_gate CASCADE");

    await t.test("loses nothing that it acknowledged", async (t) => {
      const next = connect(today.target, { source });
      t.after(next.close);
      await assertAsTold(next, told);
      assert.deepEqual(
        (await decisions(next, desk)).map(({ task }) => task.id),
        ["in flight"],
      );
    });
    const isReady = async () => (await fetch(new URL("/readyz", old.page))).ok;
    if (format === 1) {
      await t.test("still calls itself ready, as the upgrade steps warn", async () => assert.ok(await isReady()));
    } else {
      // It looks at the format once a second.
      await t.test("stops calling itself ready", () => until("it is not ready", async () => !(await isReady())));
    }
    await t.test("can neither read nor write afterwards", async () => {
      await today.kill();
      const before = await store.dump();
      for (const call of [
        () => route("too late"),
        () => client.Snapshot({ desk }),
        () => client.ListDesks({}),
        () => client.CreateDesk({ desk: { name: "another" } }),
        () => client.DeleteDesk({ desk }),
      ]) {
        await assert.rejects(call, { code: UNAVAILABLE });
      }
      assert.equal(await store.dump(), before);
    });
  });
}
