import { askBot } from "./bot.js";
import { reason } from "./http.js";
import { log, warn } from "./log.js";
import { opening } from "./opening.js";

/** @import { Desk } from "tandem-client" */
/** @import { Attempt, Records, TicketRecord } from "./records.js" */
/** @import { Message, Status, Ticket, TicketSystem } from "./system.js" */

/** A ticket that has lain untouched for longer, such as the first day's backlog, is left to people. */
const FRESH_MILLISECONDS = 3_600_000;
/** Tandem's default retention. */
export const MEMORY_MILLISECONDS = 7 * 86_400_000;
/** How long the sweep goes on looking whether a reply has failed after all. */
const DELIVERY_MILLISECONDS = 86_400_000;
/** Ends a conversation that goes nowhere, as with a customer's automatic replies. */
const MOST_CALLS = 10;
const MOST_STEPS = 16;
/** How long a ticket waits for Tandem at each step. */
export const DEADLINE_MILLISECONDS = 5000;
/** Stands for whoever resolved an unassigned ticket, which Tandem would otherwise credit to the bot. */
const SOMEONE = "(unassigned)";
const UNDELIVERED = "the bot's reply may not have reached the customer";

/** @param {Ticket} ticket */
export const fingerprint = ({ type, priority, status, agent, place, changedAt }) =>
  JSON.stringify([type, priority, status, agent, place, changedAt]);

/** @param {Status} status */
export const isOpen = (status) => status !== "RESOLVED" && status !== "CANCELLED";

/**
 * The rules for one ticket: read it, take one step, and read it again until nothing is left to do. A step
 * depends only on the ticket and its record, so it does not matter what prompted it or what was missed.
 *
 * Each call to the bot and each reply is noted on disk before it is made, and each report stays there until Tandem
 * has answered it.
 *
 * - A ticket gets one chance of going to the bot. Giving it to the bot by hand only parks it: it is on hold until
 *   the customer writes, and then goes back to people.
 * - While the bot waits for the customer, Tandem has the ticket on hold. If the customer writes while the bot is
 *   thinking, its answer is dropped and it is asked again, unless it was handing over.
 * - Tandem is told the sum of the calls' costs when the ticket leaves the bot. If a person takes, closes, holds or
 *   replies to the bot's ticket, that stands: the bot's answer is dropped, and its cost is still told.
 * - A call or a reply that may not have got through is not repeated, and Tandem is told of an error and its cost.
 *   The ticket goes to people, or after such a call to the next bot.
 * - Each bot gets one attempt, with its own calls and cost. None follows a bot whose customer fell silent, whose
 *   reply did not arrive, or that used up its calls. If Tandem's order for another bot is lost, or a person takes
 *   the ticket first, that bot is not run and its attempt is taken back.
 * - While Tandem is away, a new ticket goes to people once a call has failed or passed the deadline, and without
 *   waiting once a report has too. The bot finishes the tickets that it has, and no other follows it.
 * - The bot gets credit only for what it resolves itself. It is a failure if a person takes its ticket, if the
 *   customer falls silent, ends the chat or reopens the ticket, or if its reply fails after Tandem was told of the
 *   success. A ticket that is reopened and resolved again unseen, with nobody assigned, stays its success.
 * - If the records are lost, the bot's tickets go to people once their customer is waiting, and the next sweep
 *   corrects Tandem's open tickets. Reports that were not yet sent are lost.
 */
export class Reconciler {
  /** The calls to the bot that are in flight, by ticket. @type {Map<string, Promise<void>>} */
  asking = new Map();
  #system;
  #desk;
  #records;
  #bot;
  #hint;

  /**
   * @param {TicketSystem} system
   * @param {Desk} desk
   * @param {Records} records
   * @param {Parameters<typeof askBot>[0] & {patienceSeconds: number}} bot
   * @param {(id: string) => void} hint Asks for a ticket to be reconciled again.
   */
  constructor(system, desk, records, bot, hint) {
    this.#system = system;
    this.#desk = desk;
    this.#records = records;
    this.#bot = bot;
    this.#hint = hint;
  }

