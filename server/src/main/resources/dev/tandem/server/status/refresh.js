// biome-ignore lint/suspicious/noRedundantUseStrict: The page runs this as a classic script.
"use strict";

const PERIOD_MS = 2000;
const TIMEOUT_MS = 10000;
const stale = /** @type {HTMLElement} */ (document.getElementById("stale"));
let updatedAt = new Date();

async function refresh() {
  // Not location.href: fetch refuses an address that has a login in it.
  const address = location.origin + location.pathname + location.search;
  const response = await fetch(address, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const part of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(part.id);
    if (!fresh) throw new Error(`the server answered ${response.status}`);
    const tables = part.querySelectorAll("details");
    for (const [i, table] of fresh.querySelectorAll("details").entries()) table.open = tables[i]?.open ?? false;
    if (!fresh.isEqualNode(part)) replace(part, fresh);
  }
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

async function tick() {
  // Nobody is looking, or somebody is about to copy a task's id.
  if (!document.hidden && getSelection()?.isCollapsed !== false) {
    try {
      await refresh();
      updatedAt = new Date();
      stale.hidden = true;
    } catch {
      stale.textContent = `Connection lost; last updated ${updatedAt.toLocaleTimeString()}`;
      stale.hidden = false;
    }
    document.body.classList.toggle("stale", !stale.hidden);
  }
  setTimeout(tick, PERIOD_MS);
}

setTimeout(tick, PERIOD_MS);
