import { createHmac, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { parseJson, reason } from "../core/http.js";
import { warn } from "../core/log.js";
import * as settings from "../core/settings.js";

const MOST_BYTES = 5 << 20;
const WINDOW_SECONDS = 300;

/**
 * Takes the agent bot's webhooks. Only the id of the conversation is used, so their order does not matter.
 * They may come on any path, but must be signed with the bot's secret and dated within five minutes of now.
 * @param {(id: string) => void} hint
 */
export async function listen(hint) {
  const secret = settings.text("CHATWOOT_WEBHOOK_SECRET");
  const inboxes = settings.list("CHATWOOT_INBOXES");

  /** @param {import("node:http").IncomingMessage} request */
  async function take(request) {
    if (request.method !== "POST") return 405;
    const pieces = [];
    let bytes = 0;
    for await (const piece of request) if ((bytes += piece.length) <= MOST_BYTES) pieces.push(piece);
    if (bytes > MOST_BYTES) return 413;
    const body = Buffer.concat(pieces);
    if (!isSigned(request.headers, body, secret)) {
      warn("a webhook had a wrong signature or time; check CHATWOOT_WEBHOOK_SECRET and the clock");
      return 401;
    }
    const event = parseJson(body.toString());
    const conversation = event.event?.startsWith("conversation_") ? event : event.conversation;
    if (Number.isInteger(conversation?.id) && inboxes.includes(String(conversation.inbox_id)))
      hint(String(conversation.id));
    return 204;
  }

  const server = createServer({ requestTimeout: 10_000 }, async (request, response) => {
    const status = await take(request).catch((error) => {
      warn(`a webhook could not be taken: ${reason(error)}`);
      return error instanceof SyntaxError ? 400 : 500;
    });
    response.writeHead(status).end();
  });
  server.listen(settings.number("BRIDGE_PORT", undefined, 65_535), settings.text("BRIDGE_HOST", "127.0.0.1"));
  await once(server, "listening");
}

/** @param {import("node:http").IncomingHttpHeaders} headers @param {Buffer} body @param {string} secret */
function isSigned(headers, body, secret) {
  const timestamp = String(headers["x-chatwoot-timestamp"]);
  const digest = createHmac("sha256", secret).update(`${timestamp}.`).update(body).digest("hex");
  const expected = Buffer.from(`sha256=${digest}`);
  const given = Buffer.from(String(headers["x-chatwoot-signature"]));
  const recent = Math.abs(Date.now() / 1000 - Number(timestamp)) <= WINDOW_SECONDS;
  return recent && given.length === expected.length && timingSafeEqual(given, expected);
}
