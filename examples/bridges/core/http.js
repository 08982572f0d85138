/** An answer whose status is not 2xx. */
export class HttpError extends Error {
  /** @param {string} call @param {number} status @param {string} body */
  constructor(call, status, body) {
    super(`${call} gave ${status} ${body.replace(/\s+/g, " ").slice(0, 300)}`.trim());
    this.status = status;
  }
}

/**
 * Sends and receives JSON. It follows no redirect, which could carry a token elsewhere.
 * @param {string} method
 * @param {string} url
 * @param {{headers?: Record<string, string>, body?: unknown, seconds?: number, discreet?: boolean}} options
 *   With `discreet` an error leaves out the answer, which might quote what was sent.
 * @returns {Promise<{body: any, headers: Headers, sentAt: number}>} `sentAt` is by the server's clock, if it tells.
 */
export async function request(method, url, { headers, body, seconds = 30, discreet }) {
  const { origin, pathname } = new URL(url);
  const call = `${method} ${origin}${pathname}`;
  const began = Date.now();
  try {
    const response = await fetch(url, {
      method,
      headers: { accept: "application/json", ...(body ? { "content-type": "application/json" } : {}), ...headers },
      body: JSON.stringify(body),
      redirect: "manual",
      signal: AbortSignal.timeout(Math.ceil(seconds * 1000)),
    });
    const ahead = Date.parse(response.headers.get("date") ?? "") - Date.now() || 0;
    const text = await response.text();
    if (!response.ok) throw new HttpError(call, response.status, discreet ? "" : text);
    return { body: text ? parseJson(text) : undefined, headers: response.headers, sentAt: began + ahead };
  } catch (error) {
    if (error instanceof HttpError) throw error;
    throw new Error(`${call} failed: ${reason(error instanceof Error ? (error.cause ?? error) : error)}`);
  }
}

/** Node's own error quotes the text, which may be a customer's. @param {string} text */
export function parseJson(text) {
  try {
    return JSON.parse(text);
  } catch {
    throw new SyntaxError("the body is not JSON");
  }
}

/**
 * For `catch`: turns the given statuses into no result.
 * @param {number[]} statuses
 * @returns {(error: unknown) => undefined}
 */
export const ignoring =
  (...statuses) =>
  (error) => {
    if (!(error instanceof HttpError && statuses.includes(error.status))) throw error;
  };

/**
 * For a page of a list. Otherwise one bad page in hundreds would start a catch-up all over again.
 * @template T
 * @param {() => Promise<T>} read
 */
export const withThreeTries = (read) => read().catch(read).catch(read);

/** @param {string} token @returns {Record<string, string>} */
export const bearer = (token) => (token ? { authorization: `Bearer ${token}` } : {});

/** @param {unknown} error @returns {string} */
export const reason = (error) =>
  error instanceof AggregateError ? reason(error.errors[0]) : error instanceof Error ? error.message : String(error);
