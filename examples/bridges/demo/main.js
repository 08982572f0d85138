// Starts Request Tracker, Tandem, the bridge and a stand-in bot on loopback, until Ctrl-C.
// The desk uses always-bot, so that the bot is seen at work. All is kept in a scratch folder, which Ctrl-C removes.
// Its argument is the `tandem` command to use, by default that of this checkout or archive.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { reason, request } from "../core/http.js";
import { startBot } from "./bot.js";
import { launch } from "./programs.js";
import { startRt } from "./rt.js";
import { startTandem } from "./tandem.js";

/** @param {string} path */
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const inArchive = here("../../../bin/tandem");
const command = process.argv[2] ?? (existsSync(inArchive) ? inArchive : here("../../../tandem"));
const folder = mkdtempSync(join(tmpdir(), "tandem-rt-demo-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));

try {
  console.log("Starting Request Tracker and Tandem. A checkout that has changed is built first.");
  const desk = { name: "support", policy: "always-bot", bots: [{ name: "assistant", cost: 0.25 }] };
  const [rt, tandem, bot] = await Promise.all([
    startRt(join(folder, "rt")),
    startTandem(command, folder, { desks: [desk] }),
    startBot(),
  ]);
  const bridge = launch([process.execPath, here("../request-tracker/main.js")], join(folder, "bridge.log"), {
    TANDEM_URL: tandem.url,
    TANDEM_DESK: "support",
    BOT_URL: bot.url,
    BRIDGE_STATE: join(folder, "bridge"),
    BRIDGE_POLL_SECONDS: "1",
    BRIDGE_SWEEP_SECONDS: "5",
    RT_URL: rt.url,
    RT_TOKEN: rt.token,
    RT_QUEUES: "General,Billing",
  });
  bridge.exited.then(() => {
    console.error(`The bridge has stopped:\n${bridge.said()}`);
    process.exit(1);
  });

  const headers = { authorization: `Basic ${btoa("customer:password")}` };
  const tickets = { "I forgot my password": "General", "I need an invoice": "Billing", "My parcel is late": "General" };
  for (const [Subject, Queue] of Object.entries(tickets)) {
    const body = { Queue, Subject, Requestor: "customer", Content: `${Subject}. Can you help?` };
    await request("POST", `${rt.url}/REST/2.0/ticket`, { headers, body });
  }

  console.log(`
Request Tracker   ${rt.url}/   Sign in as agent1 or customer, with the password 'password'.
Tandem's status   ${tandem.url}/
Logs and data     ${folder}

The customer has sent three tickets. The bot resolves those about a password, asks a question about an
invoice, and hands over the rest. Take, stall, move or resolve one in RT, and watch the bridge below.
Ctrl-C stops everything and removes the folder.
`);
  for (let shown = 0; ; await sleep(250)) {
    const said = bridge.said();
    process.stdout.write(said.slice(shown));
    shown = said.length;
  }
} catch (error) {
  console.error(`demo: ${reason(error)}`);
  process.exit(1);
}
