import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as delay } from "node:timers/promises";

import type { Client } from "../src/api/client";
import type { Latest, Messages, Place, Quake } from "../src/api/types";
import { watchChecks } from "../src/checks/list";
import { rowKeysAmong, spotOf } from "../src/checks/spots";
import { estimateOf } from "../src/state/layers";
import { laterCopy } from "../src/state/live";
import { mentionsBeside } from "../src/state/mentions";
import { townFilter, townSearch } from "../src/state/search";
import { countyChange } from "../src/text/countyChange";
import { en } from "../src/text/en";
import { formatFor } from "../src/text/format";
import { numeralOf } from "../src/text/intensity";
import { counted } from "../src/text/plural";
import { serverTextFor } from "../src/text/server";

const now = Date.parse("2030-01-10T00:00:00Z");

function quake(id: string, hoursAgo: number, magnitude: number | null, rest: Partial<Quake> = {}): Quake {
  const time = new Date(now - hoursAgo * 3_600_000).toISOString();
  const fields = { kind: "actual", status: "automatic", lon: 26.6, lat: 45.6, latest_map: { version: 1 } };
  return { id, time, updated: time, magnitude, ...fields, ...rest } as Quake;
}

const main = quake("main", 5, 7.2);

function banners(shown: Quake, others: Quake[], named: Partial<Latest> = {}, county?: string): string[] {
  const latest = { event: "main", counties: {}, main_shocks: ["main"], aftershock_of: {}, exercise: null, ...named };
  const quakes = new Map([main, shown, ...others].map((one) => [one.id, one]));
  return mentionsBeside({ shown, county, nowMs: now }, latest, quakes).map((one) => `${one.reason} ${one.quake.id}`);
}

test("a later shock is called an aftershock only beside the main shock that the server names for it", () => {
  const next = [quake("next", 1, 5.8)];
  const named = { aftershock_of: { next: ["main"] } };
  assert.deepEqual(banners(main, next, named), ["aftershock next"]);
  assert.deepEqual(banners(main, next), ["later next"]);
  assert.deepEqual(banners(quake("past", 9_000, 7.4), next, named), ["current main", "later next"]);
});

test("up to three main shocks are named beside the headline, which may be the county's own", () => {
  const others = ["a", "b", "c", "d"].map((id, i) => quake(id, 6 + i, 5.5, { lon: 21 + i }));
  const four = { main_shocks: ["a", "b", "c", "d"] };
  assert.deepEqual(banners(main, others, four), ["elsewhere a", "elsewhere b", "elsewhere c"]);
  const named = { main_shocks: ["main", "a"], counties: { TM: "a" } };
  assert.deepEqual(banners(others[0] as Quake, others, named, "TM"), ["elsewhere main"]);
  assert.deepEqual(banners(main, others, named, "TM"), ["current a"]);
  assert.deepEqual(banners(main, others, named, "BZ"), ["elsewhere a"]);
});

test("a running exercise and a false event of the last day are named, and a merged one is not", () => {
  const others = [
    quake("drill", 1, 7, { kind: "exercise" }),
    quake("twin", 1, 7, { status: "cancelled", superseded_by: "main" }),
    quake("false", 23, 7, { status: "cancelled" }),
  ];
  assert.deepEqual(banners(main, others, { exercise: "drill" }), ["exercise drill", "cancelled false"]);
  assert.deepEqual(banners(main, [quake("false", 25, 7, { status: "cancelled" })]), []);
});

test("whatever is shown, the headline and the newest real earthquake of the day are shown or mentioned", () => {
  let seed = 1977;
  const pick = <T>(choices: T[]) => choices[(seed = (seed * 48_271) % 2_147_483_647) % choices.length] as T;
  for (let round = 0; round < 500; ++round) {
    const real = [1, 2, 3, 4, 30].map((hours) => quake(`${hours}h`, hours, pick([null, 3, 6, 8])));
    const decoy = quake("decoy", 0.5, 8, pick([{ kind: "exercise" }, { kind: "scenario" }, { status: "cancelled" }]));
    const named = { event: pick(real).id, main_shocks: [...new Set([1, 2, 3, 4].map(() => pick(real).id))] };
    const shown = pick([...real, decoy]);
    const seen = [shown.id, ...banners(shown, [...real, decoy], named).map((text) => text.split(" ")[1])];
    assert.ok(seen.includes("1h") && seen.includes(named.event), JSON.stringify({ named, seen }));
    assert.equal(new Set(seen).size, seen.length);
  }
});

