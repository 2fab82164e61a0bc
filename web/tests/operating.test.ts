import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import type { Sites } from "../src/api/types";
import { follow, open, press, shows, showsCount, signIn, tileArrives } from "./support/browser";
import { sineRecord } from "./support/records";
import { origin, Server, stationsCsv } from "./support/server";

const file = (name: string, text: string) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

test("an operator takes an event from entry to cancellation", async (t) => {
  const server = await Server.start(t);
  const page = await open(t, server, { expectedErrors: /status of 401.*\/token|status of 400.*\/events$/ });
  const [summary, card, dialog] = [page.locator(".summary"), page.locator(".card"), page.getByRole("dialog")];
  const stored = async () => (await server.get("events")).events[0];

  await t.test("a wrong token is refused, and gives no controls", async () => {
    await signIn(page, "wrong");
    await shows(dialog, "This token is not valid.");
    await page.keyboard.press("Escape");
    await dialog.waitFor({ state: "detached" });
    assert.equal(await page.getByRole("button", { name: "New event" }).count(), 0);
  });

  await t.test("the right token gives the controls", async () => {
    await signIn(page);
    await page.getByRole("button", { name: "New event" }).waitFor();
  });

  await t.test("a refused entry names the field", async () => {
    await press(page, "New event");
    const typed = {
      Latitude: "45,78",
      Longitude: "26.78",
      Depth: "9300",
      Magnitude: "7,4",
      Time: "2026-03-04T19:21:54",
    };
    for (const [label, text] of Object.entries(typed)) await dialog.getByLabel(label).fill(text);
    await press(page, "Publish");
    await shows(dialog, /Not done: .*depth_km/);
  });

  await t.test("the corrected entry is published as typed, as a scenario by default", async () => {
    await dialog.getByLabel("Depth").fill("93");
    await press(page, "Publish");
    await shows(page.getByRole("alert"), "SCENARIO");
    await shows(summary, "Version 1");
    const { kind, lat, magnitude, time } = await stored();
    assert.deepEqual([kind, lat, magnitude, time], ["scenario", 45.78, 7.4, "2026-03-04T19:21:54Z"]);
  });

  await t.test("a dropped file is accounted for, row by row", async () => {
    await follow(page, "Operate");
    await page.getByLabel("Peaks, felt reports").setInputFiles(file("peaks.csv", `${stationsCsv}BAD,x,26,95,1,1\n`));
    await shows(page.locator(".receipts"), /peaks.csv: 3 accepted, 1 refused.*BAD.*lat/);
    await shows(summary, "3 stations");
  });

  await t.test("a station is excluded with a reason", async () => {
    await follow(page, "Stations");
    await follow(page, "Craiova");
    await card.getByLabel("Reason").fill("loose bolt");
    await press(page, "Exclude from the map");
    await shows(card, /Not used:.*loose bolt/);
    await shows(summary, "2 stations");
  });

  await t.test("an excluded station is taken back", async () => {
    await press(page, "Take back into the map");
    await shows(summary, "3 stations");
  });

  await t.test("an accelerogram gives its station traces, spectra and a duration", async () => {
    await follow(page, "Operate");
    await page
      .getByLabel("Accelerograms")
      .setInputFiles(["HNE", "HNN"].map(sineRecord).map(({ name, text }) => file(name, text)));
    await shows(summary, "4 stations");
    await follow(page, "Stations");
    await follow(page, /SINE/);
    // A steady sine of 20 s gathers its energy evenly: 90 % of it in 18 s.
    await shows(card, /Duration, 5–95% s(17\.[89]|18(\.[012])?)\D.*Spectral intensity: \d/);
    await showsCount(card.locator(".plot .trace"), 2);
    await showsCount(card.locator(".plot .curve"), 4);
    assert.doesNotMatch(await card.innerHTML(), /NaN|Infinity/);
  });

  await t.test("an outlier is forced in, and let go again", async () => {
    await server.post(
      `events/${(await stored()).id}/observations`,
      "station,name,lon,lat,pga_cm_s2\nLOW,Too low,26.5,45,0.01\n",
    );
    await follow(page, "Too low");
    await card.getByLabel("Reason").first().fill("the sensor is sound");
    await press(page, "Force into the map");
    await shows(card, "Forced in by an operator");
    const { features }: Sites = await server.get(`events/${(await stored()).id}/maps/latest/stations.geojson`);
    assert.equal(features.find(({ properties }) => properties.station === "LOW")?.properties.used, true);
    await press(page, "Stop forcing it in");
    await shows(card, "Not used");
    await shows(summary, "4 stations");
  });

  await t.test("the origin is revised", async () => {
    await follow(page, "Operate");
    await page.getByText("Revise the origin").click();
    await page.getByLabel("Magnitude").fill("7.2");
    await press(page, "Save");
    await shows(summary, "Mw 7.2");
  });

  await t.test("the map is marked as reviewed", async () => {
    const { latest_map } = await server.post("events/" + (await stored()).id + "/observations", stationsCsv);
    await press(page, `Mark version ${latest_map.version} as reviewed`);
    await shows(summary, "Reviewed");
  });

  await t.test("the event is cancelled", async () => {
    await page.getByText("Cancel this event as false").click();
    await page.locator(".panel").getByLabel("Reason").fill("a quarry blast");
    await press(page, "Cancel the event");
    await shows(page.getByRole("alert"), "CANCELLED");
    assert.equal((await stored()).status, "cancelled");
  });

  await t.test("the event is restored", async () => {
    await press(page, "Restore this event");
    await page.getByText("CANCELLED:").first().waitFor({ state: "detached" });
  });

  await t.test("an exercise is started, and marked as one", async () => {
    await press(page, "New event");
    await dialog.getByRole("combobox", { name: "Earthquake" }).selectOption("1977");
    await press(page, "Start");
    await shows(page.getByRole("alert"), "EXERCISE: this earthquake did not happen.");
    assert.equal((await server.get("events?kind=exercise")).total, 1);
  });
});

