import { bearer, request } from "./http.js";

/**
 * @typedef {object} Answer
 * @property {"resolved" | "continue" | "handover"} outcome
 * @property {string} reply What to tell the customer. It may be empty in a hand-over.
 * @property {number} [cost] What this call cost.
 */

/**
 * Calls the bot once, and fails unless it gives a well-formed answer.
 * @param {{url: string, token: string, seconds: number}} bot
 * @param {object} question
 * @returns {Promise<Answer>}
 */
export async function askBot({ url, token, seconds }, question) {
  const { body } = await request("POST", url, { headers: bearer(token), body: question, seconds, discreet: true });
  const outcome = body?.outcome;
  const reply = body?.reply ?? "";
  const cost = body?.cost ?? undefined;
  if (!["resolved", "continue", "handover"].includes(outcome)) {
    throw new Error("the bot's outcome must be resolved, continue or handover");
  }
  if (typeof reply !== "string" || (outcome !== "handover" && !reply.trim())) {
    throw new Error("the bot's reply must be text, and only a hand-over may have none");
  }
  if (cost !== undefined && !(typeof cost === "number" && cost >= 0 && cost <= 1e9)) {
    throw new Error("the bot's cost must be a number from 0 to 1e9");
  }
  return { outcome, reply: reply.trim(), cost };
}
