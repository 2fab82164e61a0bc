// Takes the pictures of the duty officer's guide again, from a synthetic exercise on a phone's screen:
//   cmake --build build --target guide_pictures
// It runs as a test, so that it can use the tests' server and browser, and fails if the page reports an error.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";

import type { Locator, Page } from "playwright-core";

import { en } from "../src/text/en";
import { ro } from "../src/text/ro";
import { open, press, shows } from "../tests/support/browser";
import { minutesAgo, origin, Server } from "../tests/support/server";
import { density } from "./density";

const folder = process.argv[2] ?? assert.fail("name the folder for the pictures");
// The screen is tall enough to need no scrolling, under which the banners would cover a picture.
const phone = { viewport: { width: 390, height: 1600 }, deviceScaleFactor: density, hasTouch: true, isMobile: true };

/** Saves the screen's whole width, from the top of one part to the bottom of another. */
async function saveStrip(page: Page, path: string, first: Locator, last: Locator, margin = 0): Promise<void> {
  const [top, bottom] = [await first.boundingBox(), await last.boundingBox()];
  assert.ok(top && bottom);
  const y = Math.max(0, top.y - margin);
  const clip = { x: 0, y, width: phone.viewport.width, height: bottom.y + bottom.height + margin - y };
  await page.screenshot({ path, clip });
}

for (const words of [en, ro]) {
  test(`the guide's pictures, in ${words.locale}`, async (t) => {
    const pathOf = (name: string) => join(folder, `guide-${name}.${words.language}.png`);
    const server = await Server.start(t);
    await server.post("events", origin({ kind: "exercise", time: minutesAgo(2) }));
    const token = server.tokens("create", "isu-buzau", "--role", "field", "--counties", "BZ");
    const page = await open(t, server, {
      ...phone,
      locale: words.locale,
      hash: `token=${token}`,
      expectedErrors: /net::ERR_/,
    });
    const part = (selector: string) => page.locator(selector).first();
    await press(page, words.bar.signIn);
    await shows(part(".next"), "Buzău");
    await shows(part(".consequences"), "Buzău");
    await shows(part(".connection"), words.bar.links.live);

    await saveStrip(page, pathOf("verdict"), part(".bar"), part(".summary > .warnings"), 6);
    await saveStrip(page, pathOf("help"), part(".consequences"), part(".consequences dl"), 2);

    await part(".next button").click();
    await page.getByRole("dialog").screenshot({ path: pathOf("mark") });

    await server.stop();
    await press(page, words.checks.states.team_sent);
    await shows(part(".banners"), words.alerts.lost);
    await shows(part(".banners"), words.checks.willGo);
    await saveStrip(page, pathOf("offline"), part(".bar"), part(".banners"));
  });
}