test("a county's change is told by its level and its degree, as far as both versions have them", () => {
  const change = (...[before, after]: [number?, string?][]) => {
    const version = ([intensity, level]: [number?, string?] = []) => ({
      county_intensities: intensity === undefined ? undefined : { DJ: intensity, BZ: 9 },
      county_levels: level && { DJ: level, BZ: "heavy" },
    });
    return Object.values(countyChange(version(before), version(after), "DJ", en));
  };
  assert.deepEqual(change([4.9, "none"], [6.5, "damage"]), ["worse", "no damage (V) → damage (VII)"]);
  assert.deepEqual(change([7.5, "heavy"], [7.4, "damage"]), ["milder", "heavy damage (VIII) → damage (VII)"]);
  assert.deepEqual(change([9, "heavy"], [8.4, "heavy"]), ["milder", "highest intensity IX → VIII"]);
  assert.deepEqual(change([5.4, "none"], [4.4, "slight"]), ["worse", "no damage (V) → slight damage (IV)"]);
  assert.deepEqual(change([6.5, "damage"], [7.49, "damage"]), ["same"]);
  assert.deepEqual(change([6], [7, "damage"]), ["worse", "highest intensity VI → VII"]);
  assert.deepEqual(change([], [7, "damage"]), ["unknown"]);
});

test("an older copy of an event that arrives late is ignored", () => {
  const newer = { ...main, latest_map: { ...main.latest_map, version: 2 } } as Quake;
  assert.equal(laterCopy(newer, main), newer);
  assert.equal(laterCopy(main, newer), newer);
});

test("a town is found in any spelling, the best match first", () => {
  const names = ["Târgu Mureș", "Iași", "Cluj-Napoca", "Brădeni", "Brad", "Întorsura Buzăului"];
  const search = townSearch(
    names.map((name, i) => ({ name, county: "X", country: "RO", population: 100 - i, lon: 0, lat: 0 })),
  );
  const found = (query: string) => search(query).map(({ name }) => name);
  for (const query of ["targu mures", "TÂRGU MUREŞ", "Tîrgu-Mureș", "tirgu", "mures"]) {
    assert.deepEqual(found(query), ["Târgu Mureș"], query);
  }
  assert.deepEqual(found(" cluj napoca "), ["Cluj-Napoca"]);
  assert.deepEqual(found("intorsura"), ["Întorsura Buzăului"]);
  assert.deepEqual(found("brad"), ["Brad", "Brădeni"]);
  assert.deepEqual(found(".*"), []);
});

test("a county's whole name filters by county, and any other text by name", () => {
  const towns = [
    ["Colți", "Buzău"],
    ["Oltenița", "Călărași"],
    ["Slatina", "Olt"],
  ];
  const filter = townFilter(
    towns.map(([name = "", county = ""]) => ({ name, county, country: "RO", population: 1, lon: 0, lat: 0 })),
  );
  const found = ["Olt", "buzau", "olten"].map((query) => filter(query).map(({ name }) => name));
  assert.deepEqual(found, [["Slatina"], ["Colți"], ["Oltenița"]]);
});

test("a place and a region abroad are found by either of their names", () => {
  const towns = [{ name: "Chernivtsi", name_ro: "Cernăuți" }, { name: "Khotyn" }].map((names) => ({
    ...names,
    ...{ county: "Chernivtsi", country: "UA", population: 1, lon: 0, lat: 0 },
  }));
  for (const query of ["cernauti", "chernivtsi"]) {
    assert.equal(townSearch(towns)(query)[0], towns[0], query);
    assert.deepEqual(townFilter(towns, [{ name: "Chernivtsi", name_ro: "Cernăuți" }])(query), towns, query);
  }
});

test("a likely range is the central 90 % of a normal or log-normal distribution", () => {
  const point = { intensity: 7, intensity_sigma: 1, pga_cm_s2: 100, pga_sigma_ln: 1, pgv_cm_s: 9, pgv_sigma_ln: 1 };
  assert.equal(estimateOf(point, "intensity")?.low.toFixed(1), "5.4");
  assert.equal(estimateOf(point, "pga")?.high.toFixed(0), "518");
  assert.equal(estimateOf(point, "psa03"), undefined);
});

test("an intensity rounds to the nearest degree, XII at most", () => {
  assert.deepEqual([4.49, 4.5, 5.49, 13].map(numeralOf), ["IV", "V", "V", "XII"]);
});