  /** @param {TicketRecord} record */
  async reconcile(record) {
    /** @type {Message[]} */
    let messages = [];
    let readAt = "";
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const wasAsking = this.asking.has(record.id);
      const ticket = (await this.#system.read(record.id)) ?? vanished(record);
      // The bot has answered meanwhile, and this read may lack what a person did before that.
      if (wasAsking && !this.asking.has(record.id)) continue;
      const state = fingerprint(ticket) + ticket.version;
      const forBot = ticket.place === "bot" || (ticket.place === "free" && (record.attempt || isNew(record)));
      if ((forBot || this.#mayReopen(record, ticket)) && readAt !== state) {
        // The ticket is then read again, so that no write rests on more than the very last read.
        messages = await this.#system.messages(ticket);
        readAt = state;
      } else if (!(await this.#step(record, ticket, messages))) {
        record.seen = fingerprint(ticket);
        if (ticket.status !== "RESOLVED") delete record.resolvedVersion;
        if (ticket.place !== "bot") record.heard = isActive(ticket) ? ticket.version : 0;
        return;
      }
    }
    throw new Error("it keeps changing, or the ticket system ignores the bridge's changes");
  }

  /**
   * Moves a record's events to the outbox. They are saved with the record first, so that a kill cannot part a step
   * from its report, and each of them may be sent twice.
   * @param {TicketRecord} record
   */
  async post(record) {
    if (record.unsent.length === 0) return;
    for (const event of record.unsent) await this.#desk.send(event);
    record.unsent = [];
    this.#records.save(record);
  }

  /** Fails unless Tandem has all that was posted, without which its answers would be out of date. */
  async catchUp() {
    if (this.#desk.away || !(await this.#desk.flush(DEADLINE_MILLISECONDS))) throw new Error("Tandem is away");
  }

  /** Whether Tandem should hear of it. An old closed ticket that is touched is no news. @param {Ticket} ticket */
  matters(ticket) {
    const record = this.#records.find(ticket.id);
    if (isOpen(ticket.status) || record?.last || record?.attempt || record?.disputed) return true;
    const since = Math.max(this.#records.times.started, Date.now() - MEMORY_MILLISECONDS);
    return ticket.status === "RESOLVED" && ticket.createdAt >= since - (since % 1000);
  }

  /** Whether the customer has left the bot's question unanswered for too long. @param {Ticket} ticket */
  isAbandoned(ticket) {
    return Date.now() - ticket.changedAt > this.#bot.patienceSeconds * 1000;
  }

  /**
   * Whether to look again if the bot's last reply has failed, which no list shows. The looks grow rarer: each
   * waits until the reply is twice as old as it was at the last.
   * @param {TicketRecord} record
   */
  doubtsReply({ attempt, resolvedVersion, repliedAt, savedAt }) {
    if (!this.#system.reopen || !repliedAt || !(attempt || resolvedVersion)) return false;
    const age = savedAt - repliedAt;
    return age < DELIVERY_MILLISECONDS && Date.now() - savedAt >= age;
  }

  /**
   * Whether the bot has resolved it, in a system where that may have left the customer unanswered.
   * @param {TicketRecord} record @param {Ticket} ticket
   */
  #mayReopen({ attempt, resolvedVersion }, { status }) {
    return this.#system.reopen && status === "RESOLVED" && (attempt?.step === "resolving" || resolvedVersion);
  }

  /**
   * @param {TicketRecord} record @param {Ticket} ticket @param {Message[]} messages
   * @returns {Promise<boolean>} Whether there is more to do.
   */
  async #step(record, ticket, messages) {
    const last = messages.at(-1);
    if (ticket.stranded) {
      await this.#system.handOver(ticket);
      return true;
    }
    // Later messages do not count: a customer's would have reopened it, unless they have been blocked.
    const unanswered = last && last.from !== "bot" && last.id <= (record.resolvedVersion ?? ticket.version);
    if (unanswered && this.#mayReopen(record, ticket)) {
      await this.#system.reopen?.(ticket);
      if (record.attempt && last.id <= record.attempt.asked) this.#fail(record, record.attempt, UNDELIVERED);
      else
        warn(
          `${this.#taskId(ticket)} goes to people: the bot resolved it, but its reply failed or was not the last word`,
        );
      return true;
    }
    if (record.attempt) return this.#attend(record, record.attempt, ticket, messages);

    if (isNew(record) && ticket.status === "WAITING" && ticket.place !== "people") {
      // A chat may exist a moment before its first message.
      if (!last && ticket.place === "bot" && !record.disputed) return false;
      const fresh = Date.now() - ticket.changedAt < FRESH_MILLISECONDS;
      if (fresh && last?.from === "customer" && !hasAgent(messages) && (await this.#isUnknown(ticket))) {
        record.attempt = newAttempt();
      }
      record.offered = true;
      this.#records.save(record);
      return true;
    }

    if (ticket.place !== "bot") {
      if (this.matters(ticket)) this.#report(record, ticket, ticket.status);
      return false;
    }
    // A person who parks a ticket with the bot has their way until the customer writes again.
    if (isActive(ticket) && !(last?.from === "customer" && last.id > (record.heard ?? 0))) {
      this.#report(record, ticket, "ON_HOLD");
      return false;
    }
    await this.#system.handOver(ticket);
    return true;
  }

  /**
   * The next step of an attempt.
   * @param {TicketRecord} record @param {Attempt} attempt @param {Ticket} ticket @param {Message[]} messages
   */
  async #attend(record, attempt, ticket, messages) {
    const asking = this.asking.has(ticket.id);
    const held = ticket.place === "bot" || (ticket.place === "free" && !attempt.claimed);
    if (!held || ticket.status !== "WAITING" || hasAgent(messages)) attempt.over = true;
    if (attempt.step === "asking" && !asking) this.#err(record, attempt, "the bridge stopped during the call");

    if (attempt.over) {
      if (ticket.place !== "bot") return this.#finish(record, attempt, ticket);
      this.#records.save(record);
      await this.#system.handOver(ticket);
    } else if (attempt.type !== ticket.type && !attempt.told) {
      await this.#decide(record, attempt, ticket, messages);
    } else if (attempt.gaveUp) {
      if (attempt.mayPassOn) await this.#passOn(record, attempt);
      Object.assign(attempt, { gaveUp: false, over: attempt.erred });
      this.#records.save(record);
    } else if (ticket.place === "free") {
      attempt.claimed = await this.#system.claim?.(ticket);
    } else if (attempt.answer) {
      return this.#deliver(record, attempt, attempt.answer, ticket, messages);
    } else if (!asking && attempt.calls >= MOST_CALLS) {
      attempt.over = true;
    } else {
      attempt.claimed = true;
      this.#report(record, ticket, "WITH_BOT");
      if (!asking) await this.#ask(record, attempt, ticket, messages);
      return false;
    }
    return true;
  }

  /**
   * Tandem answers a repeated Decide as it did the first, so a reopened ticket would get the bot again.
   * @param {Ticket} ticket
   */
  async #isUnknown(ticket) {
    try {
      await this.catchUp();
      const { decisions } = await this.#desk.call("AdminService/ListDecisions", { taskId: this.#taskId(ticket) });
      return !decisions?.length;
    } catch (error) {
      warn(`${this.#taskId(ticket)} goes to people: ${reason(error)}`);
      return false;
    }
  }

  /**
   * Asks Tandem at first, and again if the ticket moves, since its new type may be for people only. A repeated
   * Decide names the first bot, whichever has the ticket by then.
   * @param {TicketRecord} record @param {Attempt} attempt @param {Ticket} ticket @param {Message[]} messages
   */
  async #decide(record, attempt, ticket, messages) {
    const { type, priority } = ticket;
    const id = this.#taskId(ticket);
    const words = attempt.routing ? {} : await opening(ticket, messages);
    try {
      this.#report(record, ticket, "WITH_BOT");
      this.#records.save(record);
      await this.post(record);
      await this.catchUp();
      let routing;
      if (attempt.routing) {
        // Not `route`, which in an outage would take back an attempt that has been made.
        const again = await this.#desk.call("PolicyService/Decide", { task: { id, type, priority } });
        if (again.routing?.route === "ROUTE_BOT") routing = attempt.routing;
      } else {
        const { bot, effort, fallback, reason } = await this.#desk.route(id, type, { priority, ...words });
        if (bot) routing = { bot, effort };
        if (fallback) warn(reason);
      }
      log(`${id} goes to ${routing ? `bot '${routing.bot}'` : "people"}`);
      if (routing) Object.assign(attempt, { routing, type, mayPassOn: await this.#allowsNext() });
      else if (attempt.routing) attempt.over = true;
      else delete record.attempt;
    } catch (error) {
      this.#fail(record, attempt, reason(error));
    }
  }

  /** Whether a failed task may go to another bot. In doubt it may, since asking does no harm. */
  #allowsNext() {
    return this.#desk.snapshot().then(
      ({ desk }) => (desk?.maxBotAttempts ?? 1) > 1,
      () => true,
    );
  }

  /**
   * Tells Tandem that the bot has given up, while the ticket is still with the bots, since another may follow.
   * That comes before the bot's last reply, which may promise the customer a person.
   * @param {TicketRecord} record @param {Attempt} attempt
   */
  async #passOn(record, attempt) {
    try {
      await this.post(record);
      await this.catchUp();
      const id = this.#taskId(record);
      const { bot, effort } = await this.#desk.report(id, attempt.routing?.bot ?? "", outcomeOf(attempt, false));
      attempt.told = true;
      if (!bot) return;
      log(`${id} goes on to bot '${bot}'`);
      const { type, mayPassOn, claimed } = attempt;
      record.attempt = { ...newAttempt(), type, mayPassOn, claimed, routing: { bot, effort }, follows: true };
    } catch (error) {
      warn(`${this.#taskId(record)} goes to people: ${reason(error)}`);
    }
  }

