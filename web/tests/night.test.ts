import assert from "node:assert/strict";
import { test } from "node:test";

import type { Locator } from "playwright-core";

import { follow, isInSight, open, press, shows, showsCount } from "./support/browser";
import { recordWritings, type Writing, writingsWith } from "./support/canvas";
import { minutesAgo, origin, Server } from "./support/server";

const phone = { width: 390, height: 844 };

/** Synthetic: a first magnitude that is far too low, its revision, and an aftershock. */
const first = origin({
  time: minutesAgo(25),
  lon: 26.6,
  lat: 45.6,
  depth_km: 120,
  magnitude: 6.3,
  magnitude_type: "ML",
});
const revised = { ...first, magnitude: 7.2, magnitude_type: "Mw" };
const aftershock = { ...revised, id: "after", time: minutesAgo(5), magnitude: 5.8 };

const actions = `[actions]
heavy = { ro = "Convocați <b>comitetul</b> județean.", en = "Convene the county's committee." }
damage = "Sunați primăriile."
`;

const coloursOf = (part: Locator) =>
  part.evaluate((element) => [getComputedStyle(element).backgroundColor, getComputedStyle(element).color]);

/** Checks that the map has 1 to 5, large enough for a phone, and none over another. */
function legibleNumbersIn(writings: Writing[]): Writing[] {
  const numbers = writings.filter(({ text }) => /^\d$/.test(text));
  assert.equal(numbers.map(({ text }) => text).join(""), "12345");
  for (const one of numbers) {
    assert.match(one.font, /\b1[4-9]px/);
    assert.equal(numbers.filter(({ x, y }) => Math.hypot(x - one.x, y - one.y) < 19).length, 1, one.text);
  }
  return numbers;
}

