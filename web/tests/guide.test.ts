import assert from "node:assert/strict";
import { test } from "node:test";

import { en } from "../src/text/en";
import { ro } from "../src/text/ro";
import { follow, isInSight, open, press, shows } from "./support/browser";
import { Server } from "./support/server";

/** Every text in a table of words. One that takes a value gets a blank. */
function textsIn(words: unknown): string[] {
  if (typeof words === "function") return [String(words(""))];
  return typeof words === "object" && words ? Object.values(words).flatMap(textsIn) : [String(words)];
}

test("a phone reaches the guide in either language, and About has the version", async (t) => {
  const server = await Server.start(t);
  const page = await open(t, server, { viewport: { width: 360, height: 640 } });
  const { version } = await (await fetch(`${server.url}/healthz`)).json();
  const serverTexts = textsIn(await server.get("messages"));
  const outlines: string[][] = [];

  for (const words of [en, ro]) {
    await press(page, words.bar.about);
    await shows(page.getByRole("dialog"), words.about.version(version));
    await page.keyboard.press("Escape");

    const link = page.getByRole("link", { name: words.guide.link });
    assert.ok(await isInSight(link));
    const [tab] = await Promise.all([page.waitForEvent("popup"), link.click()]);
    await tab.waitForLoadState();
    // Only the first tab is watched for errors and outside requests, so the guide is read there.
    await page.goto(tab.url());
    await tab.close();

    assert.equal(await page.locator("html").getAttribute("lang"), words.locale);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    const pictures = await page.evaluate(() => [...document.images].map((one) => [one.src, one.naturalWidth] as const));
    assert.ok(pictures.length > 0);
    for (const [url, width] of pictures) {
      assert.ok(width > 0 && url.endsWith(`.${words.language}.png`), url);
      assert.equal((await fetch(url)).headers.get("content-type"), "image/png");
    }
    assert.equal(await page.locator('[href^="/"], [src^="/"]').count(), 0, "a path prefix needs relative links");
    outlines.push(await page.locator("h1, h2, img, li, tr").evaluateAll((parts) => parts.map((one) => one.tagName)));

    // The guide uses bold only to quote the page.
    const texts = [...textsIn(words), ...serverTexts];
    const labels = await page.locator("strong").allInnerTexts();
    const unknown = labels.filter((label) => !texts.some((text) => text.includes(label)));
    assert.deepEqual(unknown, []);

    // These lead to the dashboard in the other language.
    await follow(page, words.otherLanguage.name);
    await follow(page, (words === en ? ro : en).guide.back);
  }
  await shows(page.locator(".bar"), en.guide.link);
  assert.deepEqual(outlines[0], outlines[1]);
});
