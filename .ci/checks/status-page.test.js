import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { launchChromium } from "./support/browser.js";
import { call, makeSecrets, serve } from "./support/server.js";

const MARKUP = `<img src=x onerror="document.title='ran'">&</h1>`;

let browser;
before(async () => {
  browser = await launchChromium();
});
after(() => browser?.close());

/** Opens a server's page, noting what the browser complains of and what it fetches. */
async function open(t, server, options = {}) {
  t.after(server.stop);
  const page = await browser.newPage(options);
  t.after(() => page.close());
  const errors = [];
  const requests = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("request", (request) => requests.push(request));
  await page.goto(server.page);
  return { page, errors, requests };
}

const createDesk = (server, desk, ...options) => call(server, "AdminService/CreateDesk", { desk }, ...options);
const decide = (server, desk, id, type) => call(server, "PolicyService/Decide", { desk, task: { id, type } });

test("goes from empty to busy by itself, and fetches nothing but itself", async (t) => {
  const server = await serve();
  const { page, errors, requests } = await open(t, server);
  await page.getByText("No desks yet").waitFor();

  await createDesk(server, { name: "Support", policy: { name: "never-bot" } });
  const { routing } = await decide(server, "support", "T-1", "billing");

  await page.getByRole("heading", { name: "Support" }).waitFor();
  await page.getByRole("row", { name: "T-1" }).getByText(routing.reason).waitFor();
  assert.equal(await page.locator(".tile b").first().textContent(), "1");
  assert.equal(await page.locator(".tiles").evaluate((tiles) => getComputedStyle(tiles).display), "grid");
  assert.deepEqual(errors, []);
  assert.deepEqual([...new Set(requests.map((request) => request.url()))], [server.page]);
  assert.equal(requests.filter((request) => request.isNavigationRequest()).length, 1);
});

test("shows names as text, links by them, and fits a phone", async (t) => {
  const server = await serve();
  await createDesk(server, { name: MARKUP, policy: { name: "always-bot" }, bots: [{ name: MARKUP, cost: 1 }] });
  await createDesk(server, { name: "other" });
  await decide(server, MARKUP, MARKUP, MARKUP);
  const { page, errors } = await open(t, server, { viewport: { width: 360, height: 800 } });

  await page.getByRole("link", { name: MARKUP }).click();
  await page.waitForURL(/desk=/);

  assert.deepEqual(await page.locator("h1").allTextContents(), [MARKUP]);
  assert.equal(await page.title(), `${MARKUP} · Tandem`);
  assert.equal(await page.locator("img").count(), 0);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.deepEqual(errors, []);
});

test("spells out what cannot be seen, and still searches within a desk so named", async (t) => {
  const server = await serve();
  const name = "d\u202e😀";
  await createDesk(server, { name });
  await decide(server, name, "T\u001b\u202e1", "billing");
  const { page, errors } = await open(t, server);

  await page.getByRole("link", { name: "d\\u202e😀" }).click();
  await page.waitForURL(/desk=/);
  await page.getByRole("searchbox").fill("bill");
  await page.keyboard.press("Enter");
  await page.waitForURL(/q=bill/);

  await page.getByRole("cell", { name: "T\\u001b\\u202e1" }).waitFor();
  assert.deepEqual(errors, []);
});

test("draws its charts, and keeps their table open while it refreshes", async (t) => {
  const server = await serve();
  await createDesk(server, { name: "support", policy: { name: "always-bot" }, manualClock: true });
  await decide(server, "support", "T-1", "billing");
  const { page, errors } = await open(t, server);
  const share = page.getByRole("img", { name: "Bot share: 100%, of 1 task" }).first();
  assert.equal((await share.locator(".pale").boundingBox()).height, (await share.boundingBox()).height);

  await page.getByText("Last 24 hours as a table").click();
  await decide(server, "support", "T-2", "billing");

  await page.getByRole("cell", { name: "100% sent and 0% resolved, of 2 tasks" }).waitFor();
  assert.deepEqual(errors, []);
});

test("draws a trial's saving to the left of zero, on a phone too", async (t) => {
  const server = await serve();
  const trial = { control: { name: "always-bot" }, period: "3600s", burnIn: "0s" };
  await createDesk(server, { name: "support", policy: { name: "never-bot" }, manualClock: true, seed: 1, trial });
  const post = (method, request) =>
    fetch(new URL(`/tandem.v1.PolicyService/${method}`, server.page), {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ desk: "support", ...request }),
    }).then((response) => response.json());
  for (let i = 0; i < 320; i++) {
    await post("Decide", { task: { id: `T-${i}`, type: "billing" }, time: new Date(1.8e12 + i * 900_000) });
    await post("Observe", { events: [{ taskCancelled: { taskId: `T-${i}` } }] });
  }
  const { page, errors } = await open(t, server, { viewport: { width: 360, height: 800 } });

  const spend = page.getByRole("img", { name: "Spend per task: the difference is from" });
  const [right, zero] = await spend.evaluate((svg) => [
    svg.querySelector(".range").getBoundingClientRect().right,
    svg.querySelector(".zero").getBoundingClientRect().left,
  ]);
  assert.ok(right < zero);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.deepEqual(errors, []);
});

