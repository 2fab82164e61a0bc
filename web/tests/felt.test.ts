import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";

import type { Page } from "playwright-core";

import type { FeltCells } from "../src/api/types";
import { choiceValues, questions } from "../src/felt/questions";
import { en, ro } from "../src/felt/words";
import { numeralOf } from "../src/text/intensity";
import { follow, open, press, shows, showsCount } from "./support/browser";
import { feltSettings, minutesAgo, origin, Server } from "./support/server";

const phone = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true };
const inBuzau = { geolocation: { longitude: 26.823456, latitude: 45.151234 }, permissions: ["geolocation"] };
const felt = "**/api/v1/felt";

/** Opens the form, in English unless told otherwise, and collects the answers that it posts. */
async function openForm(t: TestContext, server: Server, options: Parameters<typeof open>[2] = {}) {
  const page = await open(t, server, { path: "felt", hash: "lang=en", ...phone, ...inBuzau, ...options });
  const posted: Record<string, unknown>[] = [];
  page.on("request", (request) => request.method() === "POST" && posted.push(request.postDataJSON()));
  return { page, posted, main: page.locator("main") };
}

async function locate(page: Page) {
  await press(page, "Use my location");
  await shows(page.locator("#place"), "45.15° N, 26.82° E");
}

const choose = (page: Page, question: string, name: string | RegExp) =>
  page.locator(`#${question}`).getByRole("button", { name, exact: true }).click();

const answersReach = (server: Server, id: string, count: number) =>
  server.getOnce<FeltCells>(`events/${id}/felt`, ({ answers }) => answers === count);

test("each choice has its words in both languages", () => {
  for (const words of [en, ro]) {
    for (const name of questions) assert.equal(words.questions[name].length - 1, choiceValues[name].length, name);
  }
});

test("the page and all that it names are under 40 kB, even uncompressed", async (t) => {
  const server = await Server.start(t, feltSettings);
  const html = await (await fetch(`${server.url}/felt`)).text();
  const files = [...html.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) => path);
  assert.equal(files.length, 3);
  let bytes = Buffer.byteLength(html);
  for (const path of files) {
    const response = await fetch(`${server.url}/${path}`);
    assert.ok(response.ok, path);
    bytes += (await response.arrayBuffer()).byteLength;
  }
  assert.ok(bytes < 40_000, `${bytes} bytes`);
});

test("a person answers in Romanian on a phone, and sees the map at that place", async (t) => {
  const server = await Server.start(t, feltSettings);
  await server.post("events", origin());
  const { page, posted, main } = await openForm(t, server, { hash: "" });
  await shows(main, /sunați la 112[^]*nu este calibrată[^]*Nu păstrăm numele/);
  await page.getByLabel("Oraș sau comună").fill("focsa");
  await page.getByRole("button", { name: /^Focșani/ }).click();
  await page.getByLabel("La ce etaj?").selectOption("Etajul 2");
  await press(page, "Da, l-am simțit");
  await choose(page, "motion", "Destul de tare");
  await choose(page, "reaction", "Puțină frică");
  await choose(page, "stand", "Greu sau deloc");
  await choose(page, "shelf", "Câte ceva");
  await choose(page, "damage", "Nicio stricăciune");
  await choose(page, "damage", "Nicio stricăciune");
  assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 390);
  await press(page, "Trimite");

  // A worked value of DYFI's: these answers sum to 18, which is 5.4.
  await shows(main, "indică intensitatea V. Ați sărit");
  const { id, age_s, lon, lat, ...rest } = posted[0];
  assert.deepEqual(rest, { floor: 2, felt: 1, motion: 3, reaction: 3, stand: 1, shelf: 1 });
  assert.match(`${id} ${age_s} ${lon} ${lat}`, /^[0-9a-f]{32} \d+ 27\.\d\d? 45\.\d\d?$/);
  const point = await server.get(`events/main/maps/latest/point?lon=${lon}&lat=${lat}`);
  await shows(page.locator(".degree"), new RegExp(`^${numeralOf(point.intensity)}$`));
  await page.locator(".picture img").first().waitFor();
  await page.evaluate("Promise.all([...document.images].map((tile) => tile.decode()))");
  await answersReach(server, "main", 1);
  await follow(page, "Deschide harta întreagă");
  await shows(page.locator(".card"), "Focșani");
});

test("one tap says that nothing was felt, before any origin, and the map follows", async (t) => {
  const server = await Server.start(t, feltSettings);
  const { page, posted, main } = await openForm(t, server);
  await locate(page);
  await press(page, "I felt nothing");
  await shows(main, /Your answer is stored[^]*no map of this earthquake yet/);
  assert.deepEqual({ ...posted[0], id: 0, age_s: 0 }, { id: 0, age_s: 0, lon: 26.82, lat: 45.15, felt: 0 });
  assert.doesNotMatch(await page.evaluate("JSON.stringify(localStorage)"), /26\.823|45\.151/);
  await server.post("events", origin({ time: minutesAgo(2) }));
  await shows(main, /Mw 7.4[^]*An estimate that may change/);
  await answersReach(server, "main", 1);
});

