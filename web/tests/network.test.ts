import assert from "node:assert/strict";
import { test } from "node:test";

import type { Page } from "playwright-core";

import type { Sites } from "../src/api/types";
import { open, press, shows, showsCount } from "./support/browser";
import { startSeedlink } from "./support/seedlink";
import { origin, Server, stationsCsv } from "./support/server";

const live = "**/api/v1/live";

const setHidden = (page: Page, isHidden: boolean) =>
  page.evaluate(`Object.defineProperty(document, "hidden", { value: ${isHidden}, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"))`);

/** Counts the page's requests for the live stations while its clock runs on by so many seconds. */
async function readsDuring(page: Page, seconds: number): Promise<number> {
  let reads = 0;
  page.on("request", (request) => (reads += Number(request.url().endsWith("/live"))));
  for (let step = 0; step < seconds; ++step) {
    await page.clock.runFor(1000);
    await page.evaluate("fetch('healthz').then(() => true)");
  }
  return reads;
}

test("the live stations", async (t) => {
  const peaks = { CALM: 0.05, MOVE: 0.05, FLAT: 0, MUTE: undefined };
  const server = await Server.start(t, ...(await startSeedlink(t, peaks)));
  const page = await open(t, server, { expectedErrors: /net::ERR_FAILED/, prepare: (page) => page.clock.install() });
  const chip = page.locator(".network");
  const circles = page.locator(".map .live-station");

  await t.test("are shown with no event, and follow the ground", async () => {
    await shows(chip, "2 of 4 working");
    await showsCount(circles, 4);
    assert.equal(await page.locator(".map .shaking").count(), 0);
    peaks.MOVE = 40;
    await page.locator(".map .shaking").waitFor();
  });

  await t.test("are listed with the silent and the faulty first, in either language", async () => {
    await chip.click();
    await shows(
      page.locator("dialog tbody"),
      /MUTE.*Silent.*FLAT.*Faulty.*HNE, HNN, HNZ: flat signal.*CALM.*0\.05.*MOVE.*40/,
    );
    await page.evaluate("location.hash = 'lang=ro'");
    await shows(page.locator("dialog tbody"), /Fără date.*Defectă.*HNZ: semnal constant/);
    await page.evaluate("location.hash = ''");
  });

  await t.test("can be taken off the map", async () => {
    await page.getByLabel("Show on the map").uncheck();
    await circles.first().waitFor({ state: "detached" });
    await page.getByLabel("Show on the map").check();
    await press(page, "Close");
  });

  await t.test("leave the map when their data is stale, and come back", async () => {
    const frozen = await server.get("live");
    for (const answer of ["frozen", "none"]) {
      await circles.first().waitFor();
      await page.route(live, (route) => (answer === "frozen" ? route.fulfill({ json: frozen }) : route.abort()));
      await shows(chip, "NO LIVE DATA since");
      await circles.first().waitFor({ state: "detached" });
      await page.unroute(live);
    }
    await shows(chip, "of 4 working");
  });

  await t.test("are not asked for by a hidden tab", async () => {
    assert.ok((await readsDuring(page, 5)) >= 2);
    await setHidden(page, true);
    await readsDuring(page, 2);
    assert.equal(await readsDuring(page, 5), 0);
    await setHidden(page, false);
    await shows(chip, "of 4 working");
  });
});

test("a server with no live stations shows none, and is seldom asked", async (t) => {
  const page = await open(t, await Server.start(t), { prepare: (page) => page.clock.install() });
  await shows(page.locator(".blank"), "This page is listening");
  assert.ok((await readsDuring(page, 20)) <= 3);
  assert.equal(await page.locator(".network").count(), 0);
});

test("a peak that is not final says so", async (t) => {
  const server = await Server.start(t);
  await server.post("events", origin());
  await server.post("events/main/observations", stationsCsv);
  // Only minutes of waveforms give these states, so they are put into the server's own answer.
  const states = { BUC: "growing", IAS: "at_least", CRA: "provisional" } as const;
  const sites: Sites = await server.get("events/main/maps/latest/stations.geojson");
  for (const { properties } of sites.features) properties.peak_state = states[properties.station as "BUC"];
  const page = await open(t, server, {
    hash: "tab=stations&site=BUC",
    prepare: (page) => page.route("**/stations.geojson", (route) => route.fulfill({ json: sites })),
  });
  await shows(page.locator(".card"), /still growing.*≥\s190/);
  await shows(page.locator(".sites tr"), /Iași.*At least.*≥\s\d/);
  await shows(page.locator(".sites tr"), /Craiova.*Provisional[^≥]*$/);
});
