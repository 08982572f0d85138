import { ignoring, request, withThreeTries } from "../core/http.js";
import * as settings from "../core/settings.js";

/** @import { Message, Ticket, TicketSystem } from "../core/system.js" */
/** @typedef {Ticket & {customers: string[]}} RtTicket */

const PAGE = 100;
/** Most polls need only the first few. */
const RECENT_PAGE = 20;
/** More than any clock change. */
const SLACK_SECONDS = 7200;
const FIELDS = "Queue,Status,Owner,Priority,Created,LastUpdated";
/** RT does not know who is at work, so an owner counts for this long after changing a ticket. */
const AT_WORK_SECONDS = 1800;

/**
 * Request Tracker 5, through REST 2.0. The bot is an RT user, and has the tickets that this user owns.
 *
 * An active ticket is waiting if Nobody owns it, and in service if a person does. The bot gives a ticket to Nobody
 * when it is done, and resolves with the first status in RT_RESOLVED. A ticket that is merged into another or
 * leaves the queues is cancelled. Priorities are RT's own, and RT and the bot's user may be in any time zone.
 *
 * Requestors and Ccs are the customer, and anyone else is an agent. So a ticket that was entered on the customer's
 * behalf, by an agent or by a form's own account, goes to people.
 *
 * A change of owner or status is conditional on the last read, though RT checks the condition and writes in two
 * steps. A reply is not conditional, so it can follow a person's change by a moment.
 * @implements {TicketSystem}
 */
export class RequestTracker {
  prefix = "rt-";
  #url = settings.baseUrl("RT_URL");
  #token = settings.text("RT_TOKEN");
  #onHold = statuses("RT_ON_HOLD", "stalled");
  #resolved = statuses("RT_RESOLVED", "resolved");
  #cancelled = statuses("RT_CANCELLED", "rejected,deleted");
  #user = "";
  /** Names by id. @type {Map<string, string>} */
  #queues = new Map();

  async connect() {
    const userId = this.#token.match(/^1-(\d+)-/)?.[1];
    if (!userId) throw new Error("RT_TOKEN must be an RT auth token, which begins like 1-27-");
    this.#user = (await this.#call("GET", `user/${userId}`)).body.Name;
    for (const name of settings.list("RT_QUEUES")) {
      const queue = await this.#call("GET", `queue/${encodeURIComponent(name)}`).catch(ignoring(403, 404));
      if (!queue) throw new Error(`RT's user ${this.#user} sees no queue named '${name}'`);
      this.#queues.set(String(queue.body.id), queue.body.Name);
    }
    return this;
  }

