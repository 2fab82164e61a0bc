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
const baseMap = "**/api/v1/region.geojson";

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

async function pick(page: Page, typed: string, name: RegExp) {
  await page.getByRole("searchbox").fill(typed);
  await page.locator(".found").getByRole("button", { name }).first().click();
}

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
  await shows(main, /sunați la 112[^]*nu a fost adaptată[^]*Nu păstrăm numele/);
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
  await shows(main, "indică intensitatea V din XII. Ați sărit");
  const { id, age_s, lon, lat, ...rest } = posted[0];
  assert.deepEqual(rest, { floor: 2, felt: 1, motion: 3, reaction: 3, stand: 1, shelf: 1 });
  assert.match(`${id} ${age_s} ${lon} ${lat}`, /^[0-9a-f]{32} \d+ 27\.\d\d? 45\.\d\d?$/);
  const point = await server.get(`events/main/maps/latest/point?lon=${lon}&lat=${lat}`);
  await shows(page.locator(".degree"), new RegExp(`^${numeralOf(point.intensity)}$`));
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
  await shows(main, /magnitude 7.4[^]*The estimate may change/);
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
  await shows(main, "many people are answering");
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
  await choose(page, "quake", /magnitude 7.4/);
  await press(page, "Send");
  await shows(page.locator("section"), "magnitude 7.4");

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

test("a place is found as people write it, and a town abroad has its Romanian name", async (t) => {
  const server = await Server.start(t, feltSettings);
  await server.post("events", origin());
  const { page } = await openForm(t, server, { hash: "" });
  const chosen = page.locator("#place strong");
  for (const [typed, name] of [
    ["sector 3", /^București Sectorul 3$/],
    ["Tg Jiu", /^Târgu Jiu, Gorj$/],
    ["belgrad", /^Belgrad, RS$/],
  ] as const) {
    await page.getByRole("searchbox").fill(typed);
    await shows(page.locator(".found button").first(), name);
    await page.locator(".found button").first().click();
    await shows(chosen, name);
    if (typed !== "belgrad") await press(page, "Schimbă");
  }
  await follow(page, "English");
  await shows(chosen, /^Belgrade, RS$/);

  await press(page, "Change");
  await pick(page, "timisoara", /^Timișoara/);
  await press(page, "I felt nothing");
  await shows(page.locator("svg text"), /^Belgrade$/);
  await follow(page, "Română");
  await shows(page.locator("svg text"), /^Belgrad$/);
});

/** The names on the result map that are cut by its edge, or that touch another name or a mark, as drawn. */
function crowdedNames(page: Page): Promise<(string | null)[]> {
  return page.locator("svg").evaluate((map) => {
    const frame = map.getBoundingClientRect();
    const parts = [...map.querySelectorAll("text, .here, .star")];
    const isCrowded = (name: Element) => {
      const { left, right, top, bottom } = name.getBoundingClientRect();
      const others = parts.filter((part) => part !== name).map((part) => part.getBoundingClientRect());
      return (
        left < frame.left ||
        right > frame.right ||
        top < frame.top ||
        bottom > frame.bottom ||
        others.some((other) => other.left < right && other.right > left && other.top < bottom && other.bottom > top)
      );
    };
    return [...map.querySelectorAll("text")].filter(isCrowded).map((name) => name.textContent);
  });
}

test("the result map has borders, towns and a legend, and no name is cut or covered", async (t) => {
  const server = await Server.start(t, feltSettings);
  await server.post("events", origin());
  const { page } = await openForm(t, server, { hash: "", viewport: { width: 320, height: 568 } });
  const names = page.locator("svg text");
  const legend = page.locator("figure p");
  for (const [town, neighbour, stars] of [
    ["Focșani", "București", 1],
    ["Constanța", "Varna", 1],
    ["Drobeta-Turnu Severin", "Timișoara", 0],
    ["Satu Mare", "Cluj-Napoca", 0],
  ] as const) {
    await pick(page, town, new RegExp(`^${town}`));
    await press(page, "Nu am simțit nimic");
    await shows(names, neighbour);
    assert.deepEqual(await names.filter({ hasText: town }).allTextContents(), [town]);
    assert.ok((await names.count()) >= 8, town);
    assert.deepEqual(await crowdedNames(page), [], town);
    await shows(legend, `◯ ${town}`);
    await showsCount(page.locator(".star"), stars);
    await showsCount(legend.filter({ hasText: "epicentrul" }), stars);
    for (const text of [/^VIII Avarii grave$/, /^III Slab$/]) await shows(legend, text);
    // The middle of the map is in Romania, and so within both kinds of border.
    for (const border of [".county", ".country"]) {
      const encloses = (path: SVGPathElement) => path.isPointInFill(new DOMPoint(159, 127));
      assert.ok(await page.locator(border).evaluate(encloses), `${town} ${border}`);
    }
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 320);
    await press(page, "Raportează alt cutremur");
  }
});

