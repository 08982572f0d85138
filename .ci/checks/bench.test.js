import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ENVIRONMENT, run, scratch } from "./support/commands.js";
import { RELEASE } from "./support/server.js";
import { until } from "./support/waiting.js";

test("the benchmark measures the current folder's disk, and git sees none of its files", async (t) => {
  const cwd = scratch();
  await run(["git", "init", "--quiet"], { cwd });
  const command = ["bench", "--rounds=1", "--round-time=1s"];
  const bench = spawn(join(RELEASE, "bin/tandem"), command, { cwd, env: ENVIRONMENT, stdio: "ignore" });
  const exited = once(bench, "exit");
  t.after(async () => {
    bench.kill();
    await exited;
  });

  await until("it has a store", () => readdirSync(cwd, { recursive: true }).some((file) => file.endsWith("tandem.db")));

  assert.equal((await run(["git", "status", "--porcelain"], { cwd })).stdout, "");
});
