import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import type { Page } from "playwright-core";

import type { Sites } from "../src/api/types";
import { follow, open, press, shows, showsCount, signIn, tileArrives } from "./support/browser";
import { minutesAgo, origin, Server, stationsCsv } from "./support/server";

test("the page is small, and comes under a policy that allows nothing inline or foreign", async (t) => {
  const server = await Server.start(t);
  const response = await fetch(server.url);
  const policy = response.headers.get("content-security-policy") ?? "";
  assert.match(policy, /default-src 'none'.*frame-ancestors 'none'/);
  assert.doesNotMatch(policy, /unsafe|\*|http/);

  const html = await response.text();
  const assets = await Promise.all(
    [...html.matchAll(/assets\/[\w.]+/g)].map(async ([path]) => (await fetch(`${server.url}/${path}`)).text()),
  );
  assert.ok(gzipSync(html + assets.join("")).length < 150_000);
  assert.match(assets.join(""), /Volodymyr Agafonkin[^]*Redistribution and use/, "Leaflet's licence");
  assert.equal((await fetch(`${server.url}/assets/nothing.js`)).status, 404);
});

test("a duty officer reads an earthquake", async (t) => {
  const server = await Server.start(t);
  await server.post("events", origin({ id: "older", time: "1990-05-30T10:40:06Z", magnitude: 6.9 }));
  await server.post("events", origin({ time: "2020-03-04T19:21:54Z" }));
  await server.post("events/main/observations", stationsCsv);
  const page = await open(t, server);
  const [summary, card] = [page.locator(".summary"), page.getByRole("region", { name: "Selected place" })];

  await t.test("the first load gives the answer for the latest event", async () => {
    const impact = await server.get("events/main/maps/2/impact.json");
    await shows(page.getByRole("heading", { level: 1 }), /^Mw 7.4 .*Vrancea.*\d km/);
    await shows(summary, /93 km deep.*4 March 2020.*21:21:54, Romanian time/);
    await shows(summary, /Highest intensity(VIIIHeavy damage|IXDestructive)/);
    await shows(summary, `People at VI or more${Math.round(impact.population_vi_or_more / 1e6)} million`);
    await shows(summary, /AutomaticVersion 2.*3 stations/);
    await shows(page.getByRole("row").nth(1), impact.first_places[0].name);
    await shows(page.getByRole("region", { name: "Legend" }), "VI Strong, slight damage");
    await page.locator(".leaflet-tile-loaded").first().waitFor();
  });

  await t.test("a click gives the value at that place, with its range", async () => {
    await page.goto(`${server.url}/#view=25,45,8`);
    await page.getByRole("application").click();
    const point = await server.get("events/main/maps/2/point?lon=25&lat=45");
    await shows(card, /± \d\.\d, likely [IVX]+–[IVX]+.*Peak acceleration\d+ cm\/s²\d+–\d+/);
    const [, lon, lat] = /at=([\d.]+),([\d.]+)/.exec(page.url()) ?? [];
    assert.ok(Math.hypot(Number(lon) - 25, Number(lat) - 45) < 0.02, page.url());
    assert.ok(Math.abs(parseFloat(await card.locator(".reading small").innerText()) - point.intensity) < 0.07);
  });

  await t.test("the keyboard finds a commune without diacritics", async () => {
    await page.getByRole("combobox", { name: "Find a town" }).fill("vrancioaia");
    await shows(page.getByRole("option"), "Vrâncioaia");
    await page.keyboard.press("Enter");
    await shows(card, /^VrâncioaiaVrancea.*likely/);
  });

  await t.test("Escape closes the card", async () => {
    await page.keyboard.press("Escape");
    await card.waitFor({ state: "detached" });
  });

  await t.test("Enter reads the middle of the map", async () => {
    await page.getByRole("application").press("Enter");
    await shows(card, "Near Vrâncioaia");
  });

  await t.test("a station is in the plot and the table", async () => {
    await page.goto(`${server.url}/#tab=stations&view=27.56,47.19,8`);
    await shows(page.getByRole("table", { name: "Stations" }), /București.*Iași.*Craiova/);
    for (const name of ["Observed and predicted values against distance", "Residuals against distance"]) {
      await showsCount(page.getByRole("img", { name }).locator(".station"), 3);
    }
  });

  await t.test("the residuals sort both ways", async () => {
    const { features }: Sites = await server.get("events/main/maps/2/stations.geojson");
    const rising = features
      .map(({ properties }) => properties)
      .sort((a, b) => Number(a.residual) - Number(b.residual))
      .map(({ name }) => name);
    for (const names of [[...rising].reverse(), rising]) {
      await press(page, "Residual");
      await shows(page.getByRole("table", { name: "Stations" }), new RegExp(names.join(".*")));
    }
  });

  await t.test("the model, the mapped source and the fit are given", async () => {
    const { fit, mapped_source } = await server.get("events/main/maps/2/info.json");
    await shows(page.locator(".facts"), /Model.*2010/);
    await shows(page.locator(".facts"), `Mapped sourceMw ${mapped_source.magnitude.toFixed(1)}`);
    await shows(page.locator(".facts"), /Event term[-+]?\d\.\d\d ± .*Leave-one-out errorRMS \d\.\d\d degrees.*n = 3/);
    const term = /Event term\s*(\S+)/.exec(await page.locator(".facts").innerText())?.[1];
    assert.ok(Math.abs(Number(term) - fit.intensity.event_term) <= 0.0051, term);
  });

  await t.test("a click on a station opens it", async () => {
    await page.getByRole("application").click();
    await shows(card, /Station IAS.*Used.*Peak acceleration cm\/s²120/);
  });

  await t.test("each layer has its tiles and its legend", async () => {
    const units = { sigma: "±", pga: "cm/s²", pgv: "cm/s", psa10: "cm/s²", d5_95: "Duration" };
    for (const [layer, unit] of Object.entries(units)) {
      await Promise.all([tileArrives(page, 2, layer), page.getByLabel("Layer", { exact: true }).selectOption(layer)]);
      await shows(page.getByRole("region", { name: "Legend" }), new RegExp(`${unit}.*\\d`));
    }
  });

  await t.test("two versions' results stand side by side, with the changes marked", async () => {
    await follow(page, "Versions");
    for (const version of [1, 2]) {
      const { summary, verdict } = await server.get(`events/main/maps/${version}`);
      const column = page.locator(`.comparison td:nth-of-type(${version})`);
      await shows(column, verdict.message);
      await shows(
        column,
        `(${summary.max_intensity.toLocaleString("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 })})`,
      );
      await shows(column, /^\d+ million$/);
    }
    await shows(page.locator(".comparison mark"), "3 stations");
  });

  await t.test("an earlier version says so, also after a reload", async () => {
    await follow(page, /Version 1/);
    await page.reload();
    await shows(page.getByRole("alert"), "This is version 1. The latest is version 2.");
  });

  await t.test("an earlier version has its own warnings", async () => {
    await shows(summary, "prediction from the origin alone");
  });

  await t.test("the summary and its warnings can be read in Romanian", async () => {
    await press(page, "Română");
    await shows(summary, /Mw 7,4.*Primă estimare, doar din magnitudine.*Intensitate maximă/);
    await press(page, "English");
  });

  await t.test("a download is of the version shown", async () => {
    await follow(page, "Files");
    const [download] = await Promise.all([page.waitForEvent("download"), follow(page, "info.json")]);
    assert.equal(download.suggestedFilename(), "main-v1-info.json");
    assert.equal(JSON.parse(readFileSync(await download.path(), "utf8")).version, 1);
  });

  await t.test("the list filters events", async () => {
    await press(page, "Events");
    await shows(page.getByRole("dialog"), "1–2 of 2");
    await page.getByLabel("To (UTC)").fill("1990-05-30");
    await shows(page.getByRole("dialog"), "1–1 of 1");
  });

  await t.test("the list opens an event", async () => {
    await follow(page, /Mw 6.9/);
    await shows(summary, /Mw 6.9.*30 May 1990/);
  });

  await t.test("a phone needs no sideways scrolling", async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    for (const tab of ["impact", "towns", "stations"]) {
      await page.goto(`${server.url}/#lang=ro&tab=${tab}`);
      await page.locator(`.panel table`).waitFor();
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, tab);
    }
  });
});

