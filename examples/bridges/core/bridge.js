import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Desk } from "tandem-client";
import { reason } from "./http.js";
import { log, warn } from "./log.js";
import { DEADLINE_MILLISECONDS, fingerprint, isOpen, MEMORY_MILLISECONDS, Reconciler } from "./reconciler.js";
import { Records } from "./records.js";
import * as settings from "./settings.js";

/** @import { Ticket, TicketSystem } from "./system.js" */

const TICKETS_AT_ONCE = 4;
/** Each poll looks this much further back than it must, for changes that were slow to commit. */
const OVERLAP_SECONDS = 10;
const HEARTBEAT_SECONDS = 60;

/**
 * Runs a bridge until SIGTERM or SIGINT.
 *
 * It does not start with a wrong setting or without its ticket system, but it does start without Tandem. A report
 * that Tandem refuses, as when the desk is full, is logged, and the others go on. A ticket that Tandem has in the
 * wrong place, for any reason, is put right by the next sweep.
 *
 * To test the bridges, run `.ci/install` and `mvn package`, and then:
 *
 *     bash .ci/check checks/bridge-{rt,rt-clock,chatwoot,tickets}.test.js
 *
 * The tests kill the bridge and Tandem on the way, and compare Tandem's counts with the ticket system's. The second
 * runs RT under `faketime`, around clock changes too. The Chatwoot stand-in repeats, drops and reorders webhooks,
 * fails replies and refuses long lists, and `SEED=2` gives it another day's traffic. The last covers tickets' text
 * and second attempts.
 * @param {() => Promise<TicketSystem>} connect
 * @param {(hint: (id: string) => void) => Promise<void>} [listen] Starts to take webhooks.
 */
export async function runBridge(connect, listen) {
  try {
    const tandem = {
      url: settings.baseUrl("TANDEM_URL"),
      token: settings.text("TANDEM_TOKEN", ""),
      name: settings.text("TANDEM_DESK"),
    };
    const bot = {
      url: settings.url("BOT_URL"),
      token: settings.text("BOT_TOKEN", ""),
      seconds: settings.number("BOT_TIMEOUT_SECONDS", 60, 300),
      patienceSeconds: settings.number("BOT_PATIENCE_SECONDS", 86_400),
    };
    const poll = settings.number("BRIDGE_POLL_SECONDS", 5);
    const sweep = settings.number("BRIDGE_SWEEP_SECONDS", 300);
    const folder = settings.text("BRIDGE_STATE");

    const system = await connect();
    const records = await Records.open(folder);
    const bridge = new Bridge(system, await openDesk(tandem), records, bot);
    await listen?.((id) => bridge.hint(id));
    for (const signal of ["SIGTERM", "SIGINT"]) process.once(signal, () => bridge.stop().then(() => process.exit()));
    bridge.start(poll, sweep);
    log("the bridge is running");
  } catch (error) {
    console.error(`bridge: ${reason(error)}`);
    process.exit(1);
  }
}

/**
 * Opens the desk, with its outbox in the working folder. It fails if Tandem refuses the token or has no such desk,
 * but not if it is only away.
 * @param {{url: string, token: string, name: string}} tandem
 */
async function openDesk({ url, token, name }) {
  const desk = await Desk.open(url, name, {
    token,
    deadlineMs: DEADLINE_MILLISECONDS,
    // An outbox belongs to one desk, and a mistyped name must not spoil the folder.
    outbox: `outbox-${createHash("sha256").update(name).digest("hex").slice(0, 8)}`,
    onError({ code, message, event }) {
      const update = event?.taskUpdated;
      if (code !== "invalid_argument" || !update?.task?.type) return warn(message);
      // A desk with closed types may refuse a ticket's type, but must still hear where the ticket is.
      warn(`an update goes without its type: ${message}`);
      return desk.send({ taskUpdated: { ...update, task: { ...update.task, type: "" } } });
    },
  });
  await desk.snapshot().catch((error) => {
    if (error.refused) throw error;
    warn(`tickets go to people until Tandem is back: ${reason(error)}`);
  });
  return desk;
}

/** Finds the tickets that need reconciling, and works through them, never two visits to one at a time. */
class Bridge {
  #system;
  #desk;
  #records;
  #reconciler;
  /** @type {Set<string>} */
  #queue = new Set();
  /** @type {Map<string, Promise<void>>} */
  #visits = new Map();
  /** @type {string[]} */
  #atWork = [];
  #stopping = false;

  /**
   * @param {TicketSystem} system @param {Desk} desk @param {Records} records
   * @param {ConstructorParameters<typeof Reconciler>[3]} bot
   */
  constructor(system, desk, records, bot) {
    this.#system = system;
    this.#desk = desk;
    this.#records = records;
    this.#reconciler = new Reconciler(system, desk, records, bot, (id) => this.hint(id));
  }

