import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { ENVIRONMENT, ROOT, run, scratch } from "./commands.js";
import { homeIn } from "./versions.js";

export const RELEASE = homeIn(ROOT);

/** Tokens and a certificate, made by the script that users run. */
export async function makeSecrets(parent = scratch()) {
  await run(["sh", "deploy/docker/make-secrets.sh", parent]);
  const folder = join(parent, "secrets");
  return {
    folder,
    certificate: join(folder, "tls.crt"),
    token: (role) => readFileSync(join(folder, `${role}.token`), "utf8").trim(),
    tlsOptions: [`--tls-cert=${folder}/tls.crt`, `--tls-key=${folder}/tls.key`],
    tokenOption: `--tokens=${folder}/tokens.yaml`,
  };
}

/** Starts the packaged server with no store. */
export const serve = (...options) => serveFrom(RELEASE, "--store=memory", ...options);

/** Starts the server of an unpacked archive on free loopback ports, and waits until it listens. */
export const serveFrom = (home, ...options) =>
  start([join(home, "bin/tandem"), "serve", "--port=0", "--http-port=0", ...options]);

/** Runs a whole `tandem serve` command, and waits until it listens. */
export async function start([launcher, ...options], env = {}) {
  const child = spawn(launcher, options, {
    env: { ...ENVIRONMENT, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  process.on("exit", () => child.kill("SIGKILL"));

  let target;
  for await (const line of createInterface(child.stdout)) {
    target ??= line.match(/listening on (\S+)/)?.[1];
    const page = line.match(/status page is at (\S+)/)?.[1];
    if (page) {
      return {
        target,
        page,
        /** Runs one of the operator's commands against this server. */
        tandem: async (args, env) => (await run([launcher, ...args, "--target", target], { env })).stdout,
        /** Sends SIGTERM, and gives the exit code. */
        stop: async () => (child.kill(), (await exited)[0]),
        signal: (name) => child.kill(name),
        kill: async () => (child.kill("SIGKILL"), await exited),
      };
    }
  }
  throw new Error(`the server did not start with ${options.join(" ")}`);
}

/** Calls a method through `buf curl`, which learns the contract by reflection. */
export async function call(server, method, request, ...options) {
  const { stdout } = await run([
    ...["buf", "curl", "--protocol", "grpc", "--http2-prior-knowledge", "--reflect-header", "*", ...options],
    ...["--data", JSON.stringify(request), `http://${server.target}/tandem.v1.${method}`],
  ]);
  return JSON.parse(stdout);
}