  async open() {
    const queues = [...this.#queues.keys()].map((id) => `Queue = ${id}`).join(" OR ");
    const found = await this.#list("tickets", `Status = '__Active__' AND (${queues})`, FIELDS);
    return found.map((fields) => this.#ticket(fields, 0));
  }

  /** In any queue, so as to see tickets leave. @param {number} seconds */
  async changed(seconds) {
    const found = await this.#recent("tickets", "id > 0", FIELDS, "LastUpdated", seconds);
    return found.map((fields) => this.#ticket(fields, 0));
  }

  /** @param {string} id */
  async read(id) {
    const found = await this.#call("GET", `ticket/${encodeURIComponent(id)}`).catch(ignoring(403, 404));
    // The id of a merged ticket gives the one that it went into.
    if (!found || String(found.body.id) !== id) return undefined;
    // The ETag holds the id of the last transaction.
    const version = Number(found.headers.get("etag")?.match(/\d+/)?.[0]);
    if (!version) throw new Error("RT's answer has no ETag");
    return this.#ticket(found.body, version);
  }

  /** @param {RtTicket} ticket @returns {Promise<Message[]>} */
  async messages({ id, customers }) {
    const query = JSON.stringify(["Create", "Correspond"].map((value) => ({ field: "Type", value })));
    const history = await this.#list(`ticket/${id}/history`, query, "Creator,ObjectId");
    return history.map(({ id: transaction, Creator, ObjectId }) => {
      const author = Creator.id === this.#user ? "bot" : customers.includes(Creator.id) ? "customer" : "agent";
      // Whoever merges another ticket into this one has taken it in hand.
      const from = String(ObjectId) === id ? author : "agent";
      return { id: Number(transaction), from, content: () => this.#content(transaction) };
    });
  }

  async atWork() {
    const tickets = (await this.changed(AT_WORK_SECONDS)).filter(({ type }) => type);
    const owners = new Set(tickets.map(({ agent }) => agent));
    const kinds = "Type = 'Correspond' OR Type = 'Status' OR Type = 'Set'";
    const query = `ObjectType = 'RT::Ticket' AND (${kinds})`;
    const changes = await this.#recent("transactions", query, "Creator,Created", "Created", AT_WORK_SECONDS);
    const authors = new Set(changes.map(({ Creator }) => Creator.id));
    return [...authors].filter((id) => owners.has(id)).map((id) => ({ id }));
  }

  /** @param {Ticket} ticket */
  claim(ticket) {
    return this.#update(ticket, { Owner: this.#user });
  }

  /** @param {Ticket} ticket @param {string} text */
  async reply({ id }, text) {
    await this.#call("POST", `ticket/${id}/correspond`, { Content: text, ContentType: "text/plain" });
  }

  /** With no owner, the ticket is in people's queue as soon as it reopens. @param {Ticket} ticket */
  async resolve(ticket) {
    await this.#update(ticket, { Status: this.#resolved[0], Owner: "Nobody" });
  }

  /** @param {Ticket} ticket */
  async handOver(ticket) {
    await this.#update(ticket, { Owner: "Nobody" });
  }

  /** Does nothing if the ticket has changed since it was read. @param {Ticket} ticket @param {object} fields */
  async #update({ id, version }, fields) {
    return !!(await this.#call("PUT", `ticket/${id}`, fields, { "if-match": `"${version}"` }).catch(ignoring(412)));
  }

  /** @param {any} fields @param {number} version @returns {RtTicket} */
  #ticket({ id, Queue, Status, Owner, Priority, Subject, Created, LastUpdated, Requestor = [], Cc = [] }, version) {
    const type = this.#queues.get(String(Queue.id));
    const agent = [this.#user, "Nobody"].includes(Owner.id) ? "" : Owner.id;
    const name = Status.toLowerCase();
    /** @type {Ticket["status"]} */
    let status = agent ? "IN_SERVICE" : "WAITING";
    if (!type || this.#cancelled.includes(name)) status = "CANCELLED";
    else if (this.#resolved.includes(name)) status = "RESOLVED";
    else if (this.#onHold.includes(name)) status = "ON_HOLD";
    return {
      id: String(id),
      type: type ?? "",
      priority: Number(Priority),
      subject: Subject ?? "",
      attributes: { cc: Cc.length > 0 },
      status,
      agent,
      place: Owner.id === this.#user ? "bot" : status === "WAITING" ? "free" : "people",
      createdAt: Date.parse(Created),
      changedAt: Date.parse(LastUpdated),
      version,
      customers: [...Requestor, ...Cc].map((user) => user.id),
    };
  }

  /** The body of a message, as plain text if it has any. @param {string} transaction */
  async #content(transaction) {
    const query = JSON.stringify(["text/plain", "text/html"].map((value) => ({ field: "ContentType", value })));
    const parts = await this.#list(`transaction/${transaction}/attachments`, query, "ContentType,Content,Filename");
    const bodies = parts.filter(({ Filename }) => !Filename);
    const body = bodies.find(({ ContentType }) => ContentType === "text/plain") ?? bodies[0];
    return /** @type {const} */ ({
      text: body?.Content ?? "",
      format: body?.ContentType === "text/html" ? "html" : "text",
    });
  }

  /**
   * The items whose field `time` is within the last `seconds`. RT reads a query's times in the user's zone, and
   * is an hour out around a clock change, so the query is only a loose bound. The times in its answers are in
   * UTC, and they decide. The bound has a minus sign because RT takes "1800 seconds ago" for 18:00.
   * @param {string} path @param {string} query @param {string} fields @param {string} time @param {number} seconds
   */
  async #recent(path, query, fields, time, seconds) {
    const bounded = `${query} AND ${time} > '-${seconds + SLACK_SECONDS} seconds'`;
    const newestFirst = `orderby=${time}&order=DESC&orderby=id&order=DESC`;
    const found = [];
    let since;
    for await (const { items, sentAt } of this.#pages(path, bounded, fields, newestFirst, RECENT_PAGE)) {
      since ??= sentAt - seconds * 1000;
      for (const item of items) {
        if (Date.parse(item[time]) < since) return found;
        found.push(item);
      }
    }
    return found;
  }

  /** @param {string} path @param {string} query @param {string} fields */
  async #list(path, query, fields) {
    const found = [];
    for await (const { items } of this.#pages(path, query, fields, "orderby=id", PAGE)) found.push(...items);
    return found;
  }

  /**
   * @param {string} path @param {string} query @param {string} fields @param {string} order @param {number} size
   * @returns {AsyncGenerator<{items: any[], sentAt: number}>}
   */
  async *#pages(path, query, fields, order, size) {
    for (let page = 1; ; page++) {
      const search = new URLSearchParams({ query, fields, per_page: `${size}`, page: `${page}` });
      const { body, sentAt } = await withThreeTries(() => this.#call("GET", `${path}?${search}&${order}`));
      yield { items: body.items, sentAt };
      if (body.pages === null ? body.items.length < size : page >= body.pages) return;
    }
  }

  /** @param {string} method @param {string} path @param {object} [body] @param {Record<string, string>} [headers] */
  #call(method, path, body, headers) {
    const authorization = `token ${this.#token}`;
    return request(method, `${this.#url}/REST/2.0/${path}`, { body, headers: { authorization, ...headers } });
  }
}

/** @param {string} name @param {string} otherwise */
const statuses = (name, otherwise) => settings.list(name, otherwise).map((status) => status.toLowerCase());
