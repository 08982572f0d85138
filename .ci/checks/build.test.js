import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { ROOT, run, scratch } from "./support/commands.js";
import { RELEASE } from "./support/server.js";
import { homeIn } from "./support/versions.js";

const listed = async (...options) =>
  (await run(["git", "ls-files", "-z", ...options])).stdout.split("\0").filter(Boolean);

const isSame = (one, other) => existsSync(other) && readFileSync(one).equals(readFileSync(other));

test("a second build, in another folder and time zone, gives the same archive", async () => {
  const copy = scratch();
  for (const file of await listed("--cached", "--others", "--exclude-standard")) {
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  }

  await run([join(copy, "tandem"), "--version"], { env: { TZ: "Pacific/Auckland" } });

  const again = homeIn(copy);
  const files = readdirSync(again, { recursive: true }).filter((file) => statSync(join(again, file)).isFile());
  const differing = files.filter((file) => !isSame(join(again, file), join(RELEASE, file)));
  assert.deepEqual(differing, [], `These differ, or have changed since \`mvn package\` ran: ${differing.join(", ")}`);
  assert.ok(isSame(`${dirname(again)}.tar.gz`, `${dirname(RELEASE)}.tar.gz`), "the same files are packed alike");
});

test("a lock file names no registry, so that it works with any", async () => {
  const locks = await listed("*package-lock.json");
  assert.ok(locks.length > 0);
  assert.deepEqual(
    locks.filter((file) => /"resolved":/.test(readFileSync(join(ROOT, file), "utf8"))),
    [],
  );
});
