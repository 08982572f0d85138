import assert from "node:assert/strict";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { answer } from "../../examples/bridges/demo/bot.js";
import { launch } from "../../examples/bridges/demo/programs.js";
import { startRt } from "../../examples/bridges/demo/rt.js";
import { bridged, CALL_COST, DECLARED_COST, eventually, tap } from "./support/bridge.js";
import { ROOT, scratch } from "./support/commands.js";
import { callRt } from "./support/rt.js";
import { RELEASE } from "./support/server.js";

// One story on one desk, so that the last counts cover all that came before.

let rt;
let toRt;
let rig;
const created = [];

const call = (...request) => callRt(rt, ...request);
async function create(Subject, fields, user = "customer") {
  const ticket = { Queue: "General", Subject, Requestor: "customer", Content: "Please help.", ...fields };
  const { id } = await call(user, "POST", "ticket", ticket);
  created.push(id);
  return id;
}
const change = (id, fields, user = "agent1") => call(user, "PUT", `ticket/${id}`, fields);
const steal = (id) => call("agent1", "PUT", `ticket/${id}/steal`, {});
const write = (id, Content, user = "customer") =>
  call(user, "POST", `ticket/${id}/correspond`, { Content, ContentType: "text/plain" });
const search = (path, query) => call("agent1", "GET", `${path}?${new URLSearchParams({ query, per_page: 100 })}`);

/** What RT says of a ticket: its status, its owner, and how many replies the bot has sent. */
async function inRt(id) {
  const { Status, Owner } = await call("agent1", "GET", `ticket/${id}`);
  const replies = `ObjectType = 'RT::Ticket' AND ObjectId = ${id} AND Type = 'Correspond' AND Creator = 'tandem'`;
  return [Status, Owner.id, (await search("transactions", replies)).count];
}

async function waiting(subject = "My parcel is late") {
  const id = await create(subject);
  await rig.expect(id, "WAITING");
  return id;
}

async function assertCountsAreEqual() {
  for (const queue of ["General", "Billing"]) {
    const count = async (query) => (await search("tickets", `Queue = '${queue}' AND ${query}`)).total;
    const active = "(Status = 'new' OR Status = 'open')";
    const expected = {
      waiting: await count(`${active} AND Owner = 'Nobody'`),
      withBot: 0,
      inService: await count(`${active} AND Owner != 'Nobody' AND Owner != 'tandem'`),
      onHold: await count(`(Status = 'stalled' OR (${active} AND Owner = 'tandem'))`),
    };
    await eventually(async () => assert.deepEqual(await rig.openCounts(queue), expected));
  }
  const resolved = (await search("tickets", "Status = 'resolved' AND Queue != 'Facilities'")).total;
  await eventually(async () =>
    assert.equal((await rig.total("closedByBot")) + (await rig.total("closedByAgent")), resolved),
  );
}

before(async () => {
  [rt, rig] = await Promise.all([
    startRt(scratch()),
    bridged("request-tracker", "rt-", { types: ["General", { name: "Billing", human_only: true }] }),
  ]);
  toRt = await tap(rt.url);
  rig.env = {
    RT_URL: toRt.url,
    RT_TOKEN: rt.token,
    RT_QUEUES: "General, Billing",
    BRIDGE_POLL_SECONDS: "0.5",
    BRIDGE_SWEEP_SECONDS: "4",
  };
});
after(() => Promise.all([rig?.stop(), toRt?.stop(), rt?.stop()]));

test("a wrong setting stops the bridge, and says which", async () => {
  const mistakes = [
    [{ RT_QUEUES: "General,Facilities" }, /sees no queue named 'Facilities'/],
    [{ RT_TOKEN: "" }, /RT_TOKEN is not set/],
    [{ TANDEM_TOKEN: "not-the-bridges-token" }, /gave 401/],
    [{ BRIDGE_POLL_SECONDS: "soon" }, /BRIDGE_POLL_SECONDS must be a number/],
  ];
  for (const [env, message] of mistakes) {
    const bridge = rig.launch(env);
    assert.equal(await bridge.exited, 1);
    assert.match(bridge.said(), message);
  }
});

test("the first start finds the tickets that people already have", async () => {
  const taken = await create("A password", { Owner: "agent2", Priority: 30 }, "agent2");
  const outbound = await create("Please change your password", {}, "agent2");
  await rig.start();
  await rig.expect(taken, "IN_SERVICE", { agentId: "agent2", priority: 30 });
  await rig.expect(outbound, "WAITING");
  assert.equal(rig.questions.length, 0);
});

test("a second bridge on the same folder does not start", async () => {
  const second = rig.launch();
  assert.equal(await second.exited, 1);
  assert.match(second.said(), /another bridge is using/);
});

