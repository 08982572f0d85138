import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { run, scratch } from "./commands.js";
import { freePort } from "./ports.js";
import { until } from "./waiting.js";

const INSTALLED = "/usr/lib/postgresql";

/** Starts Debian's PostgreSQL on an empty folder and a free loopback port. Its log is kept apart. */
export async function postgres(cwd = scratch()) {
  const bin = `${INSTALLED}/${Math.max(...readdirSync(INSTALLED))}/bin`;
  const log = scratch();
  // It refuses to run as root.
  const asOwner = [];
  if (process.getuid() === 0) {
    await run(["chown", "postgres", cwd, log]);
    asOwner.push("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups");
  }
  const options = ["--no-sync", "--auth=trust", "--username=tandem", `--waldir=${log}`];
  await run([...asOwner, `${bin}/initdb`, ...options, "data"], { cwd });

  const port = await freePort();
  const [program, ...args] = [...asOwner, `${bin}/postgres`, "-D", "data", "-h", "127.0.0.1", "-p", port, "-k", ""];
  const child = spawn(program, args, { cwd, stdio: "ignore" });
  const exited = once(child, "exit");
  process.on("exit", () => child.kill("SIGQUIT"));
  await until("PostgreSQL answers", () => run([`${bin}/pg_isready`, "--host=127.0.0.1", `--port=${port}`]));

  const address = ["--host=127.0.0.1", `--port=${port}`, "--username=tandem", "--dbname=postgres"];
  return {
    sql: async (command) => (await run([`${bin}/psql`, ...address, "-XAt", "--command", command])).stdout.trim(),
    /** All tables and rows, without the commands to psql, which hold a random key. */
    dump: async () => (await run([`${bin}/pg_dump`, ...address, "--inserts"])).stdout.replace(/^\\.*$/gm, ""),
    url: `jdbc:postgresql://127.0.0.1:${port}/postgres?user=tandem`,
    stop: async () => (child.kill("SIGQUIT"), await exited),
  };
}
