// Turns one language's Markdown of the duty officer's guide into a page. Usage: render LANGUAGE SOURCE OUTPUT
// The page is served from assets/, beside its style sheet and its pictures, so every link is relative to that folder.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

import { Marked } from "marked";

import { en } from "../src/text/en";
import { ro } from "../src/text/ro";
import { density } from "./density";

const [language, source, output] = process.argv.slice(2);
const words = [en, ro].find((one) => one.language === language);
assert.ok(words && source && output, "usage: render en|ro SOURCE OUTPUT");

/** Reads a PNG file's header, so that the text does not jump as the pictures load. */
function sizeOf(path: string): string {
  const png = readFileSync(path);
  const [width, height] = [16, 20].map((offset) => Math.round(png.readUInt32BE(offset) / density));
  return `width="${width}" height="${height}"`;
}

const guides: Record<string, string> = { "duty-officer.md": "guide.en.html", "duty-officer.ro.md": "guide.ro.html" };

const markdown = new Marked({
  walkTokens(token) {
    // No other page of the docs is served, and the reader may have no internet.
    if (token.type === "link") token.href = guides[token.href] ?? assert.fail(`${source} links to ${token.href}`);
  },
  renderer: {
    image({ href, text }) {
      assert.match(href, /^pictures\/guide-[\w.-]+\.png$/, `${source} shows ${href}, which is not served`);
      const alt = text.replaceAll("&", "&amp;").replaceAll('"', "&quot;");
      return `<img src="${basename(href)}" alt="${alt}" ${sizeOf(join(dirname(source), href))} />`;
    },
  },
});

const body = markdown.parse(readFileSync(source, "utf8"), { async: false });
const title = /<h1>(.+)<\/h1>/.exec(body)?.[1] ?? assert.fail(`${source} has no title`);

writeFileSync(
  output,
  `<!doctype html>
<html lang="${words.locale}">
<head>
<meta charset="utf-8" />
<meta name="viewport" content="width=device-width, initial-scale=1" />
<title>${title} · vshake</title>
<link rel="icon" href="icon.svg" />
<link rel="stylesheet" href="guide.css" />
</head>
<body>
<nav><a href="../#lang=${words.language}">${words.guide.back}</a></nav>
<main>
${body}</main>
</body>
</html>
`,
);
