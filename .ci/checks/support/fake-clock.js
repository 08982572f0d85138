import { spawn } from "node:child_process";
import { once } from "node:events";
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { scratch } from "./commands.js";

/** A clock for the programs that are given its `env`. It runs on from wherever it is set. */
export async function fakeClock() {
  const file = join(scratch(), "offset");
  // This process owns the library's shared memory, which each killed program would otherwise leave behind.
  const owner = spawn("faketime", ["-f", "+0", "sh", "-c", 'echo "$LD_PRELOAD,$FAKETIME_SHARED"; cat']);
  await once(owner, "spawn");
  const [line] = await once(createInterface(owner.stdout), "line");
  const [LD_PRELOAD, FAKETIME_SHARED] = line.split(",");
  return {
    env: {
      LD_PRELOAD,
      FAKETIME_SHARED,
      FAKETIME_TIMESTAMP_FILE: file,
      FAKETIME_NO_CACHE: "1",
      FAKETIME_DONT_FAKE_MONOTONIC: "1",
      NO_FAKE_STAT: "1",
    },
    set(time) {
      const seconds = Math.round((time - Date.now()) / 1000);
      writeFileSync(`${file}.new`, seconds < 0 ? `${seconds}` : `+${seconds}`);
      renameSync(`${file}.new`, file);
    },
    stop: () => owner.stdin.end(),
  };
}