  /** @param {number} pollSeconds @param {number} sweepSeconds */
  start(pollSeconds, sweepSeconds) {
    for (const { id, attempt } of this.#records.all()) if (attempt) this.hint(id);
    this.#every(Math.min(HEARTBEAT_SECONDS, sweepSeconds), () => this.#heartbeat());
    this.#every(pollSeconds, () => this.#poll());
    this.#every(sweepSeconds, () => this.#sweep());
  }

  /** Lets the visits and the calls to the bot finish. The next start delivers their answers. */
  async stop() {
    this.#stopping = true;
    await Promise.all(this.#visits.values());
    await Promise.all(this.#reconciler.asking.values());
    await this.#desk.close();
  }

  /** The ticket may have changed. It will be read, even if the bridge is killed first. @param {string} id */
  hint(id) {
    const record = this.#records.get(id);
    if (!record.due) this.#records.save(Object.assign(record, { due: true }));
    this.#queue.add(id);
    this.#work();
  }

  /** Looks at what has changed since the last poll, and tries again whatever has failed. */
  async #poll() {
    for (const { id, due, unsent } of this.#records.all()) {
      if ((due || unsent.length > 0) && !this.#visits.has(id)) this.#queue.add(id);
    }
    this.#work();

    const now = Date.now();
    const gap = Math.min(Math.max(now - this.#records.times.polled, 0), MEMORY_MILLISECONDS);
    for (const ticket of await this.#system.changed(Math.ceil(gap / 1000) + OVERLAP_SECONDS)) {
      // A list may not show a message that came in the same second as the last change.
      const unsure = ticket.place === "bot" && ticket.version === 0;
      const news = this.#differs(ticket) && this.#reconciler.matters(ticket);
      if (unsure || news || ticket.stranded) this.hint(ticket.id);
    }
    this.#records.polled(now);
  }

  /** Compares the open tickets of all three sides, which finds those that were deleted, merged or moved away. */
  async #sweep() {
    const open = new Map((await this.#system.open()).map((ticket) => [ticket.id, ticket]));
    for (const ticket of open.values()) {
      const abandoned = this.#records.find(ticket.id)?.attempt && this.#reconciler.isAbandoned(ticket);
      if (abandoned || ticket.stranded || this.#differs(ticket)) this.hint(ticket.id);
    }
    for (const record of this.#records.all()) if (this.#reconciler.doubtsReply(record)) this.hint(record.id);
    for (const record of this.#records.all().filter(({ id }) => !open.has(id))) {
      const idle = !record.due && record.unsent.length === 0;
      if (record.attempt || (record.last && isOpen(record.last.status))) this.hint(record.id);
      else if (idle && Date.now() - record.savedAt > MEMORY_MILLISECONDS) this.#records.forget(record);
    }

    const { prefix } = this.#system;
    const began = Date.now();
    const believed = await this.#openTasks();
    const ours = [...believed.keys()].filter((id) => id.startsWith(prefix)).map((id) => id.slice(prefix.length));
    for (const id of new Set([...open.keys(), ...ours])) {
      const record = this.#records.get(id);
      const told = record.last && isOpen(record.last.status) ? record.last.status : undefined;
      const moving = record.due || record.unsent.length > 0 || record.savedAt >= began;
      if (!moving && believed.get(prefix + id) !== told) {
        record.disputed = true;
        this.hint(id);
      }
    }
  }

  /** Where Tandem believes each open task to be. */
  async #openTasks() {
    await this.#reconciler.catchUp();
    /** @type {Map<string, string | undefined>} */
    const open = new Map();
    let pageToken = "";
    do {
      const page = await this.#desk.call("AdminService/ListDecisions", { openOnly: true, pageSize: 1000, pageToken });
      for (const { task, stage } of page.decisions ?? []) open.set(task?.id ?? "", stage?.replace("TASK_STAGE_", ""));
      pageToken = page.nextPageToken ?? "";
    } while (pageToken);
    return open;
  }

  async #heartbeat() {
    const agents = await this.#system.atWork();
    const left = this.#atWork.filter((id) => !agents.some((agent) => agent.id === id));
    await Promise.all([
      ...agents.map(({ id, skills }) => this.#desk.available(id, { skills })),
      ...left.map((id) => this.#desk.left(id)),
    ]);
    this.#atWork = agents.map(({ id }) => id);
  }

  /** @param {Ticket} ticket */
  #differs(ticket) {
    return this.#records.find(ticket.id)?.seen !== fingerprint(ticket);
  }

  #work() {
    for (const id of this.#queue) {
      if (this.#stopping || this.#visits.size >= TICKETS_AT_ONCE) return;
      if (this.#visits.has(id)) continue;
      this.#queue.delete(id);
      const visit = this.#visit(id).finally(() => {
        this.#visits.delete(id);
        this.#work();
      });
      this.#visits.set(id, visit);
    }
  }

  /** A record that cannot be saved ends the process, since it could no longer keep its promises. @param {string} id */
  async #visit(id) {
    const record = this.#records.get(id);
    if (record.due) {
      try {
        await this.#reconciler.reconcile(record);
        record.due = this.#queue.has(id);
      } catch (error) {
        warn(`${this.#system.prefix}${id} will be tried again: ${reason(error)}`);
      }
      this.#records.save(record);
    }
    await this.#reconciler.post(record).catch((error) => warn(`Tandem will be told later: ${reason(error)}`));
  }

  /** @param {number} seconds @param {() => Promise<void>} job */
  async #every(seconds, job) {
    while (!this.#stopping) {
      await job().catch((error) => warn(reason(error)));
      await sleep(seconds * 1000);
    }
  }
}
