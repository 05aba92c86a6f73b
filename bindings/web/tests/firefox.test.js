// Playwright drives only its own build of Firefox, so Puppeteer drives the one that is installed.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import puppeteer from "puppeteer-core";

const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
  ["firefox-esr", "firefox"].map((name) => join(folder, name)),
);
const executablePath = process.env.FIREFOX ?? onPath.find((path) => existsSync(path));
assert(executablePath, "there is no firefox on the path; install it, or name it in FIREFOX");

function shows(page, selector, text) {
  const isShown = (selector, text) => document.querySelector(selector)?.textContent.includes(text);
  return page.waitForFunction(isShown, {}, selector, text);
}

test("in Firefox, at a phone's width: a point by keyboard alone, and then a file", async (context) => {
  // Every name resolves to this machine, so that nothing can leave it.
  const extraPrefsFirefox = { "network.dns.forceResolve": "127.0.0.1", "network.proxy.type": 0 };
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, extraPrefsFirefox });
  context.after(() => browser.close());
  const [page, faults] = [await browser.newPage(), []];
  page.on("pageerror", (error) => faults.push(error));
  await page.setViewport({ width: 360, height: 740 });
  await page.goto(process.env.PAGE);

  const tabTo = async (id) => {
    for (let presses = 0; (await page.evaluate(() => document.activeElement.id)) !== id; presses++) {
      assert(presses < 12, `the Tab key does not reach #${id}`);
      await page.keyboard.press("Tab");
    }
  };
  for (const [end, words, shown] of [
    ["from", "nad83", "No realisation"],
    ["to", "EPSG:2272", "NGS 3702"],
  ]) {
    await tabTo(`${end}-words`);
    await page.keyboard.type(words);
    await page.keyboard.press("Enter");
    await shows(page, `#${end}-about`, shown);
  }
  await tabTo("point");
  await page.keyboard.type("40.2645, -76.8837");
  // By PROJ.
  await shows(page, ".pair", "2210253.7814");
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

  await (
    await page.$("#chooser")
  ).uploadFile(fileURLToPath(new URL("../../../cli/samples/gnss.csv", import.meta.url)));
  await shows(page, "#report", "none failed");
  assert.deepEqual(faults, []);
});
