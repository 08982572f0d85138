import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { scratch } from "./support/commands.js";
import { connect } from "./support/grpc.js";
import { RELEASES } from "./support/releases.js";
import { serveFrom, RELEASE as TODAY } from "./support/server.js";

const get = (server, path) => fetch(new URL(path, server.page));

/** A scrape's types, and its series with their labels, less what varies from run to run. */
async function metrics(server) {
  const lines = (await (await get(server, "/metrics")).text()).split("\n");
  const series = lines.filter((line) => line.startsWith("tandem_")).map((line) => line.replace(/ \S+$/, ""));
  return [
    ...lines.filter((line) => line.startsWith("# TYPE")),
    ...series.map((line) => line.replace(/le="[^"]*"/, "le")),
  ];
}

for (const { version, source, home, has } of RELEASES) {
  describe(`the HTTP port of ${version}`, () => {
    // The release's own page, which says what its users were promised.
    const manual = readFileSync(join(source, has("0.3.0") ? "docs/operate" : "docs", "monitoring.md"), "utf8");
    const servers = [];
    let then, now;

    /** A server whose desks have every setting that adds a metric. */
    async function atWork(home) {
      const server = await serveFrom(home, `--data=${scratch()}`);
      servers.push(server);
      const client = connect(server.target, { source });
      const policies = { policy: { name: "never-bot" }, shadowPolicy: { name: "always-bot" } };
      await client.CreateDesk({
        desk: { name: "support", targetWait: { seconds: 60 }, budget: { limit: 10 }, ...policies },
      });
      if (has("0.2.0")) {
        await client.CreateDesk({ desk: { name: "calls", serviceLevel: { share: 0.8, within: { seconds: 20 } } } });
      }
      await client.Decide({ desk: "support", task: { id: "T-1", type: "billing" } });
      await client.Decide({ desk: "support", agent: { id: "agent-1" } });
      client.close();
      return server;
    }
    before(async () => ([then, now] = await Promise.all([atWork(home), atWork(TODAY)])));
    after(() => Promise.all(servers.map((server) => server.stop())));

    test("has lost no route", async () => {
      const answer = async (server, path) => {
        const { status, headers } = await get(server, path);
        return { path, status, type: headers.get("content-type") };
      };
      for (const path of manual.match(/(?<=^\| `)\/[^`]*/gm)) {
        assert.deepEqual(await answer(now, path), await answer(then, path));
      }
    });

    test("has lost no metric, and changed no type or label", async () => {
      const [released, served] = await Promise.all([metrics(then), metrics(now)]);
      for (const name of manual.match(/(?<=`)tandem_\w+/g)) {
        assert.ok(
          released.some((line) => line.startsWith(`# TYPE ${name} `)),
          `this check does not bring out ${name}`,
        );
      }
      assert.deepEqual(
        released.filter((line) => !served.includes(line)),
        [],
      );
    });
  });
}
