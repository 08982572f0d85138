import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, run, scratch } from "./commands.js";
import { freePort } from "./ports.js";
import { until } from "./waiting.js";

/** Starts HAProxy with the shipped file. Only paths and addresses change: one server may be both replicas. */
export async function haproxy(first, secrets, second = first) {
  const replica = (number) => (number === "1" ? first : second);
  const port = await freePort();
  const target = `127.0.0.1:${port}`;
  const jsonPort = await freePort();
  const file = join(scratch(), "haproxy.cfg");
  const text = readFileSync(join(ROOT, "deploy/docker/haproxy.cfg"), "utf8")
    .replaceAll("/run/secrets", secrets.folder)
    .replace("bind :50051", `bind ${target}`)
    .replace("bind :8080", `bind 127.0.0.1:${jsonPort}`)
    .replaceAll(/tandem-(\d):8080/g, (_, n) => new URL(replica(n).page).host)
    .replaceAll(/tandem-(\d):50051 port 8080/g, (_, n) => `${replica(n).target} port ${new URL(replica(n).page).port}`);
  writeFileSync(file, text);

  const child = spawn("haproxy", ["-db", "-f", file], { stdio: ["ignore", "ignore", "inherit"] });
  const exited = once(child, "exit");
  process.on("exit", () => child.kill("SIGKILL"));
  await until("HAProxy listens", async () => (await run(["ss", "-Hltn", `src ${target}`])).stdout);
  return { port, jsonPort, target, stop: async () => (child.kill("SIGKILL"), await exited) };
}