test("a wall screen follows a night by itself", async (t) => {
  const server = await Server.start(t);
  const page = await open(t, server, { hash: "wall=1", expectedErrors: /net::ERR_/ });
  const [summary, alerts] = [page.locator(".summary"), page.getByRole("alert")];

  await t.test("with no event, it says that it is listening", () =>
    shows(page.getByRole("main"), /No earthquakes yet.*listening/),
  );

  await t.test("an earthquake appears", async () => {
    await Promise.all([tileArrives(page, 1, "intensity"), server.post("events", origin())]);
    await shows(summary, /Mw 7.4 .*Vrancea.*1\d minutes ago.*prediction from the origin alone.*Version 1/);
  });

  await t.test("its next version replaces it", async () => {
    await Promise.all([tileArrives(page, 2, "intensity"), server.post("events/main/observations", stationsCsv)]);
    await shows(summary, /Version 2.*3 stations/);
    assert.doesNotMatch(await summary.innerText(), /origin alone/);
    await page.waitForFunction(() => document.querySelectorAll(".leaflet-tile-pane > *").length === 1);
  });

  await t.test("an aftershock and an exercise are announced, and the main shock stays", async () => {
    await server.post("events", origin({ id: "after", time: minutesAgo(2), magnitude: 5.1, depth_km: 130 }));
    await server.post("events", origin({ id: "drill", time: minutesAgo(1), magnitude: 7.7, kind: "exercise" }));
    await shows(alerts, /Aftershock: Mw 5.1.*An exercise is running: Mw 7.7/);
    await shows(summary, "Mw 7.4");
  });

  await t.test("a lost server is unmistakable", async () => {
    await server.stop();
    await shows(alerts, "NO CONNECTION");
    await shows(summary, "Mw 7.4");
  });

  await t.test("the page recovers by itself", async () => {
    await server.run();
    await server.post("events", origin({ magnitude: 7.5 }));
    await shows(summary, "Mw 7.5");
    assert.doesNotMatch(await alerts.first().innerText(), /NO CONNECTION/);
  });
});