test("a county's duty officer follows a night on a phone", async (t) => {
  const server = await Server.start(t, actions);
  await server.post("events", first);
  const page = await open(t, server, { hash: "county=DJ&lang=ro", viewport: phone, prepare: recordWritings });
  const [verdict, instruction] = [page.locator(".verdict"), page.locator(".instruction")];
  const [change, firstPlaces] = [page.locator(".county-change"), page.locator(".first-places")];
  const visit = (hash: string) => page.goto(`${server.url}/#${hash}`);
  /** The verdict's own length may change, so the list is measured from the top of the line that tells the change. */
  const roomAboveList = async () =>
    Math.round(Number((await firstPlaces.boundingBox())?.y) - Number((await change.boundingBox())?.y));

  await t.test("a revision says what it changed for the county, in the room that was kept for it", async () => {
    await shows(change, "Prima versiune a hărții.");
    await shows(firstPlaces, "Craiova");
    const room = await roomAboveList();
    await server.post("events", revised);
    await shows(change, "Mai grav decât în versiunea 1: avarii ușoare (V) → avarii (VII); magnitudine 6,3 → 7,2.");
    await shows(verdict, /^Avarii probabile\. Prioritar: Craiova, /);
    assert.equal(await roomAboveList(), room);
  });

  await t.test("an aftershock is called that, and the first screen still has the whole answer", async () => {
    await server.post("events", aftershock);
    await shows(page.getByRole("alert"), "Replică: Mw 5,8");
    await shows(firstPlaces, /^UAT prioritare/);
    for (const part of [verdict, instruction, change, firstPlaces]) assert.ok(await isInSight(part), String(part));
  });

  await t.test("an earthquake far from the main shock is not called an aftershock", async () => {
    const inBanat = { id: "banat", time: minutesAgo(1), lon: 21.2, lat: 45.7, depth_km: 10, magnitude: 3.1 };
    await server.post("events", origin(inBanat));
    await shows(page.getByRole("alert"), "Alt cutremur, mai recent: Mw 3,1");
  });

  await t.test("a version that changes nothing for the county says so", async () => {
    await server.post("events", { ...revised, place: "Zona Vrancea" });
    await shows(change, /^Nicio schimbare în județ față de versiunea 2\.$/);
  });

  await t.test("the Versions tab is the county's", async () => {
    await follow(page, "Versiuni");
    const rows = page.locator(".rows li");
    await shows(rows.nth(0), /^VIIVersiunea 3: avarii .*Nicio schimbare în județ/);
    await shows(rows.nth(1), /^VIIVersiunea 2: avarii .*Mai grav decât în versiunea 1/);
    await shows(rows.nth(2), /^VVersiunea 1: avarii ușoare/);
    await shows(page.locator(".comparison"), /pentru Dolj.*Avarii probabile.*maximăVII .*Primele UATCraiova/);
    await visit("tab=versions&lang=ro");
    await shows(rows.nth(0), /^(VIII|IX)Versiunea 3 /);
    await shows(page.locator(".comparison"), /Avarii grave probabile.*Primele județe/);
    assert.equal(await change.count(), 0);
  });

  for (const [county, name] of [
    ["DJ", "Craiova"],
    ["B", "Sectorul 3"],
  ] as const) {
    await t.test(`the map of ${county} has the list's five numbers, none over another`, async () => {
      await visit(`county=${county}&lang=ro`);
      await shows(firstPlaces.locator("tbody th").first(), new RegExp(`^1${name}$`));
      assert.deepEqual(await firstPlaces.locator(".place-number").allInnerTexts(), ["1", "2", "3", "4", "5"]);
      const writings = await writingsWith(page, name);
      const numbers = legibleNumbersIn(writings);
      assert.ok(Math.abs(Number(writings.find(({ text }) => text === name)?.y) - Number(numbers[0]?.y)) <= 1);
    });
  }

  await t.test("from afar, the numbers of places that crowd together stand apart", async () => {
    await visit("county=B&view=26.1,44.43,7");
    legibleNumbersIn(await writingsWith(page, "Pitești"));
  });

  await t.test("each level has the colour of its degree in USGS ShakeMap, by day, by night and on paper", async () => {
    const levels = [
      ["TM", "none", "V", "rgb(122, 255, 147)"],
      ["SB", "slight", "VI", "rgb(255, 255, 0)"],
      ["DJ", "damage", "VII", "rgb(255, 200, 0)"],
      ["BZ", "heavy", "VIII", "rgb(255, 145, 0)"],
    ];
    for (const [county, level, numeral, colour] of levels) {
      await visit(`county=${county}`);
      await page.locator(`.verdict.${level}`).waitFor();
      const inLegend = page.locator(".legend .degree", { hasText: new RegExp(`^${numeral}$`) });
      for (const media of [{ colorScheme: "dark" }, { media: "print" }, { colorScheme: null, media: null }] as const) {
        await page.emulateMedia(media);
        for (const part of [verdict, inLegend]) assert.deepEqual(await coloursOf(part), [colour, "rgb(0, 0, 0)"]);
      }
    }
  });

  await t.test("the agency's instruction is that of the level on show, as plain text", async () => {
    await visit("county=BZ&lang=ro");
    await shows(page.locator(".verdict + .instruction"), "Instrucțiunea instituției: Convocați <b>comitetul</b>");
    await visit("lang=en");
    await shows(instruction, "The agency's instruction: Convene the county's committee.");
    await visit("county=DJ");
    await shows(instruction, "Sunați primăriile.");
    await visit("county=SB");
    await shows(verdict, "Slight damage");
    assert.equal(await instruction.count(), 0);
  });

  await t.test("places and regions abroad have their Romanian names, and are found by either name", async () => {
    await visit("lang=ro&tab=towns");
    await page.getByLabel("Caută o UAT sau un județ").fill("pleven");
    await shows(page.locator(".panel .place"), /^Plevna\(BG\)$/);
    await shows(page.locator(".panel .place"), /^BelenePlevna \(BG\)$/);
    await page.getByRole("combobox", { name: "Caută oraș sau comună" }).fill("cernauti");
    await shows(page.getByRole("option"), /^Cernăuți Cernăuți \(UA\)$/);
    await page.keyboard.press("Enter");
    await shows(page.locator(".card h2"), /^Cernăuți$/);
    await writingsWith(page, "Cernăuți");
    await press(page, "English");
    await shows(page.locator(".card h2"), /^Chernivtsi$/);
    await writingsWith(page, "Chernivtsi");
    // Until the places are read, the names are those of the base map.
    await visit("lang=ro");
    await page.reload();
    await writingsWith(page, "Belgrad");
  });

  await t.test("a cancelled event has no instruction, no change and no colour", async () => {
    await visit("event=main&county=BZ");
    await instruction.waitFor();
    await server.post("events/main/cancel", { reason: "false" });
    await shows(verdict, "CANCELLED");
    await showsCount(instruction.or(change), 0);
    assert.equal((await coloursOf(verdict))[0], "rgb(241, 244, 247)");
  });
});

test("versions from an earlier release, without the counties' results, claim no change", async (t) => {
  const server = await Server.start(t);
  for (const source of [first, revised]) await server.post("events", source);
  const page = await open(t, server, {
    hash: "county=DJ&tab=versions",
    prepare: (blank) =>
      blank.route(/\/maps(\/1)?$/, async (route) => {
        const body = (await (await route.fetch()).text()).replace(/"county_(levels|intensities)"/g, '"other_$1"');
        await route.fulfill({ body, contentType: "application/json" });
      }),
  });
  await shows(page.locator(".county-change"), "No comparison with version 1 for this county; magnitude 6.3 → 7.2.");
  await shows(page.locator(".rows li").first(), /^–Version 2 /);
  await shows(page.locator(".comparison"), /Damage is likely.*Highest intensityVI? \(.*VII \(/);
});