test("the base map is asked for only after the answer, and the result does without it", async (t) => {
  const server = await Server.start(t, feltSettings);
  await server.post("events", origin());
  let asked = 0;
  const { page, main } = await openForm(t, server, {
    expectedErrors: /net::ERR_.*region/,
    prepare: (page) => page.route(baseMap, (route) => (++asked, route.abort())),
  });
  await locate(page);
  assert.equal(asked, 0);
  const failed = page.waitForEvent("requestfailed");
  const tile = page.waitForResponse((response) => response.ok() && response.url().includes("/tiles/intensity/"));
  await press(page, "I felt nothing");
  await Promise.all([failed, tile]);
  await shows(main, /Likely V[^]*◯ My location · ★ the epicentre[^]*Heavy damage[^]*Open the whole map/);
  assert.deepEqual(await page.locator("svg text").allTextContents(), ["My location"]);
  assert.equal(asked, 1);
});

test("a map with a tile missing is not shown", async (t) => {
  const server = await Server.start(t, feltSettings);
  await server.post("events", origin());
  const { page, main } = await openForm(t, server, { expectedErrors: /net::ERR_.*tiles/ });
  await page.route("**/tiles/**", (route) => route.abort(), { times: 1 });
  await locate(page);
  await press(page, "I felt nothing");
  await shows(main, "Open the whole map");
  await showsCount(page.locator("figure"), 0);
});

test("whoever reports damage is told how to stay safe, without waiting for the network", async (t) => {
  const server = await Server.start(t, feltSettings);
  const { page, main } = await openForm(t, server, { expectedErrors: /net::ERR_|403/ });
  const advice = page.locator("aside");
  await locate(page);
  await press(page, "Yes, I felt it");
  await choose(page, "damage", /^Thin cracks/);
  assert.equal(await advice.count(), 0);
  await page.context().setOffline(true);
  await press(page, "Send");
  await shows(main, "Not sent yet");
  await shows(advice, /Aftershocks.*damaged building.*hold on.*gas.*112/);
  await follow(page, "Română");
  await shows(advice, /replici.*clădirea avariată.*La o replică.*gaz.*112/);
  await follow(page, "English");
  await page.context().setOffline(false);
  await shows(main, "Your answer is stored");
  assert.equal(await advice.count(), 1);

  const correct = async (change: () => Promise<void>, outcome: string, count: number) => {
    await press(page, "Correct my answer");
    await change();
    await shows(main, outcome);
    assert.equal(await advice.count(), count);
  };
  const send = (damage: string | RegExp) => () => choose(page, "damage", damage).then(() => press(page, "Send"));
  // The choice of damage is still kept, but is no part of this answer.
  await correct(() => press(page, "I felt nothing"), "is stored", 0);
  await correct(() => press(page, "Yes, I felt it").then(send("No harm")), "is stored", 0);
  await server.call("PUT", "felt", { open: false });
  await correct(send(/^A wall leaning/), "not stored", 1);
});

test("with private reads, the answer is stored and the advice given, with no map", async (t) => {
  const server = await Server.start(t, `[server]\nprivate_reads = true\n${feltSettings}`);
  await server.post("events", origin());
  const { page, main } = await openForm(t, server, { expectedErrors: /401.*events/ });
  await locate(page);
  await press(page, "Yes, I felt it");
  await choose(page, "damage", /^A few wide/);
  await press(page, "Send");
  await shows(main, /is stored[^]*Aftershocks may follow[^]*The map is not public/);
});
