// Both servers are called with the release's contract, so fields that came later are not compared.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertAsTold, loadAndKill } from "./release/load.js";
import { TALLY, compilePlugins } from "./release/plugin.js";
import { contents, decisions } from "./release/reading.js";
import { begin, goOn } from "./release/story.js";
import { run, scratch } from "./support/commands.js";
import { connect } from "./support/grpc.js";
import { postgres } from "./support/postgres.js";
import { RELEASES } from "./support/releases.js";
import { RELEASE as TODAY, serveFrom } from "./support/server.js";
import { until } from "./support/waiting.js";

const NEWER = /has format \d+, which is newer than this release's/;
const UNAVAILABLE = 14;
const SCHEMA_LOCK = 0x54616e65;

/** Each gives the option that names a new store, and a way to read all that it holds. */
const STORES = {
  SQLite: () => {
    const folder = scratch();
    const dump = () => ["tandem.db", "tandem.db-wal"].map((name) => readFileSync(join(folder, name)));
    return { option: `--data=${folder}`, file: join(folder, "tandem.db"), dump };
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

for (const { version, source, home } of RELEASES) {
  const plugins = await compilePlugins(home, TALLY);

  for (const [kind, create] of Object.entries(STORES)) {
    test(`what ${version} wrote on ${kind} before it was killed`, async (t) => {
      const store = await create(t);
      const exported = join(scratch(), "desk.tandem");
      let server, client;
      async function start(home) {
        server = await serveFrom(home, store.option, `--plugins=${plugins}`);
        client = connect(server.target, { source });
        t.after(client.close);
        t.after(server.kill);
      }

      await start(home);
      await begin(client, "story");
      const stored = await contents(client, "story");
      await server.tandem(["desk", "export", "story", exported]);
      // A twin shows how the release itself would have gone on.
      await begin(client, "twin");
      const answers = await goOn(client, "twin");
      const ending = await contents(client, "twin");
      const told = await loadAndKill(client, server);

      async function assertWhole(desk) {
        assert.deepEqual(await contents(client, desk), stored);
        assert.deepEqual(await goOn(client, desk), answers);
        assert.deepEqual(await contents(client, desk), ending);
      }

      await start(TODAY);
      await t.test("has all that its clients were told", () => assertAsTold(client, told));
      await t.test("opens whole, and goes on alike", () => assertWhole("story"));
      await t.test("imports whole from its export", async () => {
        await server.tandem(["desk", "import", exported, "--name", "imported"]);
        await assertWhole("imported");
      });
      await t.test("opens again, with today's entries after the release's", async () => {
        await server.kill();
        await start(TODAY);
        await assertAsTold(client, told);
        for (const desk of ["story", "imported"]) assert.deepEqual(await contents(client, desk), ending);
      });
      await t.test("is then refused by the release, and left untouched", async () => {
        await server.kill();
        await assertRefusesUntouched(home, store);
      });
    });
  }

  test(`${version} refuses today's export`, async (t) => {
    const [old, today] = await Promise.all([home, TODAY].map((each) => serveFrom(each, "--store=memory")));
    t.after(old.kill);
    t.after(today.kill);
    const exported = join(scratch(), "desk.tandem");
    await today.tandem(["desk", "create", "support"]);
    await today.tandem(["desk", "export", "support", exported]);

    await assert.rejects(old.tandem(["desk", "import", exported]), NEWER);
    assert.doesNotMatch(await old.tandem(["desk", "list"]), /support/);
  });

  test(`${version} refuses a migration that is only in SQLite's log`, async (t) => {
    const store = STORES.SQLite();
    await (await serveFrom(home, store.option)).stop();
    // While an earlier read lasts, the log cannot be copied back.
    const read = `import sqlite3, sys
db = sqlite3.connect(sys.argv[1])
db.executescript("BEGIN; SELECT * FROM tandem_desks")
print(flush=True)
input()`;
    const reader = spawn("python3", ["-c", read, store.file]);
    t.after(() => reader.kill("SIGKILL"));
    await once(reader.stdout, "data");
    await (await serveFrom(TODAY, store.option)).kill();
    reader.kill("SIGKILL");
    await once(reader, "exit");

    assert.equal(readFileSync(store.file).readUInt32BE(60), 1, "user_version in the file's own header");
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

    // Today's server waits at a gate. One turn opens it, and commits only once the migration has begun.
    await store.sql(`
      CREATE FUNCTION open_gate() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        PERFORM pg_terminate_backend(pid) FROM pg_locks WHERE classid = ${SCHEMA_LOCK} AND granted;
        WHILE NOT EXISTS (SELECT FROM pg_locks WHERE mode = 'AccessExclusiveLock' AND NOT granted) LOOP
          PERFORM pg_sleep(0.005);
        END LOOP;
        RETURN NEW;
      END $$;
      CREATE TRIGGER gate BEFORE INSERT ON tandem_journal FOR EACH ROW
      WHEN (position('in flight' IN NEW.facts) > 0) EXECUTE FUNCTION open_gate()`);
    const atGate = async (count) => (await store.sql(`SELECT count(*) FROM pg_locks WHERE classid = ${SCHEMA_LOCK}`)) === count;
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
      assert.deepEqual((await decisions(next, desk)).map(({ task }) => task.id), ["in flight"]);
    });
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
    await t.test("still calls itself ready, as the upgrade steps warn", async () => {
      assert.equal((await fetch(new URL("/readyz", old.page))).status, 200);
    });
  });
}
