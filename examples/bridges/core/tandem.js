import { bearer, HttpError, reason, request } from "./http.js";
import { warn } from "./log.js";

/** @import { Status } from "./system.js" */

const DEADLINE_SECONDS = 5;
const REST_MILLISECONDS = 1000;

/** One desk, over JSON and HTTP. */
export class Tandem {
  #settings;
  /** @type {{error: unknown, until: number} | undefined} */
  #away;

  /** @param {{url: string, token: string, desk: string}} settings */
  constructor(settings) {
    this.#settings = settings;
  }

  /** Fails if Tandem refuses the token or has no such desk, but not if it is only away. */
  async check() {
    await this.#call("PolicyService/Snapshot", {}).catch((error) => {
      if (error instanceof HttpError && error.status < 429) throw error;
      warn(`tickets go to people until Tandem is back: ${reason(error)}`);
    });
  }

  /**
   * @param {{id: string, type: string, priority: number, text?: string, attributes?: object}} task
   * @returns {Promise<{bot: string, effort: number} | undefined>} Nothing if the task is for people.
   */
  async decide(task) {
    const { routing } = await this.#call("PolicyService/Decide", { task });
    return routing.route === "ROUTE_BOT" ? { bot: routing.bot, effort: routing.effort } : undefined;
  }

  /** Whether a failed task may go to another bot. In doubt it may, since asking does no harm. */
  allowsNext() {
    return this.#call("PolicyService/Snapshot", {}).then(
      ({ desk }) => desk.maxBotAttempts > 1,
      () => true,
    );
  }

  /**
   * Reports that a bot has failed or erred.
   * @param {object} botOutcome
   * @returns {Promise<{next?: {bot: string, effort: number}, repeat: boolean}>} `next` is the bot to run now.
   */
  async fail(botOutcome) {
    const { results, nextAttempts } = await this.#call("PolicyService/Observe", { events: [{ botOutcome }] });
    const routing = nextAttempts?.[0]?.routing;
    const next = routing && { bot: routing.bot, effort: routing.effort };
    return { next, repeat: results[0] === "EVENT_RESULT_DUPLICATE" };
  }

  /**
   * Takes back the attempt, if there is one, that Tandem ordered on hearing of this failure.
   * @param {{taskId: string, bot?: string}} failure
   */
  async declineNext({ taskId, bot }) {
    /** @type {{bot: string}[]} */
    const ordered = (await this.#decision(taskId))?.nextAttempts ?? [];
    const next = ordered[ordered.findIndex((routing) => routing.bot === bot) + 1];
    if (next) await this.observe([{ botOutcome: { taskId, bot: next.bot, notRun: true } }]);
  }

  /** @param {Record<string, any>[]} events */
  async observe(events) {
    try {
      await this.#call("PolicyService/Observe", { events });
    } catch (error) {
      if (!(error instanceof HttpError && error.status === 400)) throw error;
      // A desk with closed types may refuse a ticket's type, but must still hear where the ticket is.
      const untyped = structuredClone(events);
      for (const { taskUpdated } of untyped) delete taskUpdated?.task.type;
      await this.#call("PolicyService/Observe", { events: untyped });
      warn(`an update went without its type: ${error.message}`);
    }
  }

  /** @param {string} taskId */
  async knows(taskId) {
    return !!(await this.#decision(taskId));
  }

  /** @returns {Promise<Map<string, Status>>} Where Tandem believes each open task to be. */
  async openTasks() {
    const open = new Map();
    let pageToken = "";
    do {
      const page = await this.#call("AdminService/ListDecisions", { pageSize: 1000, pageToken });
      for (const { task, stage } of page.decisions ?? []) {
        if (!/CLOSED|CANCELLED/.test(stage)) open.set(task.id, stage.replace("TASK_STAGE_", ""));
      }
      pageToken = page.nextPageToken;
    } while (pageToken);
    return open;
  }

  /** @param {string} taskId */
  async #decision(taskId) {
    return (await this.#call("AdminService/ListDecisions", { taskId })).decisions?.[0];
  }

  /**
   * Every call is safe to repeat, so it is tried twice. While Tandem is away, one call at a time looks for it
   * and the others fail at once, so that a line of tickets does not wait out a deadline each.
   * @param {string} method
   * @param {object} fields
   */
  async #call(method, fields) {
    if (this.#away) {
      if (performance.now() < this.#away.until) throw this.#away.error;
      this.#away.until = Infinity;
    }
    const { url, token, desk } = this.#settings;
    const send = () =>
      request("POST", `${url}/tandem.v1.${method}`, {
        headers: { ...bearer(token), "tandem-desk": encodeURIComponent(desk) },
        body: { desk, ...fields },
        seconds: DEADLINE_SECONDS,
      });
    try {
      const { body } = await send().catch((error) => (isAway(error) ? send() : Promise.reject(error)));
      this.#away = undefined;
      return body;
    } catch (error) {
      this.#away = isAway(error) ? { error, until: performance.now() + REST_MILLISECONDS } : undefined;
      throw error;
    }
  }
}

/**
 * A full desk is not away: it refuses new tasks, and needs the other calls in order to drain.
 * @param {unknown} error
 */
const isAway = (error) => !(error instanceof HttpError && error.status < 500);