  /**
   * Starts a call to the bot. The ticket goes on being followed meanwhile.
   * @param {TicketRecord} record @param {Attempt} attempt @param {Ticket} ticket @param {Message[]} messages
   */
  async #ask(record, attempt, ticket, messages) {
    const { id, type, priority, subject } = ticket;
    const transcript = [];
    for (const { from, content } of messages) transcript.push({ from, ...(await content()) });
    Object.assign(attempt, { step: "asking", calls: attempt.calls + 1, asked: messages.at(-1)?.id ?? 0 });
    this.#records.save(record);

    const question = { ...attempt.routing, ticket: { id, type, priority, subject }, messages: transcript };
    const call = askBot(this.#bot, question).then(
      (answer) => {
        Object.assign(attempt, { step: "answered", answer, gaveUp: answer.outcome === "handover" });
        if (answer.cost !== undefined) attempt.costs.push(answer.cost);
      },
      (error) => this.#err(record, attempt, reason(error)),
    );
    const noted = call.then(() => {
      this.asking.delete(id);
      this.#records.save(record);
      this.#hint(id);
    });
    this.asking.set(id, noted);
  }

  /**
   * Carries out the bot's answer.
   * @param {TicketRecord} record @param {Attempt} attempt @param {NonNullable<Attempt["answer"]>} answer
   * @param {Ticket} ticket @param {Message[]} messages
   */
  async #deliver(record, attempt, { outcome, reply }, ticket, messages) {
    const since = messages.filter(({ id }) => id > attempt.asked).map(({ from }) => from);
    const undelivered = reply && !since.includes("bot");
    if (undelivered && attempt.step !== "answered") {
      // It may yet appear, so it is not sent again.
      this.#fail(record, attempt, UNDELIVERED);
    } else if (since.includes("customer") && outcome !== "handover") {
      delete attempt.answer;
      delete attempt.step;
    } else if (undelivered) {
      attempt.step = "replying";
      record.repliedAt = Date.now();
      this.#records.save(record);
      await this.#system.reply(ticket, reply);
    } else if (outcome === "resolved") {
      attempt.step = "resolving";
      this.#records.save(record);
      await this.#system.resolve(ticket);
    } else if (outcome === "handover" || this.isAbandoned(ticket)) {
      attempt.over = true;
    } else {
      this.#report(record, ticket, "ON_HOLD");
      return false;
    }
    return true;
  }

  /** A call gave no answer. @param {TicketRecord} record @param {Attempt} attempt @param {string} why */
  #err(record, attempt, why) {
    warn(`bot '${attempt.routing?.bot}' erred on ${this.#taskId(record)}: ${why}`);
    Object.assign(attempt, { gaveUp: true, erred: true, step: undefined });
  }

  /** No other bot would do better. @param {TicketRecord} record @param {Attempt} attempt @param {string} why */
  #fail(record, attempt, why) {
    warn(`${this.#taskId(record)} goes to people: ${why}`);
    Object.assign(attempt, { over: true, erred: true, step: undefined });
  }

  /**
   * Tells Tandem how an attempt ended, once the ticket has left the bot.
   * @param {TicketRecord} record @param {Attempt} attempt @param {Ticket} ticket
   */
  #finish(record, attempt, ticket) {
    const resolved = attempt.step === "resolving" && ticket.status === "RESOLVED" && !ticket.agent;
    if (attempt.claimed && attempt.calls === 0 && !attempt.erred && !attempt.follows && ticket.place === "free") {
      warn("a ticket did not stay with the bot after it was claimed; check the bot's rights");
    }
    const whose = { taskId: this.#taskId(record), bot: attempt.routing?.bot };
    const { eventId, ...outcome } = outcomeOf(attempt, resolved);
    // Even a failure that Tandem has been told may have ordered an attempt of which the bridge never heard.
    const ending =
      attempt.calls === 0
        ? { botOutcome: { ...whose, notRun: true } }
        : { id: eventId, botOutcome: { ...whose, ...outcome, declineNext: !resolved } };
    const error = attempt.calls === 0 || hasErred(attempt);
    // A call that is in flight still has a cost to report.
    const settled = !this.asking.has(ticket.id);

    // An error goes first, since a hand-over looks like an answer. Otherwise the update gives the verdict.
    if (settled && error) record.unsent.push(ending);
    this.#report(record, ticket, ticket.status, resolved);
    if (settled && !error) record.unsent.push(ending);
    if (settled) delete record.attempt;
    if (attempt.step === "resolving") record.resolvedVersion = ticket.version;
    return false;
  }

  /**
   * Queues a TaskUpdated if there is anything new to say.
   * @param {TicketRecord} record @param {Ticket} ticket @param {Status} status
   */
  #report(record, ticket, status, byBot = false) {
    const { last, disputed } = record;
    const { type, priority } = ticket;
    let { agent } = ticket;
    // Filing a resolved ticket away must not take back the bot's success.
    if (status === "CANCELLED" && last?.status === "RESOLVED") ({ status, agent } = last);
    if (status === "RESOLVED" && !agent && !byBot) {
      agent = last?.status === "RESOLVED" || last?.status === "IN_SERVICE" ? last.agent : SOMEONE;
    }
    const same = last?.status === status && last.agent === agent && last.type === type && last.priority === priority;
    // Tandem stops counting a ticket in service that it hears nothing of.
    if (same && !disputed && !(status === "IN_SERVICE" && ticket.changedAt > last.asOf)) return;

    // A later read is the newer one, even if the ticket system's clock is too coarse to show it.
    const asOf = Math.max(same && disputed ? Date.now() : ticket.changedAt, (last?.asOf ?? 0) + 1);
    const task = { id: this.#taskId(ticket), type, priority };
    record.unsent.push({
      taskUpdated: { task, status: `TASK_STATUS_${status}`, agentId: agent, asOf: new Date(asOf).toISOString() },
    });
    record.last = { type, priority, status, agent, asOf };
    delete record.disputed;
    if (!same) log(`${task.id} is ${status} in ${type || "no queue"}${agent && ` (${agent})`}`);
  }

  /** @param {{id: string}} ticket */
  #taskId({ id }) {
    return this.#system.prefix + id;
  }
}

