// biome-ignore lint/suspicious/noRedundantUseStrict: The page runs this as a classic script.
"use strict";

const PERIOD_MS = 2000;
const TIMEOUT_MS = 10000;
const stale = /** @type {HTMLElement} */ (document.getElementById("stale"));
const updated = /** @type {HTMLElement} */ (document.getElementById("updated"));

/** Brings the page up to date, or else gives the status with which the server answered instead. */
async function refresh() {
  // Not location.href: fetch refuses an address that has a login in it.
  const address = location.origin + location.pathname + location.search;
  // With this header a refusal does not ask for a login, behind whose dialog the fetch would time out.
  const headers = { "X-Requested-With": "fetch" };
  const response = await fetch(address, { headers, signal: AbortSignal.timeout(TIMEOUT_MS) });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const part of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(part.id);
    if (!fresh) return response.status;
    const tables = part.querySelectorAll("details");
    for (const [i, table] of fresh.querySelectorAll("details").entries()) table.open = tables[i]?.open ?? false;
    if (!fresh.isEqualNode(part)) replace(part, fresh);
  }
  return null;
}

/**
 * Swaps a part for its new version, keeping the reader's place in it.
 * @param {Element} part
 * @param {Element} fresh
 */
function replace(part, fresh) {
  const offsets = [...part.querySelectorAll(".scroll")].map((table) => table.scrollLeft);
  const focused = [...part.querySelectorAll("a, summary")].indexOf(document.activeElement ?? document.body);
  part.replaceWith(fresh);
  for (const [i, table] of fresh.querySelectorAll(".scroll").entries()) table.scrollLeft = offsets[i] ?? 0;
  const control = fresh.querySelectorAll("a, summary")[focused];
  if (control instanceof HTMLElement) control.focus({ preventScroll: true });
}

/**
 * Says why the page is out of date, or with no reason, that it is not.
 * @param {string} reason
 * @param {"WARNING" | "BAD"} tone
 */
function report(reason = "", tone = "BAD") {
  if (!reason) updated.textContent = `Updated ${new Date().toLocaleString()}`;
  if (stale.textContent !== reason) stale.textContent = reason;
  stale.className = `pill ${tone}`;
  stale.hidden = !reason;
}

async function tick() {
  if (document.hidden) {
    report("Paused while the tab was hidden", "WARNING");
  } else if (getSelection()?.isCollapsed === false) {
    // Somebody is about to copy a task's id.
    report("Paused while text is selected", "WARNING");
  } else {
    try {
      const status = await refresh();
      if (status === 401 || status === 403) {
        // Asking again would only fill the server's log with refusals.
        return report("Your token is no longer accepted. Reload to sign in.");
      }
      report(status ? `The server answered with error ${status}` : "");
    } catch {
      report("Connection lost");
    }
  }
  setTimeout(tick, PERIOD_MS);
}

report();
setTimeout(tick, PERIOD_MS);
