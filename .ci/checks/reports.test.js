// Opens each kind of report in a browser, on a desktop and on a phone.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./support/browser.js";
import { scratch } from "./support/commands.js";
import { serve } from "./support/server.js";

const LOG = "examples/replay/calls.csv --bots examples/replay/bots.csv --agent-cost 9 --currency $";
const WHAT_IF = "--shifts examples/replay/shifts.csv --what-if --target-wait 60s --no-sensitivity";

let browser;
let server;
before(async () => ([browser, server] = await Promise.all([launchChromium(), serve()])));
after(() => Promise.all([browser?.close(), server?.stop()]));

for (const [command, answer] of [
  [`plan ${LOG} --service-level 80%/20s`, /^Staff \d+ agent hours with the bots, and save \$\d+ a week/],
  [`sim replay ${LOG} ${WHAT_IF} --policy shadow-price:margin=0.2`, /^Use shadow-price.*, and save \$\d+ a week/],
  ["sim run --scenario paper --horizon 1000 --runs 3 --policy shadow-price --policy never-bot", /^shadow-price does/],
]) {
  test(`${command.split(" -")[0]} opens with its answer, and can be read at any width`, async (t) => {
    const out = scratch();
    await server.tandem([...command.split(" "), "--out", out]);

    for (const viewport of [
      { width: 1280, height: 720 },
      { width: 390, height: 844 },
    ]) {
      const page = await browser.newPage({ viewport });
      t.after(() => page.close());
      await page.goto(pathToFileURL(join(out, "report.html")).href);
      const boxes = (selector) =>
        page.locator(selector).evaluateAll((all) =>
          all
            .filter((it) => it.checkVisibility())
            .map((it) => it.getBoundingClientRect().toJSON())
            .filter(({ width }) => width > 0),
        );

      assert.match(await page.locator(".verdict strong").innerText(), answer);
      const figures = await boxes(".tile b");
      assert.equal(figures.filter(({ bottom }) => bottom < viewport.height).length, 4);
      const labels = await boxes("figure text");
      assert.ok(labels.length > 10 && labels.every(({ height }) => height >= 12), "a chart's text has shrunk");
      const parts = await boxes("td, th, figure text, .tile");
      assert.deepEqual(
        parts.filter(({ left, right }) => left < 0 || right > viewport.width),
        [],
      );
    }
  });
}