/** @param {TicketRecord} record */
const isNew = ({ offered, last }) => !offered && !last;

/** @returns {Attempt} */
const newAttempt = () => ({ calls: 0, costs: [], asked: 0 });

/**
 * A bot has one attempt on a ticket, so its name makes an id by which Tandem knows a repeat.
 * @param {Attempt} attempt @param {boolean} resolved
 */
const outcomeOf = (attempt, resolved) => ({
  resolved,
  error: hasErred(attempt),
  cost: costOf(attempt),
  eventId: `outcome of ${attempt.routing?.bot}`,
});

/** A hand-over stays one whatever goes wrong afterwards, if Tandem may have heard of it. @param {Attempt} attempt */
const hasErred = ({ erred, mayPassOn, answer }) => !!erred && !(mayPassOn && answer?.outcome === "handover");

/**
 * A call that stated no cost, such as one that timed out, counts as the mean of the others.
 * @param {Attempt} attempt
 */
function costOf({ calls, costs }) {
  return costs.length === 0 ? undefined : costs.reduce((sum, cost) => sum + cost) * (calls / costs.length);
}

/** @param {Ticket} ticket */
const isActive = ({ status }) => status === "WAITING" || status === "IN_SERVICE";

/** @param {Message[]} messages */
const hasAgent = (messages) => messages.some(({ from }) => from === "agent");

/** @param {TicketRecord} record @returns {Ticket} */
const vanished = ({ id, last }) => ({
  id,
  type: last?.type ?? "",
  priority: last?.priority ?? 0,
  subject: "",
  status: "CANCELLED",
  agent: "",
  place: "people",
  createdAt: 0,
  changedAt: Date.now(),
  version: 0,
});
