import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

// Each folder and each process has a listener that clears it away.
process.setMaxListeners(0);

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

export const ENVIRONMENT = {
  // Without the Tandem settings of whoever runs the checks.
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("TANDEM_"))),
  // These servers live for seconds, and start sooner so.
  JAVA_OPTS: "-XX:TieredStopAtLevel=1 -XX:-UseTransparentHugePages",
};

/** Runs a command to its end and gives its output. It fails with that output if the command does. */
export async function run([program, ...args], { cwd = ROOT, env = {}, input } = {}) {
  const options = { cwd, env: { ...ENVIRONMENT, ...env }, timeout: 600_000, maxBuffer: 64 << 20 };
  const running = promisify(execFile)(program, args, options);
  running.child.stdin.end(input);
  try {
    return await running;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** A new folder that is removed when the checks end. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "tandem-check-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
