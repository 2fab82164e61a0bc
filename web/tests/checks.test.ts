import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";

import type { Page } from "playwright-core";

import type { Checks, Impact, Place } from "../src/api/types";
import { follow, isInSight, open, press, shows, showsCount, signIn } from "./support/browser";
import { feltAnswer, feltSettings, minutesAgo, origin, Server } from "./support/server";

// All these inputs are synthetic.
const phone = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
const checksPath = "events/main/checks";
const checksRoute = /\/checks(\?|$)/;
// This file runs on both stores, but for the tests of what the page alone does.
const ofPageAlone = { skip: process.env.VSHAKE_TEST_STORE === "postgres" };

const listOn = (page: Page) => page.locator(".panel .with-checks");
const rowOf = (page: Page, name: string) =>
  listOn(page)
    .getByRole("row")
    .filter({ has: page.getByText(name, { exact: true }) });
const namesOn = (page: Page) => listOn(page).locator(".place").allInnerTexts();
const holding = (token: string) => (page: Page) =>
  page.addInitScript((given) => localStorage.setItem("vshake.token", given), token);

async function mark(page: Page, name: string, state: string, note?: string): Promise<void> {
  await rowOf(page, name).getByRole("button").click();
  if (note) await page.getByLabel("Note").fill(note);
  await press(page, state);
}

async function statesOn(server: Server): Promise<Record<string, unknown>> {
  const { checks }: Checks = await server.get(checksPath);
  return Object.fromEntries(checks.flatMap(({ place, state }) => (state ? [[place, state]] : [])));
}

async function afterEarthquake(t: TestContext, changes = {}, settings = "", files = {}) {
  const server = await Server.start(t, settings, files);
  await server.post("events", origin(changes));
  return { server, field: server.tokens("create", "ana", "--role", "field", "--counties", "BZ") };
}

