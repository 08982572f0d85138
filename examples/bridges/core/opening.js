/** @import { Message, Ticket } from "./system.js" */

/** Tandem reads no more text than this, and refuses a longer attribute. */
const MOST_TEXT = 3000;
const MOST_ATTRIBUTE = 200;
const UNSEEN = /<!--[\s\S]*?(?:-->|$)|<(head|style|script)\b[\s\S]*?(?:<\/\1\s*>|$)/gi;
const INLINE_TAG = /<\/?(?:a|b|i|u|em|strong|span|font)(?:\s[^<>]*)?>/gi;
const TAG = /<[a-z/!?][^<>]*>/gi;
/** @type {Record<string, string>} */
const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'", "&nbsp;": " " };

/**
 * What Decide is told of a new ticket: its subject and the customer's messages so far, and its attributes.
 * None of it may be logged or put in a record.
 * @param {Ticket} ticket @param {Message[]} messages
 */
export async function opening({ subject, priority, attributes }, messages) {
  let words = subject;
  for (const { from, content } of messages) {
    if (from !== "customer" || words.length >= MOST_TEXT) continue;
    const { text, format } = await content();
    words = `${words} ${format === "html" ? plain(text) : text}`.replace(/\s+/g, " ").trim();
  }
  const known = Object.entries({ ...attributes, priority }).filter(
    ([, value]) => value !== undefined && value !== null,
  );
  return {
    text: cut(words, MOST_TEXT),
    attributes: Object.fromEntries(known.map(([name, value]) => [name, cut(String(value), MOST_ATTRIBUTE)])),
  };
}

/** The words that a reader would see, near enough to learn from. @param {string} html */
function plain(html) {
  const text = html.replace(UNSEEN, " ").replace(INLINE_TAG, "").replace(TAG, " ");
  return text.replace(/&(?:#(\d+|x[\da-f]+)|[a-z]+);/gi, (entity, number) => {
    const point = Number(`0${number}`);
    return point <= 0x10ffff ? String.fromCodePoint(point) : (ENTITIES[entity] ?? entity);
  });
}

/** Tandem refuses half a surrogate pair, which a cut can leave. @param {string} text @param {number} length */
const cut = (text, length) => text.slice(0, length).replace(/\p{Surrogate}/gu, "");
