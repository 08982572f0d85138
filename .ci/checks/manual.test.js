// Follows the manual's links, and types its curl sessions into a shell, each page against a new server.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { ROOT, run } from "./support/commands.js";
import { serve } from "./support/server.js";

/** A command begins with "$ ", and goes on over the indented lines below it. */
const COMMAND = /^\$ (.*\n(?: .*\n)*)/gm;

for (const file of ["README.md", "docs/getting-started.md", "docs/integrate/clients.md"]) {
  test(`${file} shows what its commands print`, async (t) => {
    const server = await serve();
    t.after(server.stop);
    const blocks = readFileSync(join(ROOT, file), "utf8").matchAll(/^```console\n(.*?)^```/gms);
    const session = [...blocks].map(([, text]) => text).join("");
    const script = [...session.matchAll(COMMAND)].map(([, command]) => command).join("");
    assert.match(script, /curl /);

    const { stdout } = await run(["sh", "-ec", script.replaceAll("localhost:8080", new URL(server.page).host)]);

    // "..." stands for the rest of a long value.
    const shown = session
      .replace(COMMAND, "")
      .replace(/[^\w\s]/g, "\\$&")
      .replaceAll("\\.\\.\\.", ".*");
    assert.match(stdout, new RegExp(`^${shown}$`));
  });
}

const prose = (file) => readFileSync(file, "utf8").replace(/^```.*?^```/gms, "");

const anchors = (file) =>
  [...prose(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("every link leads somewhere, and the README lists every page", async () => {
  const pages = (await run(["git", "ls-files", "*.md"])).stdout.trim().split("\n");
  const broken = [];
  for (const page of pages) {
    for (const [link, path, anchor] of prose(join(ROOT, page)).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
      if (!existsSync(target) || (anchor && !anchors(target).includes(anchor))) broken.push(`${page}: ${link}`);
    }
  }
  assert.deepEqual(broken, []);
  const readme = prose(join(ROOT, "README.md"));
  assert.deepEqual(
    pages.filter((page) => page.startsWith("docs/") && !readme.includes(`(${page})`)),
    [],
  );
});
