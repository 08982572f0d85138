import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { run, scratch } from "./support/commands.js";
import { RELEASES } from "./support/releases.js";
import { serveFrom, RELEASE as TODAY } from "./support/server.js";

for (const { version, home, has } of RELEASES) {
  describe(`the commands of ${version}, against today's server`, () => {
    const cwd = scratch();
    let server;
    before(async () => (server = await serveFrom(TODAY, `--data=${scratch()}`, `--plugins=${scratch()}`)));
    after(() => server?.stop());

    const tandem = async (line, ...more) =>
      (await run([join(home, "bin/tandem"), ...line.split(" "), ...more, "--target", server.target], { cwd })).stdout;
    const json = async (line) => JSON.parse(await tandem(line, "--json"));

    test("take a desk through its life", async () => {
      await tandem("desk create support --policy always-bot --bot assistant=0.40");
      await tandem("desk update support --budget 200 --human-only legal");
      assert.equal((await json("decide support --task T-1 --type billing")).routing.bot, "assistant");
      await tandem("observe support bot-failed T-1");
      const { assignment } = await json("decide support --agent seat-1");
      await tandem(`observe support completed T-1 --assignment ${assignment.id} --work 4m`);
      await tandem("desk set-policy support overflow:threshold=3");
      assert.match(await tandem("desk decisions support --task T-1"), /closed by agent/);

      await tandem("desk export support support.tandem");
      await tandem("desk import support.tandem --name copy");
      await tandem("desk delete support");
      assert.deepEqual(
        (await json("desk list")).desks.map(({ name }) => name),
        ["copy"],
      );
      const { desk, totals, spend } = await json("desk show copy");
      assert.deepEqual(
        [desk.policy.name, desk.budget.limit, totals.closed_by_agent, spend],
        ["overflow", 200, "1", 0.4],
      );
      assert.match(await tandem("plan --desk copy --agents 1 --tasks-per-hour 5"), /billing/);
    });

    if (has("0.2.0")) {
      test("follow a ticket's updates on a desk with a calendar", async () => {
        await tandem("desk create shop --service-level 80%/20s --time-zone Europe/Rome --holiday 2027-12-25");
        await tandem("observe shop updated T-1 --type billing --status in-service --agent seat-1");
        await tandem("observe shop updated T-1 --status on-hold");
        const { desk, types } = await json("desk show shop");
        assert.deepEqual(
          [desk.calendar.time_zone, desk.service_level.share, types[0].on_hold],
          ["Europe/Rome", 0.8, "1"],
        );
      });
    }

    test("find the release's policies, parameters and estimators", async (t) => {
      const released = await serveFrom(home, "--store=memory");
      t.after(released.stop);
      const names = ({ policies, estimators }) => [
        ...[...policies, ...estimators].map(({ name }) => name),
        ...policies.flatMap(({ name, parameters = [] }) => parameters.map((parameter) => `${name}:${parameter.name}`)),
      ];
      const then = names(JSON.parse(await released.tandem(["policies", "--json"])));
      const now = names(await json("policies"));
      assert.deepEqual(
        then.filter((name) => !now.includes(name)),
        [],
      );
      await tandem("plugins reload");
    });

    test("simulate, in batches and call by call", async () => {
      const simulate = "sim run --scenario paper --policy ucb-dpp --policy shadow-price --runs 1 --horizon 200";
      assert.match(await tandem(simulate), /ucb-dpp.*\d[\s\S]*shadow-price.*\d/);
      assert.match(await tandem(simulate, "--unary"), /ucb-dpp.*\d[\s\S]*shadow-price.*\d/);
    });

    test("replay a log", async () => {
      const calls = readFileSync(join(home, "examples/replay/calls.csv"), "utf8").split("\n");
      writeFileSync(join(cwd, "calls.csv"), calls.slice(0, 200).join("\n"));
      const replay = "sim replay calls.csv --agents 3 --target-wait 60s --policy shadow-price --bots";
      assert.match(await tandem(replay, join(home, "examples/replay/bots.csv")), /shadow-price.*\d/);
    });
  });
}