test("finds a desk, and says when the server has gone", async (t) => {
  const server = await serve();
  await createDesk(server, { name: "billing" });
  await createDesk(server, { name: "returns" });
  const { page } = await open(t, server);

  await page.getByRole("searchbox").fill("RET");
  await page.keyboard.press("Enter");
  await page.waitForURL(/q=RET/);
  assert.deepEqual(await page.getByRole("rowheader").allInnerTexts(), ["returns"]);

  await server.stop();
  await page.getByRole("alert").getByText("Connection lost").waitFor();
  assert.deepEqual(await page.getByRole("rowheader").allInnerTexts(), ["returns"]);
});

test("takes a token as the password, refreshes with it, and says when it is withdrawn", async (t) => {
  const secrets = await makeSecrets();
  const server = await serve(secrets.tokenOption);
  const httpCredentials = { username: "anyone", password: secrets.token("read") };
  const { page } = await open(t, server, { httpCredentials });
  await page.getByText("No desks yet").waitFor();

  await createDesk(server, { name: "guarded" }, "--header", `authorization: Bearer ${secrets.token("admin")}`);

  await page.getByRole("heading", { name: "guarded" }).waitFor();

  const refusal = page.waitForResponse((response) => response.status() === 401);
  const file = join(secrets.folder, "tokens.yaml");
  writeFileSync(file, readFileSync(file, "utf8").replace(/.*role: read.*/, ""));

  await page.getByRole("alert").getByText("Your token is no longer accepted").waitFor();
  assert.doesNotMatch((await refusal).headers()["www-authenticate"], /Basic/, "it would open a login dialog");
});

test("says that it is paused while text is selected, and then goes on", async (t) => {
  const server = await serve();
  const { page } = await open(t, server);

  await page.getByText("No desks yet").selectText();
  await page.getByRole("alert").getByText("Paused").waitFor();
  assert.equal(await page.getByText("Server ready").isVisible(), false);

  await createDesk(server, { name: "support" });
  await page.evaluate(() => getSelection().removeAllRanges());
  await page.getByRole("heading", { name: "support" }).waitFor();
  await page.getByRole("alert").waitFor({ state: "hidden" });
});

test("clips nothing and keeps its text legible, on a desktop, on a phone and on paper", async (t) => {
  const server = await serve();
  const name = "Customer-care-for-business-accounts-in-northern-Europe";
  const bots = ["assistant-of-the-first-line", "assistant-of-the-second-line"].map((bot) => ({ name: bot, cost: 1 }));
  const types = [{ name, serviceLevel: { share: 0.8, within: "60s" } }];
  await createDesk(server, { name, bots, types, targetWait: "60s", budget: { limit: 2 } });
  await createDesk(server, { name: "other" });
  for (const id of ["T-1", "T-2", "4f0c6f0e-8a0b-4d0e-9d55-0b8f4a7d2c11"]) await decide(server, name, id, name);
  const events = [{ botOutcome: { taskId: "T-1" } }, { taskCancelled: { taskId: "T-1", abandoned: true } }];
  await call(server, "PolicyService/Observe", { desk: name, events });
  const { page } = await open(t, server);

  for (const query of ["", `?desk=${name}`]) {
    await page.goto(server.page + query);
    for (const summary of await page.locator("summary").all()) await summary.click();
    for (const [width, media] of [
      [1280, "screen"],
      [390, "screen"],
      [720, "print"],
    ]) {
      await page.setViewportSize({ width, height: 900 });
      await page.emulateMedia({ media });
      const faults = await page.evaluate(() =>
        [...document.querySelectorAll("html, main *")]
          .filter(
            (it) =>
              (it instanceof HTMLElement && it.clientWidth > 0 && it.scrollWidth > it.clientWidth + 1) ||
              Number.parseFloat(getComputedStyle(it).fontSize) < 11,
          )
          .map((it) => it.outerHTML.slice(0, 80)),
      );
      assert.deepEqual(faults, [], `${query} at ${width} px`);
    }
    await page.emulateMedia({ media: "screen" });
  }
});
