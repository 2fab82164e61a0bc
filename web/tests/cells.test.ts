import assert from "node:assert/strict";
import { test } from "node:test";

import { follow, open, press, shows, signIn } from "./support/browser";
import { feltAnswer, feltSettings, origin, Server } from "./support/server";

test("an operator sets a cell of answers aside, and takes it back", async (t) => {
  const server = await Server.start(t, feltSettings);
  await server.post("events", origin());
  for (const person of [1, 2, 3, 4]) await server.call("POST", "felt", feltAnswer(person));
  const page = await open(t, server, { hash: "event=main&tab=operate" });
  const summary = page.locator(".summary");
  await signIn(page);
  await page.getByText("The public's answers", { exact: true }).click();
  await shows(page.locator(".cells"), "4 / 4");
  await shows(summary, "1 report");
  await press(page, "Set aside");
  await shows(summary, "0 reports");
  await press(page, "Take back");
  await shows(summary, "1 report");

  await page.evaluate("location.hash = 'tab=stations&lang=ro'");
  await shows(page.locator(".sites"), "Răspunsurile populației");
  assert.doesNotMatch(await page.locator(".sites").innerText(), /felt|cell/);
});

test("the dashboard links to the form only while it is open", async (t) => {
  const server = await Server.start(t, feltSettings);
  const page = await open(t, server);
  const link = page.getByRole("link", { name: "Did you feel it?" });
  await link.waitFor();
  await signIn(page);
  await press(page, "Felt form");
  await press(page, "Close the form");
  await link.waitFor({ state: "detached" });
  assert.equal((await server.get("felt")).open, false);
  await press(page, "Felt form");
  await press(page, "Open the form");
  await follow(page, "Did you feel it?");
  await shows(page.locator("h1"), "Did you feel the earthquake?");
});
