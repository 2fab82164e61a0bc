import assert from "node:assert/strict";
import { after, type TestContext } from "node:test";

import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";

import { launch } from "./chromium";
import { type Server, token } from "./server";

let browser: Promise<Browser> | undefined;
after(async () => (await browser)?.close());

interface Options extends BrowserContextOptions {
  /** Another page than the dashboard. */
  path?: string;
  hash?: string;
  /** The console errors that the test brings about on purpose. */
  expectedErrors?: RegExp;
  prepare?: (page: Page) => Promise<unknown>;
}

/** Opens the dashboard. The test fails on any console error, policy violation or request to another host. */
export async function open(test: TestContext, server: Server, options: Options = {}): Promise<Page> {
  const { path = "", hash = "", expectedErrors, prepare, ...contextOptions } = options;
  const context = await (
    await (browser ??= launch())
  ).newContext({
    viewport: { width: 1280, height: 800 },
    locale: "en-GB",
    timezoneId: "America/Lima",
    ...contextOptions,
  });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(String(error.stack)));
  page.on("console", (message) => {
    const text = `${message.text()} ${message.location().url}`;
    if (message.type() === "error" && !expectedErrors?.test(text)) faults.push(text);
  });
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== server.url) faults.push(`outside request: ${request.url()}`);
  });
  server.beforeCleanUp.push(() => context.close());
  test.after(() => assert.deepEqual(faults, []));
  await prepare?.(page);
  await page.goto(`${server.url}/${path}#${hash}`);
  return page;
}

/** Waits until the text is on show in that part of the page. */
export async function shows(part: Locator, text: string | RegExp): Promise<void> {
  await part
    .filter({ hasText: text, visible: true })
    .first()
    .waitFor()
    .catch(async () => assert.fail(`${part} lacks ${text}; it has ${JSON.stringify(await part.allInnerTexts())}`));
}

/** Waits until there are that many. The map and the plots are drawn a moment after the text that goes with them. */
export async function showsCount(parts: Locator, count: number): Promise<void> {
  if (count > 0) await parts.nth(count - 1).waitFor({ state: "attached" });
  await parts.nth(count).waitFor({ state: "detached" });
}

/** Whether all of it is on the screen, with nothing in front of it. */
export function isInSight(part: Locator): Promise<boolean> {
  return part.evaluate((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const front = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
    return left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight && element.contains(front);
  });
}

export const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).last().click();
export const follow = (page: Page, name: string | RegExp) => page.getByRole("link", { name }).first().click();

export async function signIn(page: Page, given = token): Promise<void> {
  await press(page, "Sign in");
  await page.getByLabel("Token").fill(given);
  await page.keyboard.press("Enter");
}

/** Waits for a tile of that layer and version to be drawn. Call it before the action that asks for the tile. */
export async function tileArrives(page: Page, version: number, layer: string): Promise<void> {
  await page.waitForResponse((response) => response.ok() && response.url().includes(`/${version}/tiles/${layer}/`));
  await page.locator(".leaflet-tile-loaded").first().waitFor();
}