test("an officer marks communes on a phone, and everyone sees it", async (t) => {
  const { server, field } = await afterEarthquake(t, { kind: "exercise" });
  const { places }: { places: Place[] } = await server.get("events/main/maps/1/places.json?county=BZ");
  const officer = await open(t, server, { ...phone, hash: `token=${field}` });
  const viewer = await open(t, server, { hash: "county=BZ" });
  const sheet = officer.getByRole("dialog");

  await t.test("a link signs in with one tap, leaves the address, and leads to the token's county", async () => {
    await sheet.getByRole("button", { name: "Sign in" }).tap();
    await shows(rowOf(officer, "Berca"), "Unchecked");
    assert.equal(new URL(officer.url()).hash, "#county=BZ");
    assert.doesNotMatch(await officer.locator("#app").innerText(), /New event|Operate|Passed over/);
    assert.equal(await officer.evaluate(() => document.documentElement.scrollWidth), 360);
  });

  await t.test("two taps mark a commune, and another page shows it", async () => {
    await shows(rowOf(viewer, "Berca"), "Unchecked");
    const row = rowOf(officer, "Berca");
    assert.ok(((await row.boundingBox())?.height ?? 0) >= 44);
    await row.tap();
    await shows(sheet, /Berca.*EXERCISE.*Mw 7\.4/);
    for (const button of await sheet.getByRole("button").all()) {
      await button.tap({ trial: true, force: await button.isDisabled() });
      assert.ok(
        (await isInSight(button)) && ((await button.boundingBox())?.height ?? 0) >= 44,
        await button.innerText(),
      );
    }
    await sheet.getByRole("button", { name: "Heavy damage found" }).tap();
    await shows(rowOf(viewer, "Berca"), "Heavy damage found");
    await shows(row, /Heavy damage found.*ana/);
    await shows(
      viewer.locator(".counts"),
      `Checked: 1 With heavy damage: 1 Team sent: 0 Unchecked: ${places.length - 1}`,
    );
  });

  await t.test("a correction replaces it, and its note is text that only a token shows", async () => {
    const note = "<img src=x> <b>the school</b>";
    await mark(officer, "Berca", "Slight damage found", note);
    await shows(rowOf(viewer, "Berca"), "Slight damage found");
    await viewer.reload();
    await shows(rowOf(viewer, "Berca"), "Slight damage found");
    assert.doesNotMatch(await rowOf(viewer, "Berca").innerText(), /Heavy|school|ana/);
    await signIn(viewer, server.tokens("create", "prefect", "--role", "read"));
    await shows(rowOf(viewer, "Berca"), note);
    await mark(officer, "Nehoiu", "Damage found", "the bridge");
    await shows(rowOf(viewer, "Nehoiu"), /ana.*the bridge/);
    assert.equal(await listOn(viewer).locator("tbody :is(button, img, b)").count(), 0);
    await press(viewer, "Sign out");
    await showsCount(viewer.locator(".note"), 0);
  });

  await t.test("a team that is sent leaves the finding, and a withdrawal clears both", async () => {
    await mark(officer, "Berca", "Team sent");
    await shows(rowOf(viewer, "Berca"), /Slight damage found\s*Team sent/);
    await mark(officer, "Berca", "Withdraw the check");
    await shows(rowOf(viewer, "Berca"), "Unchecked");
    assert.doesNotMatch(await rowOf(viewer, "Berca").innerText(), /found|sent/);
    assert.deepEqual(await statesOn(server), { Nehoiu: "damage" });
  });

  await t.test("the keyboard marks the next place to check, which then leaves that list", async () => {
    const nextOn = (page: Page) => page.getByRole("group", { name: "Check next" });
    await nextOn(officer).getByRole("button", { name: "Buzău" }).press("Enter");
    await sheet.waitFor();
    for (const key of ["Tab", "Tab", "Enter"]) await officer.keyboard.press(key);
    await shows(rowOf(viewer, "Buzău"), "Team sent");
    assert.match(await nextOn(viewer).innerText(), /^Check next:\s*Râmnicu Sărat/);
  });

  await t.test("new maps and a new earthquake leave the open sheet and its note alone", async () => {
    await rowOf(officer, "Vernești").tap();
    await officer.getByLabel("Note").fill("half a no");
    const before = await rowOf(officer, "Vernești").boundingBox();
    const { latest_map } = await server.post(checksPath, { county: "IS", place: "Iași", state: "slight" });
    await shows(officer.locator(".provenance"), `Version ${latest_map.version}`);
    await shows(officer.locator(".county-change"), `version ${latest_map.version - 1}`);
    assert.deepEqual(await rowOf(officer, "Vernești").boundingBox(), before);
    await server.post("events", origin({ id: "next", time: minutesAgo(1), magnitude: 6.1 }));
    await shows(officer.locator("h1"), "Mw 6.1");
    await shows(sheet, "Mw 7.4");
    await press(officer, "No damage found");
    await shows(rowOf(officer, "Vernești"), "Unchecked");
    await server.getOnce<Checks>(checksPath, ({ checks }) => checks.some(({ note }) => note === "half a no"));
    assert.deepEqual((await server.get("events/next/checks")).checks, []);
  });

  await t.test("the country's view sums the checks up", async () => {
    await viewer.goto(`${server.url}/#event=main`);
    await shows(viewer.locator(".counts"), /^Checked: 3 Team sent: 1 $/);
  });

  await t.test("a place's card shows its check, and marks it", async () => {
    await officer.goto(`${server.url}/#event=main&at=26.3,45.4167`);
    await shows(officer.locator(".card"), /Damage found.*the bridge/);
    await press(officer, "Mark Nehoiu");
    await press(officer, "Heavy damage found");
    await shows(viewer.locator(".counts"), "With heavy damage: 1");
  });

  await t.test("a finding among the map's sites is shown as one, with no number", async () => {
    await viewer.goto(`${server.url}/#event=main&tab=stations`);
    await viewer.locator(".sites").getByRole("link", { name: "Iași" }).click();
    await shows(viewer.locator(".card"), /Field check.*Slight damage found/);
    assert.equal(await viewer.locator(".card table").count(), 0);
  });

  await t.test("another county's places can be read but not marked", async () => {
    await officer.goto(`${server.url}/#event=main&county=IS&at=27.6,47.1667`);
    await shows(rowOf(officer, "Iași"), "Slight damage found");
    await shows(officer.locator(".card"), "Slight damage found");
    assert.equal(await officer.locator("[aria-haspopup=dialog]").count(), 0);
  });

  await t.test("the situation report is the county's, in the page's language, and is read with the token", async () => {
    await officer.goto(`${server.url}/#event=main&county=BZ&lang=ro`);
    const [response, download] = await Promise.all([
      officer.waitForResponse(/situation/),
      officer.waitForEvent("download"),
      follow(officer, "Raport de situație"),
    ]);
    assert.equal(response.url(), `${server.url}/api/v1/events/main/situation.pdf?county=BZ`);
    assert.equal(response.request().headers().authorization, `Bearer ${field}`);
    assert.equal(download.suggestedFilename(), "main-BZ-situation.pdf");
  });
});

