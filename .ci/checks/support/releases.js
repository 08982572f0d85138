import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, run } from "./commands.js";
import { homeIn, isLater, RECORDED } from "./versions.js";

/** The stored format that this checkout writes. */
export const FORMAT = Number(
  readFileSync(join(ROOT, "modules/store/src/main/java/dev/tandem/store/Store.java"), "utf8").match(
    /FORMAT = (\d+)/,
  )[1],
);

/**
 * Builds a release from the history, once. `source` is its tree, `home` its unpacked archive, and
 * `has("0.2.0")` whether it has what that release added.
 */
async function build({ version, format, commit }) {
  const source = join(ROOT, "target/releases", commit);
  const finished = join(source, ".built");
  if (!existsSync(finished)) {
    rmSync(source, { recursive: true, force: true });
    mkdirSync(source, { recursive: true });
    const tar = join(source, "source.tar");
    await run(["git", "archive", `--output=${tar}`, commit]).catch((cause) => {
      const advice = "The checks need the whole history: in a shallow clone, run `git fetch --unshallow`.";
      throw new Error(`Cannot read release ${version} (commit ${commit}). ${advice}`, { cause });
    });
    await run(["tar", "--extract", "--file", tar], { cwd: source });
    await run(["mvn", "--batch-mode", "--quiet", "-Dquick", "-Dmaven.test.skip=true", "package"], { cwd: source });
    writeFileSync(finished, "");
  }
  // A release's tree may give itself another version: that of 0.2.0 says 0.1.0.
  return { version, format, source, home: homeIn(source), has: (added) => !isLater(added, version) };
}

export const RELEASES = [];
for (const release of RECORDED) RELEASES.push(await build(release));
