import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { ROOT, run } from "./support/commands.js";
import { call, serve } from "./support/server.js";

let server;
let scrape;

// Desks with every setting that adds a metric, and a name that needs escaping.
before(async () => {
  server = await serve();
  const desk = 'a "désk" \\ {x}';
  const policies = { policy: { name: "never-bot" }, shadowPolicy: { name: "always-bot" } };
  await call(server, "AdminService/CreateDesk", {
    desk: { name: desk, targetWait: "60s", budget: { limit: 10 }, ...policies },
  });
  await call(server, "AdminService/CreateDesk", {
    desk: {
      name: "calls",
      maxBotAttempts: 2,
      budget: { limit: 0 },
      serviceLevel: { share: 0.8, within: "20s" },
      types: [{ name: "email", targetWait: "3600s" }],
      ...policies,
    },
  });
  for (const name of [desk, "calls"]) {
    await call(server, "PolicyService/Decide", { desk: name, task: { id: "T-1", type: desk, text: "Hello" } });
    await call(server, "PolicyService/Decide", { desk: name, agent: { id: "agent-1" } });
  }
  scrape = await (await fetch(new URL("metrics", server.page))).text();
});
after(() => server?.stop());

const namesIn = (file) => new Set(readFileSync(join(ROOT, file), "utf8").match(/\btandem_\w+/g));

test("promtool finds nothing wrong with a scrape", async () => {
  assert.match(scrape, /^tandem_desk_routed_total\{.*route="human"\} 1/m);
  await run(["promtool", "check", "metrics"], { input: scrape });
});

test("the alert rules use only metrics that exist", () => {
  for (const name of namesIn("deploy/prometheus/alerts.yml")) {
    assert.match(scrape, new RegExp(`^${name}[ {]`, "m"));
  }
});

test("every kind of trouble has an alert, and no alert waits for another kind", () => {
  const read = (file) => readFileSync(join(ROOT, file), "utf8");
  const kinds = read("proto/src/main/proto/tandem/v1/snapshot.proto").match(/(?<=TROUBLE_KIND_)\w+(?= = [1-9])/g);
  const alerted = read("deploy/prometheus/alerts.yml").match(/(?<=kind=~?")[^"]+/g);
  assert.deepEqual(new Set(alerted.join("|").toUpperCase().split("|")), new Set(kinds));
});

test("the manual lists exactly the metrics that exist", () => {
  const served = new Set(scrape.match(/(?<=^# TYPE )tandem_\w+/gm));
  assert.deepEqual(namesIn("docs/operate/monitoring.md"), served);
});