test("a connection that falls silent counts as lost", async (t) => {
  const server = await Server.start(t);
  const page = await open(t, server, { prepare: (blank) => blank.clock.install(), expectedErrors: /net::ERR_/ });
  await shows(page.getByRole("status"), "Live");
  await page.route("**/stream", () => undefined); // a new attempt hangs too
  await page.clock.fastForward(30_000);
  await shows(page.getByRole("alert"), "NO CONNECTION");
});

test("a feed that does not answer is named", async (t) => {
  const broken = createServer((_, response) => response.writeHead(500).end()).listen(0, "127.0.0.1");
  t.after(() => broken.close());
  await once(broken, "listening");
  const url = `http://127.0.0.1:${(broken.address() as AddressInfo).port}/query`;
  const server = await Server.start(t, `[[feed]]\nname = "agency"\nurl = "${url}"\ninterval_s = 0.1\ntimeout_s = 1`);
  const page = await open(t, server);
  await shows(page.getByRole("alert"), /FEED STALLED: agency.*never answered/);
});

test("the bar does not say Live until every feed has answered, and operators see what was passed over", async (t) => {
  // Synthetic: an earthquake in Japan, in the text form of an FDSN event service.
  const listing = `#EventID|Time|Latitude|Longitude|Depth/km|Author|Catalog|Contributor|ContributorID|MagType|Magnitude|MagAuthor|EventLocationName
japan|${minutesAgo(5)}|36|140|30|||||Mw|6.5||Honshu\n`;
  let answer = () => {};
  const allowed = new Promise<void>((resolve) => (answer = resolve));
  const feed = createServer((_, response) => void allowed.then(() => response.end(listing))).listen(0, "127.0.0.1");
  t.after(() => feed.close().closeAllConnections());
  await once(feed, "listening");
  const url = `http://127.0.0.1:${(feed.address() as AddressInfo).port}/query`;
  const server = await Server.start(t, `[[feed]]\nname = "agency"\nurl = "${url}"\ninterval_s = 1`);
  const page = await open(t, server);
  await shows(page.locator(".connection"), /^No word from a feed$/);
  answer();
  await shows(page.locator(".connection"), "Live");

  assert.equal(await page.getByRole("button", { name: "Passed over" }).count(), 0);
  await signIn(page);
  await press(page, "Passed over");
  await shows(page.getByRole("dialog"), /agency: japan6.5.*outside the region/);
});

test("missing tiles are announced, and fetched when they can be", async (t) => {
  const server = await Server.start(t);
  await server.post("events", origin());
  const prepare = (blank: Page) => blank.route("**/tiles/**", (route) => route.abort());
  const page = await open(t, server, { prepare, expectedErrors: /ERR_FAILED.*tiles/ });
  const notice = page.getByText("Part of the map is missing");
  await notice.waitFor();
  await page.unrouteAll();
  await notice.waitFor({ state: "detached" });
});

test("without the messages and the legends, the map and its warnings are still shown", async (t) => {
  const server = await Server.start(t);
  await server.post("events", origin());
  const prepare = (blank: Page) => blank.route(/\/(messages|legends)$/, (route) => route.abort());
  const page = await open(t, server, { hash: "lang=ro", prepare, expectedErrors: /ERR_FAILED.*(messages|legends)/ });
  await shows(page.locator(".warnings.notice"), /prediction from the origin alone|Primă estimare/);
  await shows(page.locator(".legend"), "Nu s-a putut citi");
  await page.locator(".leaflet-tile-loaded").first().waitFor();
});

test("markup in a name stays text wherever it is shown", async (t) => {
  const markup = "<img src=x onerror=alert(1)><b>&amp;";
  const server = await Server.start(t, '[region]\nplaces_file = "places.csv"', {
    "places.csv": `name,country,county,lon,lat,population\nTown ${markup},RO,County ${markup},26,45,1000\n`,
  });
  await server.post("events", origin({ place: markup }));
  await server.post("events/main/observations", `station,name,lon,lat,pga_cm_s2\nA,Station ${markup},27,45,200\n`);
  const page = await open(t, server, { hash: "site=A" });
  const showsAsText = async (selector: string, prefix: string) => {
    await shows(page.locator(selector), prefix + markup);
    assert.equal(await page.locator("img[src=x], b").count(), 0);
  };

  await showsAsText("h1", "Town ");
  await showsAsText(".first-places", "Town ");
  await showsAsText(".panel", "County ");
  await showsAsText(".card", "Station ");
  await follow(page, "Stations");
  await showsAsText(".panel", "Station ");
  await follow(page, "Towns");
  await showsAsText(".panel", "Town ");
  await page.getByRole("combobox", { name: "Find a town" }).fill("town");
  await showsAsText("[role=option]", "Town ");
  await page.keyboard.press("Enter");
  await showsAsText(".card", "Town ");
  await press(page, "Events");
  await showsAsText("dialog", "Town ");
});
