import type { Page } from "playwright-core";

export interface Writing {
  text: string;
  x: number;
  y: number;
  font: string;
}

declare const window: { writings: Writing[] };

/** Notes what is written on the map's canvas, which has no elements to read. Call it before the page loads. */
export function recordWritings(page: Page): Promise<void> {
  return page.addInitScript(() => {
    const pens = CanvasRenderingContext2D.prototype;
    const { fillText, scale } = pens;
    window.writings = [];
    // Each drawing starts by setting its scale.
    pens.scale = function (x, y) {
      if (this.canvas.className === "symbols") window.writings = [];
      scale.call(this, x, y);
    };
    pens.fillText = function (text, x, y) {
      window.writings.push({ text, x, y, font: this.font });
      fillText.call(this, text, x, y);
    };
  });
}

/** Waits until the map has this text, and returns all that it has. */
export async function writingsWith(page: Page, text: string): Promise<Writing[]> {
  const found = await page.waitForFunction(
    (wanted) => window.writings.some((one) => one.text === wanted) && window.writings,
    text,
  );
  return (await found.jsonValue()) || [];
}
