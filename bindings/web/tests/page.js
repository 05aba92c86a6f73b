// Opens the built page in Chromium. `cargo xtask web --test` serves it, and names it in PAGE.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const PAGE = process.env.PAGE;
export const PROJECT = fileURLToPath(new URL("../../..", import.meta.url));

const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
assert(executablePath, "there is no chromium on the path; install it, or name it in CHROMIUM");
// No name resolves, so nothing can leave this machine.
const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"];
const browser = await chromium.launch({ executablePath, args });
after(() => browser.close());

/** A test on a new page. It fails on any error, breach of the policy, or request to another site. */
export function flow(name, work, options = {}) {
  test(name, async (context) => {
    const visit = await browser.newContext({
      permissions: ["clipboard-read", "clipboard-write"],
      // A service worker's requests would pass by a test's routes.
      serviceWorkers: "block",
      ...options,
    });
    const [faults, allowed] = [[], [PAGE, "blob:"]];
    visit.on("weberror", (error) => faults.push(error.error()));
    visit.on("console", (message) => /Content.Security/.test(message.text()) && faults.push(message.text()));
    visit.on(
      "request",
      (request) => allowed.some((start) => request.url().startsWith(start)) || faults.push(request.url()),
    );
    // Whatever grids were copied into the page, a test starts without them.
    await visit.route("**/grids/index.json", (route) => route.fulfill({ json: [] }));
    try {
      const page = await visit.newPage();

      await work(page, { allowed, context });
      if (process.env.SCREENSHOTS)
        await page.screenshot({
          path: join(process.env.SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`),
          fullPage: true,
        });
    } finally {
      await visit.close();
    }
    assert.deepEqual(faults, []);
  });
}

export function reference(name) {
  const [header, ...rows] = readFileSync(join(PROJECT, "tests/data/reference", name), "utf8")
    .trim()
    .split("\n");
  return rows.map((row) =>
    Object.fromEntries(row.split(",").map((cell, at) => [header.split(",")[at], cell])),
  );
}

export function assertNear(got, expected, within) {
  assert.equal(got.length, expected.length);
  got.forEach((value, at) => assert(Math.abs(value - expected[at]) <= within, `${got} is not ${expected}`));
}

/** Waits until the point's result is this. */
export async function result(page, expected, within) {
  const isShown = ([expected, within]) => {
    const shown = [...document.querySelectorAll(".pair dd")].map((cell) => cell.textContent);
    return expected.every((cell, at) => Math.abs(shown[at] - cell) <= within);
  };
  for (let tries = 0; !(await page.evaluate(isShown, [expected, within])); tries++) {
    assert(tries < 400, `${expected} is not in: ${await page.innerText("#result")}`);
    await page.waitForTimeout(50);
  }
}

export function shows(page, selector, hasText) {
  return page.locator(selector, { hasText }).first().waitFor();
}

export function choose(page, name, content) {
  return page.setInputFiles("#chooser", { name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

/** Drops a file as a person would, on an element. */
export async function drop(page, selector, name, content) {
  const make = ([name, bytes]) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  };
  await page.dispatchEvent(selector, "drop", {
    dataTransfer: await page.evaluateHandle(make, [name, [...Buffer.from(content)]]),
  });
}

export async function download(page, ending) {
  const link = page.locator(`a[download$=".${ending}"]`);
  const [file] = await Promise.all([page.waitForEvent("download"), link.click()]);
  return readFileSync(await file.path());
}

/** Clicks a button, and gives the file that it saves. */
export async function saved(page, name) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name }).click(),
  ]);
  return readFileSync(await file.path());
}

export function sample(name) {
  return join(PROJECT, "cli/samples", name);
}
