import { HttpError, ignoring, reason, request, withThreeTries } from "../core/http.js";
import { warn } from "../core/log.js";
import * as settings from "../core/settings.js";

/** @import { Message, Ticket, TicketSystem } from "../core/system.js" */
/** @typedef {Ticket & {botAssigned: boolean}} Conversation */

/** @type {Record<string, number>} */
const PRIORITIES = { low: -1, medium: 1, high: 2, urgent: 3 };
/** @type {Record<string, Ticket["status"]>} */
const INACTIVE = { snoozed: "ON_HOLD", resolved: "RESOLVED" };
const INCOMING = 0;
const OUTGOING = 1;
/** The list of changes is not paged, and Chatwoot cuts off a slow request, so it is asked for no more than this. */
const FEED_SECONDS = 300;
/** A person who opens a conversation may be about to take it, and unassigning the bot would then undo that. */
const SETTLE_MILLISECONDS = 3000;

/**
 * Chatwoot, as the agent bot of some inboxes. The bot has the pending conversations. It writes with the
 * agent bot's token, and reads with a user's, since a bot may not list anything.
 *
 * An open conversation is waiting, or in service if a person is assigned, and a snoozed one is on hold. One that
 * the user may not see is left where it is, with a warning, and is cancelled in Tandem. An inbox's members are on
 * duty while they are online or busy. Another bot on the inbox, such as Captain, would answer before Tandem is
 * asked.
 *
 * After 4.13, Chatwoot assigns each new conversation to the bot. One that opens without a hand-over, as when a
 * snooze ends or a webhook fails, would stay out of the Unassigned list. So the bot is unassigned from it once it
 * has been quiet for three seconds.
 *
 * Chatwoot accepts a reply first and sends it later, so a reply can fail after the bot has resolved the
 * conversation. The bridge then opens it for people, unless one of them has written since, and Tandem takes back
 * the success. A failed question goes to people too. A webhook tells of the failure, and in case that is lost the
 * sweep looks at each last reply again until it is a day old.
 *
 * Chatwoot has no conditional write. The core reads just before each write, and checks afterwards that resolving
 * buried no new message.
 * @implements {TicketSystem}
 */
export class Chatwoot {
  prefix = "chatwoot-";
  #url = `${settings.baseUrl("CHATWOOT_URL")}/api/v1/accounts/${encodeURIComponent(settings.text("CHATWOOT_ACCOUNT"))}`;
  #botToken = settings.text("CHATWOOT_BOT_TOKEN");
  #userToken = settings.text("CHATWOOT_USER_TOKEN");
  /** Names by id. @type {Map<number, string>} */
  #inboxes = new Map();

