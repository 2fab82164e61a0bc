import assert from "node:assert/strict";
import { test } from "node:test";

import type { Page } from "playwright-core";

import { open, shows } from "./support/browser";
import { minutesAgo, origin, Server, stationsCsv } from "./support/server";

declare const window: { headings: string[] };

/** Synthetic: a shallow, damaging earthquake near Timișoara, before the larger one in Vrancea. */
const inTimis = origin({ id: "timis", time: minutesAgo(60), lon: 21.2, lat: 45.7, depth_km: 10, magnitude: 5.6 });

/** Notes each heading that the page ever has, for however short a time. */
const recordHeadings = (page: Page) =>
  page.addInitScript(() => {
    window.headings = [];
    new MutationObserver(() => {
      const heading = document.querySelector("h1")?.textContent?.replace(/^(Mw \S+).*/, "$1");
      if (heading && heading !== window.headings.at(-1)) window.headings.push(heading);
    }).observe(document, { childList: true, characterData: true, subtree: true });
  });

const emptyTheLists = (page: Page) => page.route(/\/events\?/, (route) => route.fulfill({ json: { events: [] } }));

test("the page follows the server's latest event, and asks nothing for it", async (t) => {
  const server = await Server.start(t);
  await server.post("events", inTimis);
  const page = await open(t, server, { prepare: recordHeadings });
  const [heading, alerts] = [page.getByRole("heading", { level: 1 }), page.getByRole("alert")];
  await shows(heading, "Mw 5.6");
  const asked: string[] = [];
  page.on("request", (request) => asked.push(new URL(request.url()).pathname));

  await t.test("a stronger earthquake takes over with nothing in between, and the other is named", async () => {
    await server.post("events", origin());
    await server.post("events/main/observations", stationsCsv);
    await shows(page.locator(".provenance"), "Version 2");
    await shows(alerts, "Another earthquake that may have caused damage: Mw 5.6");
    assert.deepEqual(await page.evaluate(() => window.headings), ["Loading…", "Mw 5.6", "Mw 7.4"]);
    assert.deepEqual(
      asked.filter((path) => /\/(latest|status|events|events\/[^/]+)$/.test(path)),
      [],
    );
  });

  await t.test("a county has the earthquake that shook it more", async () => {
    await page.goto(`${server.url}/#county=TM`);
    await shows(heading, "Mw 5.6");
    await shows(alerts, "Another earthquake that may have caused damage: Mw 7.4");
  });

  await t.test("a merge of the event on show does not tie the page to one event", async () => {
    await page.goto(`${server.url}/#`);
    await server.post("events", origin({ id: "twin", time: minutesAgo(70), magnitude: 7 }));
    await server.post("events/main/merge", { into: "twin" });
    await server.post("events", origin({ id: "worse", time: minutesAgo(1), magnitude: 7.9 }));
    await shows(heading, "Mw 7.9");
  });
});

test("events that the status names are read by their ids, if no list has them", async (t) => {
  const server = await Server.start(t);
  for (const source of [inTimis, origin()]) await server.post("events", source);
  await server.getOnce<{ latest: { main_shocks: string[] } }>("status", ({ latest }) => latest.main_shocks.length > 1);
  const page = await open(t, server, {
    expectedErrors: /ERR_FAILED.*events\/main/,
    async prepare(blank) {
      await recordHeadings(blank);
      await emptyTheLists(blank);
      await blank.route("**/events/main", (route) => route.abort());
    },
  });
  await shows(page.getByRole("main"), /This event cannot be shown.*the server did not answer/);
  await shows(page.getByRole("alert"), "Another earthquake that may have caused damage: Mw 5.6");
  await page.unroute("**/events/main");
  await shows(page.getByRole("heading", { level: 1 }), "Mw 7.4");
  assert.ok(!(await page.evaluate(() => window.headings)).includes("No earthquakes yet"));
});
