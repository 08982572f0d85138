import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { startRt } from "../../examples/bridges/demo/rt.js";
import { bridged, eventually, tap } from "./support/bridge.js";
import { scratch } from "./support/commands.js";
import { fakeClock } from "./support/fake-clock.js";
import { callRt } from "./support/rt.js";

// RT and the bridge live through these moments in turn. The zone is that of the bot's user, or else RT's own, Rome.
const MOMENTS = [
  ["in the morning", "2025-01-15T09:00+01:00"],
  ["in the afternoon", "2025-01-15T17:30+01:00"],
  ["in the evening", "2025-01-15T22:00+01:00"],
  ["just after midnight", "2025-01-17T00:05+01:00"],
  ["after New York's clocks go forward", "2025-03-09T04:30-04:00", "America/New_York"],
  ["before Rome's clocks go forward", "2025-03-30T01:35+01:00"],
  ["before Rome's clocks go back", "2025-10-26T02:10+02:00"],
  ["after Rome's clocks go back", "2025-10-26T02:20+01:00"],
  ["after New York's clocks go back", "2025-11-02T02:30-05:00", "America/New_York"],
];
const MINUTE = 60_000;
const NEVER = "100000";

let rt;
let rtClock;
let bridgeClock;

function setClocks(time) {
  rtClock.set(time);
  // The two need not agree.
  bridgeClock.set(time + 8 * MINUTE);
}

const call = (...request) => callRt(rt, ...request);

/** Someone enters a ticket, takes it and leaves it in this status. Tandem infers nobody's presence from that. */
async function work(user, Status) {
  const { id } = await call(user, "POST", "ticket", { Queue: "General", Subject: "A call" });
  await call(user, "PUT", `ticket/${id}`, { Owner: user, Status });
}

/** Those who changed a status in the half hour before `time`, by RT's whole history. */
async function atWorkInRt(time) {
  const query = "ObjectType = 'RT::Ticket' AND Type = 'Status'";
  const search = new URLSearchParams({ query, fields: "Creator,Created", per_page: 100 });
  const { items, pages } = await call("root", "GET", `transactions?${search}`);
  assert.equal(pages, 1);
  const recent = items.filter(({ Created }) => Date.parse(Created) > time - 30 * MINUTE);
  return [...new Set(recent.map(({ Creator }) => Creator.id))];
}

/** A new desk, and a bridge that looks at RT only as it starts. */
async function start(t) {
  const rig = await bridged("request-tracker", "rt-", { types: ["General"] });
  t.after(rig.stop);
  const periods = { BRIDGE_POLL_SECONDS: NEVER, BRIDGE_SWEEP_SECONDS: NEVER };
  rig.env = { ...bridgeClock.env, ...periods, RT_URL: rt.url, RT_TOKEN: rt.token, RT_QUEUES: "General" };
  await rig.start();
  await eventually(() => assert.ok(existsSync(join(rig.state, "times.json"))));
  return rig;
}

const expectOnDuty = (rig, people) =>
  eventually(async () => assert.equal(Number((await rig.call("PolicyService/Snapshot")).peopleOnDuty ?? 0), people));
const expectResolved = (rig, tickets) =>
  eventually(async () => assert.equal(await rig.total("closedByAgent"), tickets));

before(async () => {
  [rtClock, bridgeClock] = await Promise.all([fakeClock(), fakeClock()]);
  setClocks(Date.parse("2025-01-01"));
  rt = await startRt(scratch(), rtClock.env);
});
after(() => Promise.all([rt?.stop(), rtClock?.stop(), bridgeClock?.stop()]));

for (const [name, moment, Timezone = ""] of MOMENTS) {
  test(name, async (t) => {
    const now = Date.parse(moment);
    setClocks(now - 35 * MINUTE);
    await call("root", "PUT", "user/tandem", { Timezone });
    await work("agent2", "stalled");
    setClocks(now - 25 * MINUTE);
    await work("agent1", "stalled");
    setClocks(now);
    const rig = await start(t);

    await t.test("Tandem has as many people on duty as RT has at work", async () => {
      const people = await atWorkInRt(now);
      assert.deepEqual(people, ["agent1"]);
      await expectOnDuty(rig, people.length);
    });

    await t.test("a ticket that came and went while the bridge was down is counted", async () => {
      await rig.kill();
      setClocks(now + 10 * MINUTE);
      await work("agent2", "resolved");
      setClocks(now + 20 * MINUTE);
      await rig.start();
      await expectResolved(rig, 1);
    });
  });
}

test("after days down and across a clock change, the bridge finds every page of tickets and of people", async (t) => {
  const now = Date.parse("2026-03-09T09:00-04:00");
  setClocks(now - 3 * 1440 * MINUTE);
  await call("root", "PUT", "user/tandem", { Timezone: "America/New_York" });
  const rig = await start(t);
  await rig.kill();
  setClocks(now - 2 * 1440 * MINUTE);
  await work("agent1", "resolved");
  setClocks(now - 20 * MINUTE);
  await work("agent1", "resolved");
  setClocks(now - 10 * MINUTE);
  for (let tickets = 0; tickets < 22; tickets++) await work("agent2", "resolved");
  setClocks(now);
  const toRt = await tap(rt.url);
  t.after(toRt.stop);
  toRt.trap(/&page=2/, { lose: true });
  await rig.start({ RT_URL: toRt.url });
  await expectResolved(rig, 24);
  await expectOnDuty(rig, (await atWorkInRt(now)).length);
});
