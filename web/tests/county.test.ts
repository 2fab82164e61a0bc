import assert from "node:assert/strict";
import { test } from "node:test";

import type { Locator, Page } from "playwright-core";

import type { Impact } from "../src/api/types";
import { follow, isInSight, open, press, shows, signIn } from "./support/browser";
import { minutesAgo, origin, Server, stationsCsv } from "./support/server";

const screens = { laptop: { width: 1366, height: 650 }, phone: { width: 390, height: 664 } };

/** Synthetic. */
const facilities = "id,name,type,lon,lat\nA,Spitalul Buzău,spital,26.82,45.15\nB,Spitalul Iași,spital,27.58,47.16\n";

const namesIn = (table: Locator) =>
  table
    .locator("tbody th")
    .evaluateAll((cells) =>
      cells.map((cell) => [...(cell.firstElementChild ?? cell).childNodes].find((node) => node instanceof Text)?.data),
    );

/** Waits until the map's scale bar shows at most this distance. */
async function closesInTo(page: Page, km: number): Promise<void> {
  await page.waitForFunction(
    (most) => parseFloat(document.querySelector(".leaflet-control-scale-line")?.textContent ?? "") <= most,
    km,
  );
}

test("a county's duty officer learns whether to act, and where", async (t) => {
  const server = await Server.start(t);
  // An exercise, since its banner leaves the least room.
  await server.post("events", origin({ kind: "exercise" }));
  await server.call("PUT", "facilities", facilities);
  const whole: Impact = await server.get("events/main/maps/1/impact.json");
  const buzau: Impact = await server.get("events/main/maps/1/impact.json?county=BZ");
  const page = await open(t, server, {
    expectedErrors: /status of 400.*county=XX/,
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const [verdict, firstPlaces] = [page.locator(".verdict"), page.locator(".first-places")];
  const counties = page.getByRole("table", { name: "Counties" });

  await t.test("the page leads with the verdict, marked as an exercise", async () => {
    await shows(page.locator(".verdict.heavy"), `EXERCISE${whole.verdict.message}`);
  });

  await t.test("Bucharest is first or second by priority", async () => {
    await counties.waitFor();
    assert.match((await namesIn(counties)).slice(0, 2).join(), /București/);
  });

  await t.test("one click ranks the counties by intensity", async () => {
    const [strongest] = [...whole.counties].sort((a, b) => b.mean_intensity - a.mean_intensity);
    assert.notEqual(strongest?.priority, 1);
    await press(page, "By intensity");
    await shows(counties.getByRole("row").nth(1), strongest?.name ?? assert.fail());
  });

  await t.test("a county's whole name finds that county alone", async () => {
    await follow(page, "Towns");
    await page.getByLabel("Town or county").fill("Olt");
    await shows(page.locator(".panel table"), "Slatina");
    assert.deepEqual([...new Set(await page.locator(".panel tbody small").allInnerTexts())], ["Olt"]);
    await follow(page, "Impact");
  });

  await t.test("a click on a county in the list opens its view, and the map closes in", async () => {
    await counties.getByRole("link", { name: "Buzău" }).click();
    await shows(verdict, buzau.verdict.message);
    await closesInTo(page, 20);
    assert.match(page.url(), /county=BZ/);
    assert.ok(await isInSight(verdict));
  });

  await t.test("the county has its own files", async () => {
    const [download] = await Promise.all([page.waitForEvent("download"), follow(page, "Table of places (CSV)")]);
    assert.match(download.url(), /places\.csv\?county=BZ$/);
    assert.equal(await download.failure(), null);
  });

  await t.test("sharing copies a link to this event and county", async () => {
    await page.evaluate(() => Object.defineProperty(navigator, "share", { value: undefined }));
    await press(page, "Share");
    await shows(page.locator(".actions"), "The link was copied.");
    assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^http.*#event=main&county=BZ/);
  });

  await t.test("the map leads to the county that was clicked", async () => {
    await page.goto(`${server.url}/#view=23.3,45.0,8`);
    await page.getByRole("application").click();
    await follow(page, "County view: Gorj");
    await shows(firstPlaces, /Târgu.Jiu/);
  });

  await t.test("an unknown county gets no verdict", async () => {
    await page.goto(`${server.url}/#county=XX`);
    await shows(firstPlaces, "This could not be read");
    assert.equal(await verdict.count(), 0);
  });

  for (const [screen, size] of Object.entries(screens)) {
    await t.test(`on a ${screen}, a bookmark shows the verdict and five places without scrolling`, async () => {
      await page.setViewportSize(size);
      await page.goto("about:blank");
      await page.goto(`${server.url}/#county=BZ&lang=ro`);
      await shows(verdict, buzau.verdict.message_ro ?? assert.fail());
      const names = await namesIn(firstPlaces);
      assert.deepEqual(
        names,
        buzau.first_places.slice(0, 5).map(({ name }) => name),
      );
      assert.equal(names.length, 5);
      assert.equal(names[0], "Buzău");
      for (const part of [verdict, firstPlaces, page.getByRole("link", { name: "Tipărește" })]) {
        assert.ok(await isInSight(part), String(part));
      }
    });

    await t.test(`on a ${screen}, one click opens the county's bulletin`, async () => {
      const [response, tab] = await Promise.all([
        page.context().waitForEvent("response", (reply) => reply.url().includes("bulletin")),
        page.waitForEvent("popup"),
        follow(page, "Tipărește"),
      ]);
      assert.equal(response.url(), `${server.url}/api/v1/events/main/maps/1/bulletin.pdf?county=BZ`);
      assert.deepEqual([response.status(), response.headers()["content-type"]], [200, "application/pdf"]);
      await tab.close();
    });
  }

  await t.test("on a phone, the card of a commune far down the list opens in sight", async () => {
    await page.locator(".panel .place").nth(25).click();
    await shows(page.locator(".card"), "probabil");
    assert.ok(await isInSight(page.locator(".card")));
  });

  await t.test("paper gets the map and its names at the size they were drawn, and a stamp", async () => {
    await page.setViewportSize(screens.laptop);
    await page.goto("about:blank");
    await page.goto(server.url);
    await page.locator(".leaflet-tile-loaded").first().waitFor();
    const [map, symbols] = [page.locator(".map"), page.locator(".symbols")];
    const drawnSize = () => map.evaluate(({ clientWidth, clientHeight }) => [clientWidth, clientHeight]);
    const onScreen = await drawnSize();
    await page.emulateMedia({ media: "print" });
    await page.setViewportSize({ width: 703, height: 1030 }); // A4, within its margins
    assert.deepEqual(await drawnSize(), onScreen);
    assert.deepEqual(await symbols.boundingBox(), await map.boundingBox());
    assert.ok(((await map.boundingBox())?.width ?? Infinity) <= 703);
    await shows(page.locator(".stamp"), "EXERCISE");
    await page.emulateMedia({ media: "screen" });
    await page.setViewportSize(screens.laptop);
  });

  await t.test("the county's view has its own facilities alone", async () => {
    await signIn(page);
    const table = page.getByRole("table", { name: "Facilities to inspect first" });
    await shows(table, "Spitalul Iași");
    await page.getByRole("combobox", { name: "County" }).selectOption("BZ");
    await shows(verdict, buzau.verdict.message);
    await shows(table, "Spitalul Buzău");
    assert.equal((await namesIn(table)).length, 1);
  });

  await t.test("the tabs stay still while a map is being made", async () => {
    await server.post("events/main/observations", stationsCsv);
    await shows(page.locator(".provenance"), "Version 2");
    const topOfTabs = async (state: string) => {
      await page.reload();
      await shows(page.locator(".provenance"), state);
      await shows(verdict, /damage/i);
      await shows(page.getByRole("table", { name: "Facilities to inspect first" }), "Spitalul Buzău");
      await page.getByRole("group", { name: "Check next" }).waitFor();
      return (await page.locator(".tabs").boundingBox())?.y;
    };
    const settled = await topOfTabs("stations");
    // A real build may be over before the page hears of it, so the lists are made to say that one is under way.
    await page.route(/\/events\?/, async (route) => {
      const body = (await (await route.fetch()).text()).replace(/"map_state":\s*"published"/g, '"map_state":"pending"');
      await route.fulfill({ body, contentType: "application/json" });
    });
    assert.ok(settled);
    assert.equal(await topOfTabs("A newer map is being made"), settled);
  });
});

test("a small earthquake is named by the nearest town, and the map closes in on it", async (t) => {
  const server = await Server.start(t);
  await server.post("events", origin({ place: "", lon: 23.15, lat: 45.13, depth_km: 12, magnitude: 3.6 }));
  const page = await open(t, server, { hash: "lang=ro" });
  await shows(page.locator(".verdict.none"), "Nu sunt așteptate avarii");
  await shows(page.getByRole("heading", { level: 1 }), /^Mw 3,6 jud\. Gorj, .*\d+ km/);
  await closesInTo(page, 30);
});

test("GET /latest names the event that the page follows", async (t) => {
  const server = await Server.start(t);
  const page = await open(t, server);
  // Each magnitude occurs once, so the heading tells which event is shown.
  const situations: [string, object, string][] = [
    ["a scenario, with nothing else", { id: "plan", kind: "scenario", magnitude: 7.7 }, "plan"],
    ["an old earthquake and a scenario", { id: "old", time: minutesAgo(20_000), magnitude: 4.1 }, "old"],
    ["an exercise in a quiet time", { id: "drill", kind: "exercise", time: minutesAgo(200), magnitude: 7.1 }, "drill"],
    ["a real earthquake during an exercise", { id: "main", time: minutesAgo(100), magnitude: 7.4 }, "main"],
    ["an aftershock", { id: "after", time: minutesAgo(50), magnitude: 5.2 }, "main"],
    ["a stronger shock", { id: "worse", time: minutesAgo(20), magnitude: 7.8 }, "worse"],
  ];
  const agreeOn = async (id: string) => {
    const latest = await server.get("latest");
    assert.equal(latest.id, id);
    await shows(page.getByRole("heading", { level: 1 }), `Mw ${latest.magnitude}`);
  };
  for (const [situation, changes, expected] of situations) {
    await t.test(situation, async () => {
      await server.post("events", origin(changes));
      await agreeOn(expected);
    });
  }
  await t.test("a cancelled shock", async () => {
    await server.post("events/worse/cancel", { reason: "false" });
    await agreeOn("main");
  });
});

test("a map with no listed place on it gets no green verdict", async (t) => {
  const places = "name,country,county,lon,lat,population\nLisboa,PT,Lisboa,-9.1,38.7,500000\n";
  const server = await Server.start(t, '[region]\nplaces_file = "places.csv"', { "places.csv": places });
  await server.post("events", origin());
  const page = await open(t, server);
  await shows(page.locator(".verdict:not(.none)"), "damage cannot be judged");
});
