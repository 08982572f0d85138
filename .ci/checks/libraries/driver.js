import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { ENVIRONMENT } from "../support/commands.js";

/**
 * Starts a library's driver, as clients/python/tests/driver.py describes it. Each op is a method of the result,
 * which throws the driver's errors by their codes.
 */
export async function drive(t, [program, ...args], options) {
  const child = spawn(program, [...args, JSON.stringify(options)], { env: ENVIRONMENT, stdio: "pipe" });
  const exited = once(child, "exit");
  const kill = async () => (child.kill("SIGKILL"), await exited);
  t.after(kill);
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();

  async function answer() {
    const { value, done } = await lines.next();
    if (done) throw new Error(`the driver has stopped:\n${log}`);
    const reply = JSON.parse(value);
    if (reply.error) throw new Error(reply.error);
    return reply;
  }

  const ask = (op) => (fields) => (child.stdin.write(`${JSON.stringify({ op, ...fields })}\n`), answer());
  const ops = "route report skip update rate available left next complete flush snapshot history errors".split(" ");
  await answer();
  return {
    ...Object.fromEntries(ops.map((op) => [op, ask(op)])),
    kill,
    close: async () => (await ask("close")(), child.stdin.end(), (await exited)[0]),
  };
}