test("an answer outlasts a dropped connection and a reload, and tells its age", async (t) => {
  const server = await Server.start(t, feltSettings);
  await server.post("events", origin());
  const { page, posted, main } = await openForm(t, server, { expectedErrors: /net::ERR_/ });
  await locate(page);
  await press(page, "Yes, I felt it");
  await page.reload();
  await choose(page, "motion", "Hard");
  await page.context().setOffline(true);
  await press(page, "Send");
  await shows(main, "Not sent yet: there is no connection");

  await page.route(felt, (route) => route.abort());
  await page.context().setOffline(false);
  await page.reload();
  await shows(main, "Not sent yet: there is no connection");
  await page.unroute(felt);
  await shows(main, "Your answer is stored");
  assert.equal(new Set(posted.map(({ id, motion }) => `${id} ${motion}`)).size, 1);
  assert.ok(Number(posted.at(-1)?.age_s) > Number(posted[0].age_s));
  await answersReach(server, "main", 1);
});

test("a busy server is left alone for as long as it asks", async (t) => {
  const server = await Server.start(t, feltSettings);
  const { page, posted, main } = await openForm(t, server, {
    expectedErrors: /429/,
    prepare: (page) => page.clock.install(),
  });
  await locate(page);
  await page.route(felt, (route) =>
    route.request().method() === "POST" && posted.length < 2
      ? route.fulfill({ status: 429, headers: { "Retry-After": "600" }, json: {} })
      : route.fallback(),
  );
  await press(page, "I felt nothing");
  await shows(main, "the server is busy");
  await page.clock.runFor(500_000);
  await page.evaluate("dispatchEvent(new Event('online')); fetch('healthz').then(() => true)");
  assert.equal(posted.length, 1);
  await page.clock.fastForward(400_000);
  await shows(main, "Your answer is stored");
  assert.ok(Number(posted[1].age_s) >= 600);
});

test("an answer that waited for over a day is not passed off as a new one", async (t) => {
  const server = await Server.start(t, feltSettings);
  const { page, posted, main } = await openForm(t, server, { expectedErrors: /net::ERR_/ });
  await locate(page);
  await page.context().setOffline(true);
  await press(page, "I felt nothing");
  await shows(main, "no connection");
  await page.clock.setFixedTime(Date.now() + 25 * 3_600_000);
  await shows(main, "could not be sent within a day");
  assert.ok(posted.every(({ age_s }) => Number(age_s) < 3_600));
});

test("with several earthquakes the person picks one; a correction keeps its id, and another gets a new one", async (t) => {
  const server = await Server.start(t, feltSettings);
  await server.post("events", origin({ time: minutesAgo(300) }));
  await server.post("events", origin({ id: "after", magnitude: 5.1, time: minutesAgo(5) }));
  await server.post("events", origin({ id: "drill", magnitude: 6.6, kind: "exercise", time: minutesAgo(100) }));
  const { page, posted, main } = await openForm(t, server);
  await shows(main, "Which earthquake?");
  await showsCount(page.locator("#quake button"), 3);
  await press(page, "I felt nothing");
  await shows(main, "Choose the place first");
  await locate(page);
  await shows(main, "Choose the earthquake first");
  await choose(page, "quake", /Mw 7.4/);
  await press(page, "Send");
  await shows(page.locator("section"), "Mw 7.4");

  await press(page, "Correct my answer");
  await press(page, "Yes, I felt it");
  await press(page, "Send");
  await press(page, "Report another earthquake");
  await locate(page);
  await choose(page, "quake", /^Just now/);
  await press(page, "I felt nothing");
  await shows(main, "Your answer is stored");
  assert.deepEqual(
    posted.map(({ id, event_id, felt }) => [id === posted[0].id, event_id, felt]),
    [
      [true, "main", 0],
      [true, "main", 1],
      [false, undefined, 0],
    ],
  );
  await answersReach(server, "main", 1);
});

test("a refused answer is said not to be stored", async (t) => {
  const server = await Server.start(t, feltSettings);
  const { page, main } = await openForm(t, server, {
    geolocation: { longitude: 2.35, latitude: 48.85 },
    expectedErrors: /40[03]/,
  });
  await press(page, "Use my location");
  await shows(main, "48.85° N");
  await press(page, "I felt nothing");
  await shows(main, "not stored. The place may be outside");
  await press(page, "Change");
  await page.getByLabel("Town or commune").fill("iasi");
  await page.locator(".found button").first().click();
  await server.call("PUT", "felt", { open: false });
  await press(page, "Send");
  await shows(main, "not stored: the form is closed");
  await page.reload();
  await shows(main, "The form is closed for now");
});

test("a position that may be a county away is not used", async (t) => {
  const server = await Server.start(t, feltSettings);
  const { page, main } = await openForm(t, server, { geolocation: { ...inBuzau.geolocation, accuracy: 50_000 } });
  await press(page, "Use my location");
  await shows(main, "Type the place instead");
});