test("a check made with no link is kept, and sent later", async (t) => {
  const { server, field } = await afterEarthquake(t);
  await server.post("events", origin({ id: "old", time: minutesAgo(50_000), magnitude: 5 }));
  const expectedErrors = /net::ERR_|status of (503|401|403)/;
  const officer = await open(t, server, { ...phone, hash: "county=BZ", expectedErrors });
  const banner = officer.locator(".outbox");
  await press(officer, "Sign in");
  await officer.getByLabel("Stay signed in").check();
  await officer.getByLabel("Token").fill(field);
  await officer.keyboard.press("Enter");
  const failPosts = () =>
    officer
      .context()
      .route(checksRoute, (route) =>
        route.request().method() === "POST" ? route.fulfill({ status: 503 }) : route.continue(),
      );

  await t.test("with the server gone, the list still works, and the checks go in order when it is back", async () => {
    await rowOf(officer, "Berca").getByRole("button").waitFor();
    await server.stop();
    await shows(officer.locator(".banners"), "NO CONNECTION");
    await mark(officer, "Berca", "Heavy damage found");
    await mark(officer, "Berca", "Slight damage found");
    await shows(rowOf(officer, "Berca"), /Slight damage found\s*not sent yet/);
    await shows(banner, "2 checks not sent yet");
    await server.run();
    await showsCount(banner, 0);
    await shows(rowOf(officer, "Berca"), /Slight damage found.*ana/);
    assert.deepEqual(await statesOn(server), { Berca: "slight" });
  });

  await t.test("it survives a reload and a move to another event, and does not override a later check", async () => {
    await failPosts();
    await mark(officer, "Nehoiu", "No damage found");
    await mark(officer, "Vernești", "Damage found", "a wall");
    await officer.reload();
    await shows(rowOf(officer, "Vernești"), /Damage found\s*not sent yet.*a wall/);
    await server.post(checksPath, { county: "BZ", place: "Nehoiu", state: "heavy" });
    await officer.goto(`${server.url}/#event=old&county=BZ`);
    await shows(rowOf(officer, "Vernești"), "Unchecked");
    await shows(banner, "2 checks not sent yet");
    await officer.context().unroute(checksRoute);
    await showsCount(banner, 0);
    assert.deepEqual(await statesOn(server), { Berca: "slight", Nehoiu: "heavy", Vernești: "damage" });
    await officer.goto(`${server.url}/#county=BZ`);
    await shows(rowOf(officer, "Nehoiu"), "Heavy damage found");
  });

  await t.test("a correction wins, though the check before it was slow on its way", async () => {
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    await officer.route(checksRoute, (route) => released.then(() => route.continue()));
    await mark(officer, "Berca", "Heavy damage found");
    await mark(officer, "Berca", "No damage found");
    await officer.waitForTimeout(1000);
    release();
    await showsCount(officer.locator(".unsent"), 0);
    assert.equal((await statesOn(server)).Berca, "none");
    await officer.unroute(checksRoute);
  });

  await t.test("a second tab does not send it again", async () => {
    const tab = await officer.context().newPage();
    await tab.goto(officer.url());
    await rowOf(tab, "Berca").getByRole("button").waitFor();
    let posts = 0;
    officer.context().on("request", (request) => (posts += Number(request.method() === "POST")));
    await mark(officer, "Berca", "Team sent");
    await shows(rowOf(tab, "Berca"), /Team sent.*ana/);
    assert.equal(posts, 1);
    await tab.close();
  });

  await t.test("with the token revoked, it waits for someone to sign in", async () => {
    server.tokens("revoke", "ana");
    await mark(officer, "Pogoanele", "Team sent");
    await shows(banner, "1 check not sent yet. Sign in to send.");
  });

  await t.test("one that is refused stays with its reason, and can be tried again", async () => {
    await signIn(officer, server.tokens("create", "dan", "--role", "field", "--counties", "DJ,OT"));
    await shows(banner, /NOT RECORDED.*Pogoanele: Team sent.*This token may not check that place/);
    await officer.reload();
    await shows(banner, "NOT RECORDED");
    await shows(rowOf(officer, "Pogoanele"), "Unchecked");
    await press(officer, "Sign out");
    await signIn(officer);
    await press(officer, "Try again");
    await showsCount(officer.locator(".outbox, .unsent"), 0);
    assert.equal((await statesOn(server)).Pogoanele, "team_sent");
  });
});

