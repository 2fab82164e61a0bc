import assert from "node:assert/strict";
import { test } from "node:test";

import type { Page } from "playwright-core";

import type { Legends, Messages } from "../src/api/types";
import { en } from "../src/text/en";
import { ro } from "../src/text/ro";
import { follow, open, press, shows, showsCount } from "./support/browser";
import { feltSettings, minutesAgo, origin, Server, stationsCsv, token } from "./support/server";

/** Every text in a table of words. A function gives its source, of which only the quoted parts count. */
function textsIn(node: unknown): string[] {
  if (typeof node === "function")
    return (
      String(node)
        .replace(/\$\{.*?\}/g, "")
        .match(/`.*?`/gs) ?? []
    );
  if (typeof node === "object" && node) return Object.values(node).flatMap(textsIn);
  return [String(node)];
}

/** File names, settings and web addresses are not words. */
const wordsIn = (texts: string[]) =>
  texts.flatMap(
    (text) =>
      text
        .replace(/\S*\w[._]\w\S*|\[\w+\]/g, "")
        .toLowerCase()
        .match(/\p{L}{3,}/gu) ?? [],
  );

/** All that can be read or heard on the page, but for what is marked as being in English. */
function textsOn(page: Page): Promise<string[]> {
  return page.evaluate(() =>
    [document.head.querySelector("title"), ...document.querySelectorAll("#app *")].flatMap((element) =>
      !element || element.closest("[lang=en]")
        ? []
        : [
            ...[...element.childNodes].flatMap((node) => (node instanceof Text ? [node.data] : [])),
            ...["title", "aria-label", "placeholder"].map((name) => element.getAttribute(name) ?? ""),
          ],
    ),
  );
}

test("no English reaches a Romanian reader", async (t) => {
  const server = await Server.start(t, feltSettings);
  const messages: Messages = await server.get("messages");
  const legends: Legends = await server.get("legends");
  const pairs = [
    ...Object.values(messages).flatMap((table) => Object.values(table)),
    ...Object.values(legends).map(({ label }) => label),
  ];
  const romanian = new Set(wordsIn([...textsIn(ro), ...pairs.map((pair) => pair.ro)]));
  const english = new Set(
    wordsIn([...textsIn(en), ...pairs.map((pair) => pair.en)]).filter((word) => !romanian.has(word)),
  );
  for (const name of ["vrancea", "sørensen"]) english.delete(name);

  await t.test("every text has its Romanian, which does not speak of predicting", () => {
    assert.deepEqual(
      pairs.filter((pair) => !pair.ro || (pair.ro === pair.en && / [a-z]{3}/.test(pair.en))),
      [],
    );
    assert.deepEqual(
      [...romanian].filter((word) => /^(the|and|with|from|not|this|was|map|synthetic|predic.*|prezis.*)$/.test(word)),
      [],
    );
  });

  await t.test("no text has a seismologist's jargon", () => {
    assert.deepEqual(
      wordsIn(textsIn(ro)).filter((word) => /^(origin|cartografi|rezidu|izoseist|flux)/.test(word)),
      [],
    );
  });

  await server.post("events", origin({ kind: "exercise", place: "" }));
  await server.post("events/main/observations", stationsCsv);
  await server.post(
    "events/main/observations",
    "station,name,source,lon,lat,pga_cm_s2\nSYN,Bacău,synthetic,26.9,46.57,200\nPLO,Ploiești,,26,45,0.001\n",
  );
  await server.post("events/main/exclusions", { station: "CRA", reason: "șurub slăbit" });
  await server.post("events/main/checks", { county: "BZ", place: "Berca", state: "heavy", note: "școala" });
  await server.post("events", origin({ id: "far", place: "", lon: 140, lat: 36, time: minutesAgo(3000) }));
  await server.post("events", origin({ id: "bare", place: "", magnitude: null, time: minutesAgo(4000) }));
  const page = await open(t, server, {
    hash: "lang=ro",
    expectedErrors: /status of 404.*events\/nimic/,
    prepare: (blank) => blank.addInitScript((given) => sessionStorage.setItem("vshake.token", given), token),
  });
  const isAllRomanian = async () =>
    assert.deepEqual(
      wordsIn(await textsOn(page)).filter((word) => english.has(word)),
      [],
    );

  const views: [string, string | RegExp][] = [
    ["event=main", /UAT prioritare.*Locuitori în zone cu intensitate VI sau peste.*Grad mediu.*Fără decese/],
    ["event=main&county=BZ", /De verificat.*Răniți.*Avarii grave constatate.*Pentru acest județ/],
    ["event=main&tab=towns&at=26,45", /După prioritate.*Accelerați/],
    ["event=main&tab=stations&site=SYN", /Corecția după măsurători.*Bacău \(simulată\)/],
    ["event=main&tab=stations&site=CRA", "exclusă de operator (șurub slăbit)"],
    ["event=main&tab=stations&site=PLO&layer=psa10", "Include forțat"],
    ["event=main&tab=versions", "Primele județe"],
    ["event=main&tab=versions&county=BZ", /Ce s-a schimbat pentru Buzău.*Primele UAT/],
    ["event=main&tab=files", "Buletin"],
    ["event=main&tab=operate", "Corectează datele cutremurului"],
    ["event=far", /departe de România.*nu se poate face o hartă\.\s*\S/],
    ["event=bare", "nu se poate face o hartă"],
    ["event=nimic", "Detalii tehnice"],
  ];
  for (const [hash, expected] of views) {
    await t.test(`at #${hash}`, async () => {
      await page.goto(`${server.url}/#lang=ro&${hash}`);
      await shows(page.getByRole("main"), expected);
      await page.waitForFunction((loading) => !document.body.innerText.includes(loading), ro.loading);
      await isAllRomanian();
      await showsCount(page.locator(".technical"), hash === "event=nimic" ? 1 : 0);
    });
  }

  await t.test("in the dialogs", async () => {
    await follow(page, "Ultimul cutremur");
    for (const [name, expected] of [
      ["Evenimente", "din 3"],
      ["Eveniment nou", "Viteză"],
      ["Despre", "GeoNames"],
    ] as const) {
      await press(page, name);
      await shows(page.getByRole("dialog"), expected);
      await isAllRomanian();
      await page.keyboard.press("Escape");
    }
  });

  await t.test("in the sheet of a check", async () => {
    await page.goto(`${server.url}/#lang=ro&event=main&county=BZ`);
    await press(page, "Berca");
    await shows(page.getByRole("dialog"), /EXERCIȚIU.*Retrage verificarea/);
    await isAllRomanian();
    await page.keyboard.press("Escape");
  });

  await t.test("the check does notice English", async () => {
    await page.locator("h1").evaluate((heading) => heading.setAttribute("title", "synthetic"));
    await assert.rejects(isAllRomanian, /synthetic/);
  });
});