test("times are Romanian in winter and summer", () => {
  const format = formatFor("en-GB");
  assert.equal(format.clock("1977-03-04T19:21:54Z"), "21:21:54");
  assert.equal(format.clock("2024-07-01T21:30:00Z"), "00:30:00");
});

test("figures claim no more than is known", () => {
  const format = formatFor("en-GB");
  assert.equal(format.age(now - 119 * 60_000, now), "119 minutes ago");
  assert.deepEqual([0, 12_345, 16_480_000].map(format.people), ["0", "12,000", "16 million"]);
  assert.deepEqual([0, 0.5, 1].map(format.chance), ["<1%", "50%", ">99%"]);
});

const messages: Messages = {
  warnings: {
    plain: { grade: "routine", en: "Plain.", ro: "Simplu." },
    figures: { grade: "grave", en: "At {0} km.", ro: "La {0} km." },
  },
  changes: {},
  passed_over: {},
  alarms: {},
  rejections: { excluded: { grade: "routine", en: "excluded", ro: "exclusă" } },
};
const romanian = serverTextFor("ro", messages);

test("a warning's Romanian is its own if it has one, and otherwise the table's", () => {
  const withFigures = { code: "figures", message: "At 5 km.", message_ro: "La 5 km." };
  assert.equal(romanian.warning(withFigures), "La 5 km.");
  assert.equal(serverTextFor("en", messages).warning(withFigures), "At 5 km.");
  assert.equal(romanian.warning({ code: "plain", message: "Plain." }), "Simplu.");
});

test("a warning with no usable translation stays in English, and counts as grave", () => {
  for (const code of ["unknown", "constructor", "figures"]) {
    assert.equal(romanian.warning({ code, message: "New." }), "New.");
    assert.equal(romanian.isRoutine({ code, message: "New." }), false);
  }
  assert.equal(romanian.isRoutine({ code: "plain", message: "Plain." }), true);
});

test("an exclusion keeps the operator's words in Romanian", () => {
  assert.equal(romanian.rejection("excluded", "excluded by an operator: ora 3: șurub"), "exclusă (ora 3: șurub)");
  assert.equal(romanian.rejection("excluded", "excluded by an operator"), "exclusă");
});

test("a Romanian count takes the right plural", () => {
  const stations = [0, 1, 19, 20, 101].map((count) => counted(count, "stație", "stații"));
  assert.deepEqual(stations, ["0 stații", "1 stație", "19 stații", "20 de stații", "101 stații"]);
});

test("a check finds its row by SIRUTA code, or else as the nearest of its name", () => {
  const row = (name: string, lon: number, siruta: string | null) => ({ county_code: "DJ", name, lon, lat: 44, siruta });
  const rows = [
    row("Deal", 23, null),
    row("Deal", 23.5, null),
    row("Vale", 24, "1"),
    row("Lunca", 24.2, "2"),
  ] as Place[];
  const keyOf = rowKeysAmong(rows);
  const indexOf = (place: string, lon: number, siruta: string | null, county_code = "DJ") =>
    rows.findIndex(
      (one) => keyOf(spotOf(one) ?? assert.fail()) === keyOf({ county_code, place, lon, lat: 44, siruta }),
    );
  assert.equal(indexOf("Deal", 23.4, null), 1);
  assert.equal(indexOf("Deal", 23.1, "9"), 0);
  assert.equal(indexOf("Vale", 24, "2"), 3);
  assert.equal(indexOf("Vale", 24.1, "9"), -1);
  assert.equal(indexOf("Deal", 23, null, "OT"), -1);
});

test("a notice costs a request only with a token, for the county on screen, and many share one", async () => {
  async function readsAfterNotices(token: string | null, county_code: string): Promise<string[]> {
    const paths: string[] = [];
    const client = {
      token,
      get: async (path: string) => (paths.push(path), { checks: [], unconfirmed: [] }),
    } as Client;
    const stop = new AbortController();
    const hear = watchChecks({ client, eventId: "main", countyOnScreen: () => "DJ", update() {}, stop: stop.signal });
    await delay(0);
    for (let lon = 0; lon < 42; ++lon)
      hear("check", { event_id: "main", county_code, place: "Deal", lon, lat: 44, time: "" });
    await delay(1500);
    stop.abort();
    return paths.slice(1);
  }
  assert.deepEqual(
    await Promise.all([readsAfterNotices(null, "DJ"), readsAfterNotices("t", "OT"), readsAfterNotices("t", "DJ")]),
    [[], [], ["events/main/checks?county=DJ"]],
  );
});