test("the county's list holds through notices, new maps and failures", ofPageAlone, async (t) => {
  const { server, field } = await afterEarthquake(t);
  const check = (place: string, state: string) => server.post(checksPath, { county: "BZ", place, state });
  const page = await open(t, server, { hash: "county=BZ", expectedErrors: /net::ERR_|status of 503/ });

  await t.test("a notice is not undone by a list that was already on its way", async () => {
    const [old] = await Promise.all([server.get(checksPath), shows(page.locator(".counts"), "Checked: 0")]);
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    let reads = 0;
    // Only the first read is answered, so that no later one can put things right.
    await page.route(checksRoute, (route) => reads++ || released.then(() => route.fulfill({ json: old })));
    await Promise.all([page.waitForRequest(checksRoute), page.reload()]);
    await check("Berca", "damage");
    await shows(rowOf(page, "Berca"), "Damage found");
    const nextRead = page.waitForRequest(checksRoute);
    release();
    await nextRead;
    assert.match(await rowOf(page, "Berca").innerText(), /Damage found/);
    await page.unroute(checksRoute);
  });

  await t.test("if the live list fails, the version's checks are shown, and the page says so", async () => {
    await page.route(checksRoute, (route) => route.fulfill({ status: 503 }));
    await page.reload();
    await shows(page.locator(".progress"), /Checked: 1.*The live list cannot be read/);
    await shows(rowOf(page, "Berca"), "Damage found");
    await page.unroute(checksRoute);
    await page.getByText("The live list cannot be read").waitFor({ state: "detached" });
  });

  await t.test("rows keep their order under the pointer, and take the new one once it rests", async () => {
    const before = await namesOn(page);
    const last = before.at(-1) ?? assert.fail();
    await listOn(page).hover();
    const moving = setInterval(() => void listOn(page).dispatchEvent("pointermove"), 500);
    const degreeBefore = await rowOf(page, "Buzău").locator("td").allInnerTexts();
    await check(last, "heavy");
    const { latest_map } = await check("Buzău", "none");
    await shows(page.locator(".provenance"), `Version ${latest_map.version}`);
    await rowOf(page, "Buzău").getByText(degreeBefore[1], { exact: true }).waitFor({ state: "detached" });
    const held = await namesOn(page);
    clearInterval(moving);
    assert.deepEqual(held, before);
    await listOn(page).locator("tbody tr:last-child").filter({ hasNotText: last }).waitFor();
  });

  await t.test("the list stays usable if the link fails just as a version is announced", async () => {
    await signIn(page, field);
    await rowOf(page, "Berca").getByRole("button").waitFor();
    await page.route(/\/maps\//, (route) => route.abort());
    await check("Nehoiu", "slight");
    await shows(page.locator(".panel section, .panel .notice"), "This could not be read");
    await mark(page, "Berca", "Heavy damage found");
    await shows(rowOf(page, "Berca"), /Heavy damage found.*ana/);
  });
});

test("the public's reports of heavy damage are shown as unconfirmed, until there is a finding", async (t) => {
  // So mild an earthquake that the map sets these answers aside.
  const { server, field } = await afterEarthquake(t, { magnitude: 5 }, feltSettings);
  const page = await open(t, server, { ...phone, prepare: holding(field) });
  await shows(page.locator(".consequences"), "Estimate for Buzău: no injuries or loss of homes expected");
  assert.equal(await page.locator(".progress").count(), 0);
  for (let person = 0; person < 20; ++person) {
    await server.call("POST", "felt", { ...feltAnswer(person), lon: 26.68, lat: 45.28, damage: 3 });
  }
  const box = page.locator(".unconfirmed");
  await shows(box, /UNCONFIRMED.*Berca: 20 reports/);
  await box.getByRole("button").tap();
  await press(page, "Team sent");
  await shows(box, /Berca: 20 reports\s*Team sent/);
  await box.getByRole("button").tap();
  await press(page, "Heavy damage found");
  await showsCount(box, 0);
  await shows(page.locator(".verdict.heavy"), "Heavy damage found at Berca");
});

test("two places of one name are kept apart, each with its own buildings", ofPageAlone, async (t) => {
  const header = "name,country,county,lon,lat,population,earth_houses,pre_1977_blocks";
  const places = `${header},dwellings_a,dwellings_b,dwellings_c,dwellings_d
Berca,RO,Buzău,26.68,45.28,8000,1234,5,1300,1000,500,200
Berca,RO,Buzău,27.05,45.38,2000,77,0,80,500,100,20
`;
  const { server, field } = await afterEarthquake(t, {}, '[region]\nplaces_file = "p.csv"', { "p.csv": places });
  const page = await open(t, server, { prepare: holding(field) });
  const withHouses = (count: string) => rowOf(page, "Berca").filter({ hasText: `Adobe or earth houses: ${count} ·` });
  await withHouses("77").getByRole("button").click();
  await press(page, "Damage found");
  await shows(withHouses("77"), /Damage found.*ana.*Pre-1977 blocks: 0/);
  await shows(withHouses("1,234"), /Unchecked.*Pre-1977 blocks: 5/);
  assert.equal((await server.get(checksPath)).checks[0].lon, 27.05);
});

test("the consequences are ranges with their basis, for Romania and for a county", ofPageAlone, async (t) => {
  const { server } = await afterEarthquake(t);
  const page = await open(t, server);
  const box = page.locator(".consequences");

  for (const [area, county] of Object.entries({ Romania: "", Buzău: "county=BZ" })) {
    await t.test(`for ${area}`, async () => {
      const { consequences, consequences_basis }: Impact = await server.get(`events/main/maps/1/impact.json?${county}`);
      await page.goto(`${server.url}/#${county}`);
      await shows(box, `Estimate for ${area}`);
      const { injured, without_shelter, unusable_dwellings } = consequences;
      assert.deepEqual(
        await box.locator("dd").allInnerTexts(),
        [injured, without_shelter, unusable_dwellings].map(({ low, high }) =>
          [low, high].map((end) => end.toLocaleString("en")).join("–"),
        ),
      );
      await shows(box, consequences_basis.message);
      await shows(box, /80\s%/);
      await shows(page.locator(".panel"), /Chance of each death toll.*No deaths/);
    });
  }

  await t.test("a range from zero has only its top, and one of zeros has no number", async () => {
    await page.route(/impact\.json\?county=BZ/, async (route) => {
      const json: Impact = await (await route.fetch()).json();
      Object.assign(json.consequences, { injured: { low: 0, high: 0 }, without_shelter: { low: 0, high: 30 } });
      await route.fulfill({ json });
    });
    await page.reload();
    await shows(box, /Injured\s*none expected\s*People without shelter\s*up to 30/);
    await page.unrouteAll();
  });

  await t.test("a cancelled event has none, and sends nobody to check", async () => {
    await shows(page.locator(".next"), "Buzău");
    const { latest_map } = await server.post("events/main/cancel", { reason: "false" });
    await shows(page.locator(".provenance"), `Version ${latest_map.version}`);
    assert.equal(await page.locator(".consequences, .next").count(), 0);
    assert.doesNotMatch(await page.locator(".panel").innerText(), /death toll/);
  });
});