test("an operator merges two events that are one earthquake", async (t) => {
  const server = await Server.start(t);
  const main = origin();
  await server.post("events", main);
  await server.post("events", { ...main, id: "copy", magnitude: 6.3 });
  await server.post("events/copy/observations", stationsCsv);
  const reader = await open(t, server, { hash: "event=copy" });
  const page = await open(t, server, { hash: "event=copy" });
  await signIn(page);
  await follow(page, "Operate");

  await t.test("cancelling offers the merge first", async () => {
    await page.getByText("Cancel this event as false").click();
    await shows(page.locator(".panel"), "Another event may be the same earthquake.");
    await press(page, "Merge into that event");
    await shows(page.locator(".summary"), "Mw 7.4");
    assert.equal((await server.get("events/copy")).superseded_by, "main");
  });

  await t.test("a reader's page follows, and calls nothing false", async () => {
    await shows(reader.locator(".summary"), "Mw 7.4");
    assert.match(reader.url(), /event=main/);
    assert.doesNotMatch(await reader.locator("body").innerText(), /false|cancelled/i);
  });

  await t.test("the merge is undone", async () => {
    await press(page, "Undo the merge of copy");
    await page.getByText("Undo the merge of copy").waitFor({ state: "detached" });
    assert.equal((await server.get("events/copy")).status, "automatic");
    assert.notEqual((await server.get("events/copy/observations")).stations.length, 0);
  });
});

test("a private server", async (t) => {
  const server = await Server.start(t, "[server]\nprivate_reads = true");
  await server.post("events", origin());
  const page = await open(t, server, { hash: "tab=files", expectedErrors: /status of 401/ });

  await t.test("it shows nothing without a token", async () => {
    await shows(page.getByRole("main"), "This server is private");
  });

  await t.test("a token opens the map and its files", async () => {
    await Promise.all([tileArrives(page, 1, "intensity"), signIn(page)]);
    const [download] = await Promise.all([page.waitForEvent("download"), follow(page, "info.json")]);
    assert.equal(JSON.parse(readFileSync(await download.path(), "utf8")).event.id, "main");
  });

  await t.test("a token opens the live updates", async () => {
    await server.post("events", origin({ magnitude: 7.1 }));
    await shows(page.locator(".summary"), "Mw 7.1");
  });

  await t.test("signing out hides everything and forgets the token", async () => {
    await page.getByRole("button", { name: "Sign out" }).click();
    await shows(page.getByRole("main"), "This server is private");
    assert.equal(await page.evaluate(() => sessionStorage.length + localStorage.length), 0);
  });
});
