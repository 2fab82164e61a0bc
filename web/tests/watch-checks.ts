// The browser's part of `scripts/benchmark checks`. Usage: watch-checks URL TOKEN VIEW..., where a view is a county's
// code, or RO for the country. It opens a page for each, and prints "VIEW COUNT TIME" whenever that page draws a new
// count of marked places. The time is in milliseconds since 1970.

import { launch } from "./support/chromium";

const [url, token, ...views] = process.argv.slice(2);
const browser = await launch();

for (const view of views) {
  const page = await browser.newPage({ locale: "en-GB" });
  await page.addInitScript((given) => localStorage.setItem("vshake.token", given), token);
  await page.goto(`${url}/#${view === "RO" ? "" : `county=${view}`}`);
  await page.locator(".counts strong").first().waitFor();
  await page.exposeFunction("noteCount", (count: number, timeMs: number) => console.log(view, count, timeMs));
  await page.evaluate(() => {
    const { noteCount } = window as unknown as { noteCount: (count: number, timeMs: number) => void };
    let before = 0;
    new MutationObserver(() => {
      const text = document.querySelector(".counts")?.textContent?.replaceAll(",", "") ?? "";
      const count = [...text.matchAll(/(?:Checked|Team sent): (\d+)/g)].reduce((sum, [, part]) => sum + +part, 0);
      if (count !== before) requestAnimationFrame(() => noteCount(count, Date.now()));
      before = count;
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
}
console.log("ready");
