import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { PAGE, assertNear, choose, download, drop, flow, reference, shows } from "./page.js";

const POINTS = reference("points_1983.csv").filter((row) => row.ngs_code === "3702");
const TABLE = `name,lat,lon\n${POINTS.map((row, at) => `p${at},${row.lat},${row.lon}\n`).join("")}`;
const GRID = POINTS.flatMap((row) => [row.x, row.y]);
const folder = mkdtempSync(join(tmpdir(), "stateplane-"));
after(() => rmSync(folder, { recursive: true }));

function lastPairs(csv) {
  return String(csv)
    .trim()
    .split("\n")
    .slice(1)
    .flatMap((row) => row.split(",").slice(-2));
}

flow("a dropped table is read, previewed as text, mapped and downloaded", async (page) => {
  await page.goto(`${PAGE}#from=nad83&to=EPSG:32129`);
  await drop(page, "main", "<b>wells.csv", `${TABLE}<img src=x>,#N/A,-77\n`);
  await shows(page, "#reading", /9 rows, 1 failed.*lat/);
  await shows(page, "tr.failure", "<img src=x>");
  assert.equal(await page.locator("img, #file-name b").count(), 0);
  assert.equal(await page.locator("#marks .row").count(), 8);
  assertNear(lastPairs(await download(page, "csv")).slice(0, -2), GRID, 2e-4);
});

flow("a refusal offers its remedies, which the next file does not inherit", async (page) => {
  await page.goto(`${PAGE}#from=EPSG:32129&to=nad83`);
  await choose(page, "swapped.csv", `x,y\n${POINTS.map((row) => `${row.y},${row.x}\n`).join("")}`);
  await page
    .getByRole("button", { name: /^columns: / })
    .first()
    .click();
  assertNear(
    lastPairs(await download(page, "csv")),
    POINTS.flatMap((row) => [row.lat, row.lon]),
    1e-8,
  );
  await choose(page, "right.csv", `x,y\n${POINTS[0].x},${POINTS[0].y}\n`);
  await shows(page, "#reading", "1 row, none failed");
});

flow("a file in no known system gets candidates", async (page) => {
  await page.goto(`${PAGE}#to=nad83`);
  await choose(
    page,
    "both.csv",
    `x,y,lat,lon\n${POINTS.map((row) => `${row.x},${row.y},${row.lat},${row.lon}\n`).join("")}`,
  );
  await shows(page, "#report .question", "does not say which system");
  await shows(page, "#candidates", /own latitudes and longitudes to \d\.\d mm, and no other comes close/);
  assert.equal(await page.locator("#report .failure").count(), 0);
  await page
    .locator("#candidates li:first-child", { hasText: /Pennsylvania South · NAD83.*metres/ })
    .getByRole("button")
    .click();
  await shows(page, "#reading", "8 rows, none failed");
});

flow("GDAL's files are read, and GDAL reads what is written", async (page) => {
  const gdal = (...words) => execFileSync("ogr2ogr", words, { cwd: folder });
  writeFileSync(join(folder, "table.csv"), TABLE);
  for (const ending of ["shp", "shp.zip", "geojson", "xlsx", "ods"]) {
    gdal(
      "-a_srs",
      "EPSG:4269",
      "-oo",
      "X_POSSIBLE_NAMES=lon",
      "-oo",
      "Y_POSSIBLE_NAMES=lat",
      `${ending.replace(".", "")}.${ending}`,
      "table.csv",
    );
    await page.goto(`${PAGE}?${ending}#to=EPSG:32129${/xlsx|ods/.test(ending) ? "&from=nad83" : ""}`);
    const names = readdirSync(folder).filter((name) => name.startsWith(`${ending.replace(".", "")}.`));
    await page.setInputFiles(
      "#chooser",
      names.map((name) => join(folder, name)),
    );
    await page.selectOption("[name=ending]", "zip");
    writeFileSync(join(folder, "out.shp.zip"), await download(page, "zip"));
    const { features } = JSON.parse(gdal("-f", "GeoJSON", "/vsistdout/", "out.shp.zip"));
    assertNear(
      features.flatMap((feature) => feature.geometry.coordinates),
      GRID,
      2e-4,
    );
  }
});

flow("a million rows leave the page free, and can be cancelled", async (page) => {
  writeFileSync(join(folder, "million.csv"), TABLE + TABLE.slice(TABLE.indexOf("\n") + 1).repeat(124_999));
  await page.goto(`${PAGE}#from=nad83&to=EPSG:32129`);
  // Cancels at the first sign of progress. Only a page that is free while the worker works can see one.
  await page.evaluate(() => {
    const watcher = new MutationObserver(() => {
      if (!(document.querySelector("progress")?.value < 1 && document.querySelector("progress[value]")))
        return;
      watcher.disconnect();
      document.querySelector(".work button").click();
    });
    watcher.observe(document.body, { subtree: true, attributes: true });
  });
  await page.setInputFiles("#chooser", join(folder, "million.csv"));
  await shows(page, "#report", "Cancelled");
  assert.equal(await page.locator("a[download]").count(), 0);
  await page.getByRole("button", { name: "Start again" }).click();
  await shows(page, "#reading", "1,000,000 rows, none failed");
  const pairs = lastPairs(await download(page, "csv"));
  assert.equal(pairs.length, 2e6);
  assertNear(pairs.slice(-16), GRID, 2e-4);
});

flow("a file past the limit, or of a kind that is not read, is refused", async (page) => {
  await page.goto(`${PAGE}#from=nad83&to=EPSG:32129`);
  writeFileSync(join(folder, "huge.csv"), "");
  truncateSync(join(folder, "huge.csv"), 500e6 + 1);
  await page.setInputFiles("#chooser", join(folder, "huge.csv"));
  await shows(page, "#dropped .failure", "over 500 MB");
  await choose(page, "county.gpkg", "SQLite format 3\0");
  await shows(page, "#report .failure", "GeoPackage");
});
