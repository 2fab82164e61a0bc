import assert from "node:assert/strict";
import { test } from "node:test";

import type { Messages, Quake } from "../src/api/types";
import { headlineOf, laterCopy, mentionsBeside } from "../src/state/headline";
import { estimateOf } from "../src/state/layers";
import { townFilter, townSearch } from "../src/state/search";
import { formatFor } from "../src/text/format";
import { numeralOf } from "../src/text/intensity";
import { counted } from "../src/text/plural";
import { serverTextFor } from "../src/text/server";

const now = Date.parse("2030-01-10T00:00:00Z");

function quake(id: string, hoursAgo: number, intensity: number | null, rest: Partial<Quake> = {}): Quake {
  const time = new Date(now - hoursAgo * 3_600_000).toISOString();
  const latest_map = intensity === null ? null : { version: 1, summary: { max_intensity: intensity } };
  const fields = { kind: "actual", status: "automatic", map_state: "published", magnitude: (intensity ?? 0) - 1 };
  return { id, time, updated: time, latest_map, ...fields, ...rest } as Quake;
}

const main = quake("main", 5, 8.5);
const exercise = quake("exercise", 1, 9, { kind: "exercise" });

const headlines: [string, Quake[], string][] = [
  ["an aftershock does not replace the main shock", [main, quake("after", 1, 6)], "main"],
  ["a stronger shock replaces its foreshock", [main, quake("stronger", 1, 9)], "stronger"],
  ["of two harmless earthquakes the newer leads", [quake("old", 9, 4.5), quake("new", 1, 3)], "new"],
  ["a main shock gives way after a week", [quake("old", 200, 8.5), quake("new", 1, 3)], "new"],
  ["an exercise does not hide even a small earthquake of today", [exercise, quake("small", 20, 3)], "small"],
  ["an exercise does not hide this week's main shock", [exercise, quake("old", 100, 8)], "old"],
  ["an exercise leads in a quiet time", [exercise, quake("small", 30, 3)], "exercise"],
  ["a scenario hides no real earthquake", [quake("plan", -9, 9, { kind: "scenario" }), quake("old", 9e3, 3)], "old"],
  ["a cancelled event gives way", [main, quake("false", 1, 9, { status: "cancelled" })], "main"],
  [
    "a great earthquake that cannot be mapped does not replace the main shock",
    [main, quake("far", 1, null, { magnitude: 8, map_state: "unmapped" })],
    "main",
  ],
  [
    "a larger earthquake leads even when its map failed",
    [main, quake("larger", 1, null, { magnitude: 7.8, map_state: "failed" })],
    "larger",
  ],
];
for (const [name, quakes, expected] of headlines) {
  test(name, () => {
    assert.equal(headlineOf(quakes, now)?.id, expected);
    assert.equal(headlineOf([...quakes].reverse(), now)?.id, expected);
  });
}

test("a damaging earthquake elsewhere leads in its own county, and is named in the others", () => {
  const at = (one: Quake, lon: number, lat: number, county_intensities: Record<string, number>) =>
    ({ ...one, lon, lat, latest_map: { ...one.latest_map, county_intensities } }) as Quake;
  const gorj = at(quake("gorj", 120, 7.6), 23.15, 45.11, { GJ: 7.6, TM: 3.5 });
  const aftershock = at(quake("aftershock", 3, 6), 23.2, 45.1, { GJ: 6, TM: 2 });
  const timis = at(quake("timis", 2, 7), 21.23, 45.75, { GJ: 3, TM: 7 });
  const quakes = [gorj, aftershock, timis, at(quake("tiny", 1, 2), 26.5, 45.5, { GJ: 1, TM: 1 })];
  assert.equal(headlineOf(quakes, now, "TM"), timis);
  assert.equal(headlineOf(quakes, now, "GJ"), gorj);
  assert.deepEqual(
    mentionsBeside(gorj, quakes, now).map(({ reason, quake }) => `${reason} ${quake.id}`),
    ["elsewhere timis", "later tiny"],
  );
});

test("whatever is shown, the newest real earthquake of the day is shown or mentioned", () => {
  let seed = 1977;
  const pick = <T>(choices: T[]) => choices[(seed = (seed * 48_271) % 2_147_483_647) % choices.length] as T;
  for (let round = 0; round < 500; ++round) {
    const others = [2, 3, 30, 100, 300].map((hours) =>
      quake(`${hours}`, hours, pick([null, 3, 6, 9]), { status: pick(["automatic", "cancelled"]) }),
    );
    const decoy = quake("decoy", 0.5, 9, pick([{ kind: "exercise" }, { kind: "scenario" }, { status: "cancelled" }]));
    const quakes = [...others, decoy, quake("newest", 1, pick([null, 3, 6, 9]))];
    const headline = headlineOf(quakes, now);
    assert.notEqual(headline, decoy);
    for (const shown of [headline, pick(quakes)]) {
      const seen = [shown, ...mentionsBeside(shown, quakes, now).map((mention) => mention.quake)];
      assert.ok(seen.some((one) => one?.id === "newest") && seen.includes(headline), JSON.stringify(quakes));
    }
  }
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