test("the bot resolves a ticket, which goes to people when it reopens", async () => {
  const id = await create("My password", {
    Content: "<p>Ça ne marche pas 日本</p>",
    ContentType: "text/html",
    Priority: 5,
  });
  await rig.expect(id, "CLOSED_BY_BOT", { cost: CALL_COST });
  assert.deepEqual(await inRt(id), ["resolved", "Nobody", 1]);
  assert.deepEqual(rig.questions.at(-1), {
    bot: "assistant",
    effort: 1,
    ticket: { id, type: "General", priority: 5, subject: "My password" },
    messages: [{ from: "customer", text: "<p>Ça ne marche pas 日本</p>", format: "html" }],
  });

  await change(id, { Priority: 6 });
  await rig.expect(id, "CLOSED_BY_BOT", { priority: 6 });
  await write(id, "That password did not work.");
  await rig.expect(id, "WAITING");
  await change(id, { Status: "resolved" });
  await rig.expect(id, "CLOSED_BY_AGENT");
  assert.equal(rig.callsFor(id), 1);
});

test("filing a resolved ticket away does not take back the bot's success", async () => {
  const id = await create("My password");
  await rig.expect(id, "CLOSED_BY_BOT");
  await change(id, { Status: "rejected", Priority: 1 });
  await rig.expect(id, "CLOSED_BY_BOT", { priority: 1 });
  await change(id, { Status: "resolved" });
});

test("the bot asks a question, and is paid for both calls", async () => {
  const id = await create("An invoice");
  await rig.expect(id, "ON_HOLD");
  assert.deepEqual(await inRt(id), ["open", "tandem", 1]);
  await write(id, "Number 17.");
  await rig.expect(id, "CLOSED_BY_BOT", { cost: 2 * CALL_COST });
  assert.deepEqual(await inRt(id), ["resolved", "Nobody", 2]);
});

test("a ticket is handed over, taken, stalled, moved, resolved and reopened", async () => {
  const id = await waiting();
  assert.deepEqual(await inRt(id), ["open", "Nobody", 1]);
  await change(id, { Owner: "agent1" });
  await rig.expect(id, "IN_SERVICE", { agentId: "agent1", cost: CALL_COST });
  await change(id, { Status: "stalled" });
  await rig.expect(id, "ON_HOLD");
  await change(id, { Status: "open", Queue: "Billing" });
  await rig.expect(id, "IN_SERVICE", { type: "Billing" });
  await change(id, { Status: "resolved" });
  await rig.expect(id, "CLOSED_BY_AGENT");
  await change(id, { Status: "open" });
  await rig.expect(id, "IN_SERVICE");
  assert.equal((await rig.call("PolicyService/Snapshot")).peopleOnDuty, "2");
});

test("tickets that are merged, deleted, rejected or moved away are cancelled, and can come back", async () => {
  const [kept, merged, deleted, rejected, moved] = await Promise.all(
    [1, 2, 3, 4, 5].map(() => create("A refund", { Queue: "Billing" })),
  );
  for (const id of [kept, merged, deleted, rejected, moved]) await rig.expect(id, "WAITING", { cost: 0 });
  await change(merged, { MergeInto: kept });
  await change(deleted, { Status: "deleted" });
  await change(rejected, { Status: "rejected" });
  await change(moved, { Queue: "Facilities" });
  for (const id of [merged, deleted, rejected, moved]) await rig.expect(id, "CANCELLED");
  await change(moved, { Queue: "General" });
  await change(deleted, { Status: "open" });
  for (const id of [kept, moved, deleted]) await rig.expect(id, "WAITING", { cost: 0 });
});

test("what a person does while the bot thinks stands, and the answer is paid for but not sent", async () => {
  const cases = [
    [steal, "IN_SERVICE", ["new", "agent1", 0]],
    [(id) => change(id, { Status: "resolved" }), "CLOSED_BY_AGENT", ["resolved", "Nobody", 0]],
    [(id) => change(id, { Queue: "Billing" }), "WAITING", ["new", "Nobody", 0]],
    [(id) => write(id, "I will see to this.", "agent2"), "WAITING", ["open", "Nobody", 0]],
  ];
  for (const [act, stage, expected] of cases) {
    const [id, release] = await rig.holdBot(() => create("My password"));
    await act(id);
    release();
    await rig.expect(id, stage, { cost: CALL_COST });
    assert.deepEqual(await inRt(id), expected);
  }
});

test("a change that comes between the bridge's read and its write stands too", async () => {
  const next = () => `${Math.max(...created) + 1}`;
  const errors = await rig.total("botErrors");
  const claimed = next();
  toRt.trap(/^PUT .*"Owner":"tandem"/, { before: () => change(claimed, { Owner: "agent1" }) });
  await rig.expect(await create("My password"), "IN_SERVICE", { cost: 0 });
  assert.deepEqual(await inRt(claimed), ["new", "agent1", 0]);
  assert.equal(await rig.total("botErrors"), errors, "the bot was never run");

  const resolved = next();
  toRt.trap(/^PUT .*"resolved"/, { before: () => steal(resolved) });
  await rig.expect(await create("My password"), "IN_SERVICE", { cost: CALL_COST });
  assert.deepEqual(await inRt(resolved), ["open", "agent1", 1]);
});

