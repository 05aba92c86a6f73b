import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PAGE, PROJECT, choose, download, flow, result, shows } from "./page.js";

flow("an epoch and heights are chosen beside a system", async (page) => {
  // A CORS sheet of NGS gives both positions.
  await page.goto(`${PAGE}#from=itrf2014&to=nad83-2011&point=33.8576324472, -117.6089201361, 300.299`);
  await shows(page, "#result .failure", "needs an epoch");
  await page.fill("#from-epoch", "1900");
  await page.keyboard.press("Enter");
  await shows(page, "#from-about .failure", "1980");
  await page.fill("#from-epoch", "2010-01-01");
  await page.keyboard.press("Enter");
  await result(page, [33.8576289, -117.6089062139], 1e-8);
  await page.selectOption("#from-heights", { label: "Ellipsoid heights" });
  await page.selectOption("#to-heights", { label: "Ellipsoid heights" });
  await result(page, [33.8576289, -117.6089062139, 301.019], 0.0015);
  await page.selectOption("#to-height-unit", { label: "heights in US survey feet" });
  await result(page, [33.8576289, -117.6089062139, 987.593], 0.005);
  assert.match(decodeURIComponent(page.url()), /to=nad83-2011\+ellipsoid:us-ft/);
});

flow("the geoid is built in, and gives NGS's elevation", async (page) => {
  await page.goto(`${PAGE}#from=EPSG:6319&to=nad83-2011+navd88:m&point=41.9248747556, -83.4648434083, 158.6`);
  // The datasheet of DI0214 has a geoid height of -35.182 m.
  await result(page, [41.9248747556, -83.4648434083, 193.782], 0.0006);
  await shows(page, ".steps li", /NAVD88 heights by GEOID18good to/);
});

flow("a lidar tile is converted by its own system", async (page) => {
  await page.goto(`${PAGE}#to=nad83-2011:3702:m+navd88:m`);
  await choose(page, "tile.laz", readFileSync(join(PROJECT, "cli/samples/tile.laz")));
  await shows(page, "#reading", /400 rows, none failed.*Pennsylvania South/);
  assert.equal(String((await download(page, "laz")).subarray(0, 4)), "LASF");
});

flow("a local projection has its registered name", async (page) => {
  await page.goto(PAGE);
  await page.fill("#to-words", "freeport");
  await shows(page, "#to-list li", "ICS83-Freeport");
});