  async connect() {
    for (const { id, name } of await this.#findInboxes()) this.#inboxes.set(id, name);
    return this;
  }

  async open() {
    const tickets = [];
    for (const inbox of this.#inboxes.keys()) {
      for (const status of ["pending", "open", "snoozed"]) tickets.push(await this.#pages(inbox, status, Infinity));
    }
    return tickets.flat();
  }

  /** @param {number} seconds */
  async changed(seconds) {
    const began = Date.now();
    try {
      if (seconds <= FEED_SECONDS) {
        const { conversations, sentAt } = await this.#list(`status=all&updated_within=${seconds}`);
        return conversations.map((conversation) => this.#ticket(conversation, sentAt));
      }
    } catch (error) {
      warn(`changes will be read page by page: ${reason(error)}`);
    }
    const tickets = [];
    for (const inbox of this.#inboxes.keys()) {
      tickets.push(await this.#pages(inbox, "all", seconds + (Date.now() - began) / 1000));
    }
    return tickets.flat();
  }

  /** @param {string} id */
  async read(id) {
    try {
      const found = await this.#get(`conversations/${encodeURIComponent(id)}`).catch(ignoring(404));
      return found && this.#ticket(found.body, found.sentAt);
    } catch (error) {
      if (!(error instanceof HttpError && error.status === 401)) throw error;
      // A withdrawn token or inbox gives 401 too, and must not cancel every conversation.
      await this.#findInboxes();
      warn(`${this.prefix}${id} is not followed, since the user of CHATWOOT_USER_TOKEN may not see it`);
      return undefined;
    }
  }

  /** Those among the last twenty entries. @param {Ticket} ticket @returns {Promise<Message[]>} */
  async messages({ id }) {
    /** @type {{payload: any[]}} */
    const { payload } = (await this.#get(`conversations/${id}/messages`)).body;
    return payload.flatMap((message) => {
      const from = author(message);
      const content = async () => /** @type {const} */ ({ text: message.content ?? "", format: "text" });
      return from ? [{ id: message.id, from, content }] : [];
    });
  }

  async atWork() {
    /** @type {Map<string, string[]>} */
    const skills = new Map();
    for (const [inbox, name] of this.#inboxes) {
      for (const { id, availability_status } of (await this.#get(`inbox_members/${inbox}`)).body.payload) {
        if (["online", "busy"].includes(availability_status))
          skills.set(`${id}`, [...(skills.get(`${id}`) ?? []), name]);
      }
    }
    return [...skills].map(([id, skills]) => ({ id, skills }));
  }

  /** @param {Ticket} ticket @param {string} text */
  async reply({ id }, text) {
    const content = literal(text);
    await this.#post(`conversations/${id}/messages`, { content, message_type: "outgoing", private: false });
  }

  /** @param {Ticket} ticket */
  resolve({ id }) {
    return this.#setStatus(id, "resolved");
  }

  /** The bot goes first, since Chatwoot may assign someone as it opens. @param {Conversation} ticket */
  async reopen({ id, botAssigned }) {
    if (botAssigned) await this.#unassign(id);
    await this.#setStatus(id, "open");
  }

  /** Only opening a pending conversation also unassigns the bot. @param {Ticket} ticket */
  handOver({ id, stranded }) {
    return stranded ? this.#unassign(id) : this.#setStatus(id, "open");
  }

  /** @param {string} id @param {string} status */
  #setStatus(id, status) {
    return this.#post(`conversations/${id}/toggle_status`, { status });
  }

  /** @param {string} id */
  #unassign(id) {
    return this.#post(`conversations/${id}/assignments`, { assignee_id: null });
  }

  /** @param {any} conversation @param {number} now By Chatwoot's clock. @returns {Conversation} */
  #ticket({ id, inbox_id, status, priority, meta, messages, additional_attributes, created_at, updated_at }, now) {
    const type = this.#inboxes.get(inbox_id);
    // The ids of users and of bots overlap.
    const agent = meta.assignee && (meta.assignee_type ?? "User") === "User" ? String(meta.assignee.id) : "";
    const botAssigned = !!type && meta.assignee_type === "AgentBot";
    return {
      id: String(id),
      type: type ?? "",
      priority: PRIORITIES[priority] ?? 0,
      subject: additional_attributes?.mail_subject ?? "",
      attributes: { channel: meta.channel, language: additional_attributes?.browser_language },
      status: type ? (INACTIVE[status] ?? (agent ? "IN_SERVICE" : "WAITING")) : "CANCELLED",
      agent,
      place: type && status === "pending" ? "bot" : "people",
      botAssigned,
      stranded: botAssigned && status === "open" && now - updated_at * 1000 > SETTLE_MILLISECONDS,
      createdAt: created_at * 1000,
      changedAt: Math.round(updated_at * 1000),
      version: messages.at(-1)?.id ?? 0,
    };
  }

  /** Fails unless the user sees every bridged inbox. */
  async #findInboxes() {
    /** @type {{payload: {id: number, name: string}[]}} */
    const { payload } = (await this.#get("inboxes")).body;
    return settings.list("CHATWOOT_INBOXES").map((id) => {
      const inbox = payload.find((inbox) => String(inbox.id) === id);
      if (!inbox) throw new Error(`the user of CHATWOOT_USER_TOKEN sees no inbox with the id '${id}'`);
      return inbox;
    });
  }

  /**
   * The conversations with a message in the last `seconds`. A change of status, assignee or priority leaves one.
   * @param {number} inbox @param {string} status @param {number} seconds
   */
  async #pages(inbox, status, seconds) {
    const tickets = [];
    let since;
    for (let page = 1; ; page++) {
      const query = `inbox_id=${inbox}&status=${status}&sort_by=last_activity_at_desc&page=${page}`;
      const { conversations, sentAt } = await withThreeTries(() => this.#list(query));
      since ??= sentAt / 1000 - seconds;
      for (const conversation of conversations) {
        if (conversation.last_activity_at < since) return tickets;
        tickets.push(this.#ticket(conversation, sentAt));
      }
      if (conversations.length === 0) return tickets;
    }
  }

  /** @param {string} query @returns {Promise<{conversations: any[], sentAt: number}>} */
  async #list(query) {
    const { body, sentAt } = await this.#get(`conversations?assignee_type=all&${query}`);
    return { conversations: body.data.payload, sentAt };
  }

  /** @param {string} path */
  #get(path) {
    return request("GET", `${this.#url}/${path}`, { headers: signedIn(this.#userToken) });
  }

  /** @param {string} path @param {object} body */
  async #post(path, body) {
    await request("POST", `${this.#url}/${path}`, { headers: signedIn(this.#botToken), body });
  }
}

/** Chatwoot's manual spells this header with underscores, but nginx drops such headers. @param {string} token */
const signedIn = (token) => ({ "api-access-token": token });

/**
 * Chatwoot renders a reply as a Liquid template, so text that looks like one is sent as a string for Liquid to
 * print. A `raw` block would not do: Chatwoot puts its own around backticks, and they do not nest.
 * @param {string} text
 */
function literal(text) {
  if (!/\{[{%]/.test(text)) return text;
  return `{{ "${text.replace(/[%+"{}`\n]/g, encodeURIComponent)}" | url_decode }}`;
}

/**
 * Gives nothing for notes, activity, greetings, automations' messages, and replies that failed to send.
 * @param {any} message
 * @returns {Message["from"] | undefined}
 */
function author({ message_type, private: isNote, status, sender, content_attributes }) {
  if (message_type === INCOMING && !isNote) return "customer";
  if (message_type !== OUTGOING || isNote) return undefined;
  if (sender?.type === "agent_bot") return status === "failed" ? undefined : "bot";
  // An echo is a person's reply from the channel's own app.
  return sender || content_attributes?.external_echo ? "agent" : undefined;
}
