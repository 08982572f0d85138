import { execFileSync } from "node:child_process";
import { createHmac, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

export const SECRET = "the-agent-bots-secret";
export const TOKENS = { bot: "the-bots-token", user: "a-users-token" };
const INBOXES = [
  { id: 7, name: "Website" },
  { id: 8, name: "Complaints" },
  { id: 9, name: "Sales" },
];
const [INCOMING, OUTGOING, ACTIVITY, TEMPLATE] = [0, 1, 2, 3];
// The same id as a user's, as in Chatwoot.
const BOT = { id: 1, type: "agent_bot" };
const NOBODY = { assignee: undefined };
/** Stands for the 15 seconds after which a request is cut off. */
const MOST_LISTED = 100;

/** Renders a reply with the real Liquid. Chatwoot shields what is between backticks, and lets bad syntax be. */
function render(content) {
  if (!content.includes("{")) return content;
  const template = content.replace(/`[^`]*`/g, (code) => `{% raw %}${code}{% endraw %}`);
  const script = "print Liquid::Template.parse(STDIN.read).render('contact' => {'email' => 'pat@example.com'})";
  try {
    return execFileSync("ruby", ["-Eutf-8", "-rliquid", "-e", script], { input: template, stdio: "pipe" }).toString();
  } catch (error) {
    if (String(error.stderr).includes("Liquid::SyntaxError")) return content;
    throw error;
  }
}

/** Numbers from 0 to 1 that depend only on the seed. */
export function seeded(seed) {
  let draws = 0;
  return () => createHmac("sha256", `${seed}`).update(`${draws++}`).digest().readUInt32BE() / 2 ** 32;
}

export function signed(body, { secret = SECRET, time = Date.now() } = {}) {
  const timestamp = `${Math.floor(time / 1000)}`;
  return {
    "content-type": "application/json",
    "x-chatwoot-delivery": randomUUID(),
    "x-chatwoot-timestamp": timestamp,
    "x-chatwoot-signature": `sha256=${createHmac("sha256", secret).update(`${timestamp}.${body}`).digest("hex")}`,
  };
}

/**
 * A stand-in for account 3 of a Chatwoot behind nginx, whose inboxes have an agent bot. It follows the published
 * API and source as far as the bridge uses them. Each webhook is sent up to three times, or not at all, after
 * random delays.
 */
export async function standInChatwoot(webhookUrl, random) {
  const conversations = new Map();
  let lastConversation = 0;
  let lastMessage = 0;
  let clock = 0;
  function now() {
    clock = Math.max(clock + 0.00001, Date.now() / 1000);
    return clock;
  }

  const show = ({
    id,
    inbox_id,
    status,
    priority,
    assignee,
    messages,
    created_at,
    updated_at,
    active_at,
    ...more
  }) => ({
    ...{ id, account_id: 3, inbox_id, status, priority, created_at, updated_at, labels: [] },
    additional_attributes: more.additional_attributes ?? {},
    meta: {
      channel: "Channel::WebWidget",
      ...(assignee && { assignee: { id: assignee.id }, assignee_type: assignee === BOT ? "AgentBot" : "User" }),
    },
    messages: messages.slice(-1),
    last_activity_at: Math.floor(active_at),
  });

  async function deliver(body) {
    for (let tries = 0; tries < 3; tries++) {
      const options = { method: "POST", headers: signed(body), body, signal: AbortSignal.timeout(5000) };
      const response = await fetch(webhookUrl, options).catch(() => undefined);
      if (![429, 500].includes(response?.status)) return;
    }
  }

  function announce(event) {
    const body = JSON.stringify(event);
    for (let copies = chatwoot.copies(); copies > 0; copies--) setTimeout(deliver, random() * 150, body).unref();
  }

  function update(id, fields) {
    const conversation = Object.assign(conversations.get(id), fields, { updated_at: now() });
    announce({ event: "conversation_updated", ...show(conversation) });
    if (fields.status) announce({ event: "conversation_status_changed", ...show(conversation) });
    if (fields.status !== "pending") post(id, ACTIVITY, `Changed ${Object.keys(fields)}`);
  }

  function post(id, message_type, content, more) {
    const conversation = conversations.get(id);
    const message = { id: ++lastMessage, message_type, content, private: false, status: "sent", ...more };
    conversation.messages.push(message);
    Object.assign(conversation, { updated_at: now(), active_at: now() });
    if (message_type !== ACTIVITY) announce({ event: "message_created", ...message, conversation: show(conversation) });
    const woken = { resolved: "pending", snoozed: "open" }[conversation.status];
    if (message_type === INCOMING && woken && !conversation.muted) update(id, { status: woken });
    return message;
  }

  function list(query) {
    const status = query.get("status") ?? "open";
    const found = [...conversations.values()]
      .filter((it) => !it.hidden && (status === "all" || it.status === status))
      .filter((it) => !query.has("inbox_id") || it.inbox_id === +query.get("inbox_id"))
      .sort((a, b) => b.active_at - a.active_at);
    const page = +(query.get("page") ?? 1);
    return query.has("updated_within")
      ? found.filter((it) => it.updated_at > now() - parseInt(query.get("updated_within"), 10))
      : found.slice((page - 1) * 25, page * 25);
  }

  function answer(method, { pathname, searchParams }, token, body) {
    const [, resource, number, action = ""] =
      pathname.match(/^\/api\/v1\/accounts\/3\/(\w+)(?:\/(\d+))?(\/\w+)?$/) ?? [];
    // A user's reply would count as a person's, and a bot may not read.
    if (token !== (method === "GET" ? chatwoot.userToken : TOKENS.bot)) return 401;
    if (resource === "inboxes") return { payload: INBOXES };
    if (resource === "inbox_members")
      return { payload: chatwoot.members.filter(({ inboxes }) => inboxes.includes(+number)) };
    if (resource === "conversations" && !number) {
      const payload = list(searchParams).map(show);
      return payload.length > MOST_LISTED ? 500 : { data: { meta: {}, payload } };
    }

    const conversation = resource === "conversations" && conversations.get(+number);
    if (!conversation) return 404;
    if (conversation.hidden && method === "GET") return 401;
    const { id, status, assignee, messages, lastRead } = conversation;
    conversation.lastRead = method + action === "GET" ? status : undefined;
    if (method === "POST") chatwoot.writes.push({ id, lastRead, ...body });
    switch (method + action) {
      case "GET":
        return show(conversation);
      case "GET/messages":
        return { meta: {}, payload: messages.slice(-20) };
      case "POST/messages":
        return post(id, OUTGOING, render(body.content), { private: body.private, sender: BOT });
      case "POST/toggle_status": {
        const handOff = status === "pending" && body.status === "open" && assignee === BOT;
        update(id, { status: body.status ?? (status === "open" ? "resolved" : "open"), ...(handOff && NOBODY) });
        return { payload: { success: true, conversation_id: id, current_status: conversation.status } };
      }
      case "POST/assignments": {
        const person = body.assignee_id ? { assignee: { id: body.assignee_id } } : NOBODY;
        update(id, body.assignee_type === "AgentBot" ? { assignee: BOT } : person);
        return conversation.assignee ?? null;
      }
      default:
        return 404;
    }
  }

  const server = createServer(async (request, response) => {
    const body = request.method === "POST" ? await json(request).catch(() => undefined) : {};
    // Chatwoot would also take it with underscores, but nginx drops such a header.
    const token = request.headers["api-access-token"];
    const result = body ? answer(request.method, new URL(request.url, chatwoot.url), token, body) : 400;
    if (typeof result === "number") response.writeHead(result).end('{"error": "refused"}');
    else response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(result));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const chatwoot = {
    url: `http://127.0.0.1:${server.address().port}`,
    /** By id. The user may not see one that is `hidden`, and a customer cannot reopen one that is `muted`. */
    conversations,
    userToken: TOKENS.user,
    members: [],
    /** The bot's writes, each with the status that it had read just before, if it had. */
    writes: [],
    copies: () => Math.floor(random() * 4),
    begin(text, fields) {
      const id = ++lastConversation;
      const times = { created_at: Math.floor(now()), updated_at: now(), active_at: now() };
      // Chatwoot does this after 4.13. Give the field `assignee: undefined` for an earlier one.
      const assignee = fields?.status ? undefined : BOT;
      const usual = { inbox_id: 7, status: "pending", priority: null, assignee };
      conversations.set(id, { id, ...usual, messages: [], ...times, ...fields });
      if (text) {
        chatwoot.customerSays(id, text);
        post(id, TEMPLATE, "Give us a way to reach you.");
      }
      return id;
    },
    customerSays: (id, text) => post(id, INCOMING, text, { sender: { id: 50, type: "contact" } }),
    agentSays: (id, text, more) => post(id, OUTGOING, text, { sender: { id: 1, type: "user" }, ...more }),
    update,
    /** The job that sends the bot's last reply gives up. That does not count as a change of the conversation. */
    failReply(id) {
      const conversation = conversations.get(id);
      const reply = conversation.messages.findLast(({ sender }) => sender === BOT);
      if (!reply) return;
      reply.status = "failed";
      announce({ event: "message_updated", ...reply, conversation: show(conversation) });
    },
    isBots: (id) => conversations.get(id).assignee === BOT,
    botReplies: (id) =>
      conversations.get(id).messages.flatMap(({ sender, content }) => (sender === BOT ? [content] : [])),
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
  return chatwoot;
}
