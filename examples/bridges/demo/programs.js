import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/** @type {Set<(signal: NodeJS.Signals) => void>} */
const running = new Set();
process.on("exit", () => {
  for (const kill of running) kill("SIGKILL");
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(130));

/**
 * Starts a program in a process group of its own, which ends when this process does.
 * @param {string[]} command
 * @param {string} log The file that takes its output.
 * @param {NodeJS.ProcessEnv} [env]
 */
export function launch([program, ...args], log, env = {}) {
  const output = openSync(log, "a");
  const inherited = Object.entries(process.env).filter(([name]) => !/^(TANDEM|BOT|BRIDGE|RT)_/.test(name));
  const child = spawn(program, args, {
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ["ignore", output, output],
    detached: true,
  });
  closeSync(output);
  /** @param {NodeJS.Signals} signal */
  const kill = (signal) => void (child.pid && running.has(kill) && process.kill(-child.pid, signal));
  running.add(kill);
  /** @type {Promise<number | null>} */
  const exited = once(child, "exit")
    .then(([code]) => code)
    .finally(() => running.delete(kill));
  const said = () => readFileSync(log, "utf8");

  return {
    exited,
    said,
    /** @param {NodeJS.Signals} [signal] */
    stop: (signal = "SIGKILL") => (kill(signal), exited),
    /** Waits until the program answers there. @param {string} url */
    async serves(url) {
      while (running.has(kill)) {
        const response = await fetch(url).catch(() => undefined);
        await response?.body?.cancel();
        if (response && response.status < 500) return;
        await sleep(100);
      }
      throw new Error(`${program} did not start:\n${said()}`);
    },
  };
}

/** For a program that must be told its port, or must come back on the same one. */
export async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}