test("a bot that cannot run is reported as an error, not as a failure", async () => {
  const exposure = async () => (await rig.call("PolicyService/Snapshot")).types[0].bots[0].exposure;
  const [errors, before] = [await rig.total("botErrors"), await exposure()];
  rig.think = () => ({ outcome: "resolved" });
  const id = await waiting("My password");
  rig.think = answer;
  assert.deepEqual(await inRt(id), ["new", "Nobody", 0]);
  assert.deepEqual([await rig.total("botErrors"), await exposure()], [errors + 1, before]);
});

test("killed during a call, the bridge does not call again, and Tandem is charged", async () => {
  const [id, release] = await rig.holdBot(() => create("My password"));
  await rig.kill();
  release();
  await rig.start();
  await rig.expect(id, "WAITING", { cost: DECLARED_COST });
  assert.deepEqual([await inRt(id), rig.callsFor(id)], [["new", "Nobody", 0], 1]);
});

test("killed as any of its writes lands, the bridge carries on, and replies once", async () => {
  for (const write of [/^PUT .*"Owner":"tandem"/, /^POST .*correspond/, /^PUT .*"resolved"/]) {
    const killed = toRt.trap(write, { after: rig.kill });
    const id = await create("My password");
    await killed;
    await rig.start();
    await rig.expect(id, "CLOSED_BY_BOT", { cost: CALL_COST });
    assert.deepEqual([await inRt(id), rig.callsFor(id)], [["resolved", "Nobody", 1], 1]);
  }
});

test("what happens while the bridge is down is caught up with", async () => {
  const [kept, merged, deleted, moved, taken] = await Promise.all([1, 2, 3, 4, 5].map(() => waiting()));
  await rig.kill();
  await change(merged, { MergeInto: kept });
  await change(deleted, { Status: "deleted" });
  await change(moved, { Queue: "Facilities" });
  await change(taken, { Owner: "agent2" }, "agent2");
  const [brief, fresh] = [await create("A question"), await create("My password")];
  await change(brief, { Status: "resolved" });

  await rig.start();
  for (const id of [merged, deleted, moved]) await rig.expect(id, "CANCELLED");
  await rig.expect(taken, "IN_SERVICE");
  await rig.expect(brief, "CLOSED_BY_AGENT");
  await rig.expect(fresh, "CLOSED_BY_BOT");
  await assertCountsAreEqual();
});

test("while Tandem is away tickets go to people, and it hears of everything afterwards", async () => {
  const [begun, release] = await rig.holdBot(() => create("My password"));
  await rig.tandem.stop();
  release();
  const [left, closed] = [await create("My password"), await create("My password")];
  for (const id of [left, closed])
    await eventually(() => assert.match(rig.bridge.said(), RegExp(`rt-${id} is WAITING`)));
  await change(closed, { Owner: "agent1", Status: "resolved" });
  await eventually(() => assert.match(rig.bridge.said(), RegExp(`rt-${begun} is RESOLVED`)));
  await rig.kill();
  await rig.start();

  await rig.tandem.restart();
  await rig.expect(begun, "CLOSED_BY_BOT", { cost: CALL_COST });
  await rig.expect(left, "WAITING", { cost: 0 });
  await rig.expect(closed, "CLOSED_BY_AGENT", { agentId: "agent1" });
  assert.deepEqual([await inRt(left), rig.callsFor(left)], [["new", "Nobody", 0], 0]);
  await assertCountsAreEqual();
});

test("even with its folder lost, the bridge repeats nothing and the counts come right", async () => {
  const [asked, deleted] = [await create("An invoice"), await waiting()];
  await rig.expect(asked, "ON_HOLD");
  await rig.kill();
  rmSync(rig.state, { recursive: true });
  await change(deleted, { Status: "deleted" });
  await write(asked, "Number 18.");
  const [calls, closedByBot] = [rig.questions.length, await rig.total("closedByBot")];

  await rig.start();
  await rig.expect(deleted, "CANCELLED");
  await rig.expect(asked, "WAITING");
  await assertCountsAreEqual();
  assert.deepEqual([rig.questions.length, await rig.total("closedByBot")], [calls, closedByBot]);
  assert.equal(await rig.bridge.stop("SIGTERM"), 0);
});

test("the demo routes its tickets, and leaves nothing behind on Ctrl-C", async (t) => {
  const command = [process.execPath, join(ROOT, "examples/bridges/demo/main.js"), join(RELEASE, "bin/tandem")];
  const demo = launch(command, join(scratch(), "demo.log"));
  t.after(() => demo.stop("SIGINT"));
  for (const line of [/rt-1 is RESOLVED/, /rt-2 is ON_HOLD/, /rt-3 is WAITING/]) {
    await eventually(() => assert.match(demo.said(), line));
  }
  const pages = demo.said().match(/http:\S+/g);
  assert.equal(pages.length, 2);
  for (const page of pages) assert.match(await (await fetch(page)).text(), /<html/i);

  await demo.stop("SIGINT");
  assert.equal(existsSync(demo.said().match(/Logs and data +(\S+)/)[1]), false);
  for (const page of pages) await eventually(() => assert.rejects(fetch(page)));
});
