import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT, run, scratch } from "../support/commands.js";

export const TALLY = join(ROOT, ".ci/checks/release/tally");
export const LISTENER = join(ROOT, ".ci/checks/release/listener");

/** Compiles each folder of sources against an archive's api, and gives the folder of their jars. */
export async function compilePlugins(home, ...folders) {
  const jars = scratch();
  for (const [index, cwd] of folders.entries()) {
    const classes = scratch();
    const sources = readdirSync(cwd, { recursive: true }).filter((file) => file.endsWith(".java"));
    const api = join(home, "lib/tandem-api.jar");
    await run(["javac", "--release", "17", "--module-path", api, "-d", classes, ...sources], { cwd });
    await run(["jar", "--create", "--file", join(jars, `plugin-${index}.jar`), "-C", classes, "."]);
  }
  return jars;
}
