// The obvious path, taken in a hurry.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { PAGE, choose, download, flow, result, sample, saved, shows } from "./page.js";

const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };
const HARRISBURG = "40.2645, -76.8837";
const first = (page, hasText) => shows(page, "#to-list li:first-child", hasText);
const click = (page, name) => page.getByRole("button", { name }).first().click();

flow("a search takes words in any order, and says what matched", async (page) => {
  await page.goto(PAGE);
  for (const [words, row] of [
    ["GPS", /Latitude, longitude · WGS 84/],
    ["Pennsylvania NAD83", /Pennsylvania North · NAD83/],
    ["lat/long", /Latitude, longitude/],
    ["Pennsylvania South NAD27", /Pennsylvania South · NAD27/],
    ["decimal degrees", /Latitude, longitude/],
    ["2011 South Pennsylvania", /Pennsylvania South · NAD83\(2011\)/],
    ["CCS83 zone 5", /California 5 · NAD83/],
    ["NAD83(2011) Pennsylvania South", /South · NAD83\(2011\)US survey feet/],
    ["CA", /California/],
    ["PA", /Pennsylvania/],
    ["MA", /Massachusetts/],
    ["Pennsylvania 2022", /NATRF2022.*beta/],
    ["Harrisburg", /Towns are not listed.*Find it on the map/],
    ["Austin, TX", /South Central.*for Austin County, TX/],
  ]) {
    await page.fill("#to-words", words);
    await first(page, row);
  }
  await shows(page, "#to-list", "A town of that name may lie in another zone");
});

flow("keys wait for the list, and Tab chooses", async (page) => {
  await page.goto(PAGE);
  await page.focus("#to-words");
  await page.keyboard.type("Pennsylvania");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await shows(page, "#to-about", "NGS 3702");
  assert.doesNotMatch(await page.innerText("#to-realisation"), /PA11/);
  await page.fill("#from-words", "Travis County");
  await page.keyboard.press("Tab");
  await shows(page, "#from-about", "NGS 4203");
});

flow(
  "the point's own zone comes first, and another is warned of beside the answer",
  async (page) => {
    await page.goto(
      `${PAGE}#from=nad83-2011+ellipsoid:m&to=nad83-2011:3701:us-ft+navd88:us-ft&point=${HARRISBURG}, 64.215`,
    );
    await shows(page, ".answer + .messages .warning", "Pennsylvania South");
    await click(page, "Use Pennsylvania South");
    await result(page, [2210253.7814, 340396.8118, 323.14], 0.001);
    await shows(page, ".pair", /US survey feet, NAD83\(2011\).*US survey feet, NAVD88/);
    await page.fill("#to-words", "Pennsylvania");
    await first(page, /South · NAD83\(2011\) holds the point.*NAVD88/);
    await page.keyboard.press("Escape");
  },
  PHONE,
);

flow("a date is an epoch, Copy keeps the order, and Swap takes the answer", async (page) => {
  await page.goto(`${PAGE}#from=itrf2020&to=EPSG:6565&point=${HARRISBURG}`);
  await shows(page, "#result .failure", /needs an epoch[^@`]*$/);
  await page.fill("#from-epoch", "12/24/2026");
  await page.keyboard.press("Enter");
  await page.waitForURL(/itrf2020%402026\.979&/);

  await page.goto(`${PAGE}#from=EPSG:2272&to=EPSG:32129&point=N 340396.81 E 2210253.78`);
  await shows(page, ".pair", "673686.");
  await click(page, "Copy");
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^N 103753\.\d+, E 673686\.\d+$/);
  await page.click("#swap");
  await result(page, [2210253.78, 340396.81], 0.001);
});

flow("a point file is offered ready for CAD, and the preview is the download", async (page) => {
  await page.goto(`${PAGE}#from=1927:3702&to=EPSG:6565`);
  await page.setInputFiles("#chooser", sample("deed.txt"));
  const lines = async () =>
    String(await download(page, "txt"))
      .trim()
      .split(/\r?\n/);
  const replaced = await lines();
  assert.match(replaced[0], /^1,340543\.9\d+,2210335\.1\d+,312\.4,IRON PIN$/);
  assert.deepEqual(await page.locator(".preview td").allTextContents(), replaced);
  await page.getByLabel("Add new columns").click();
  await shows(page, ".preview td", "2241757.35");
  assert.deepEqual(await page.locator(".preview td").allTextContents(), await lines());

  await page.getByLabel("Replace the coordinates").click();
  await page.selectOption("[name=ending]", "dxf");
  assert.match(String(await download(page, "dxf")), /2210335\.1/);
  await page.fill("#point", "2241649, 340360");
  await shows(page, ".pair", "2210226.8");
  assert.match(String(await saved(page, "Download a printable record")), /deed\.txt.*SHA-256.*NADCON 5/s);
});

flow("an option that is being typed goes with the first click, and CSV has commas", async (page) => {
  await page.goto(`${PAGE}#from=nad83&to=EPSG:2272`);
  await choose(
    page,
    "wells.txt",
    `lat\tlon\n40.2645\t-76.8837\n${"bad\t-77\n".repeat(41)}${"40.3\t-77\n".repeat(60)}`,
  );
  await page.selectOption("[name=ending]", "csv");
  await page.locator("a[download$=csv]").waitFor();
  await page.click("#options summary");
  await page.locator("[name=decimals]").pressSequentially("1");
  const [file] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  assert.match(readFileSync(await file.path(), "utf8"), /^40\.2645,-76\.8837,2210253\.8,340396\.8$/m);
  assert.equal(
    String(await saved(page, "Download the list of problems"))
      .trim()
      .split("\n").length,
    41,
  );
});

flow("the page asks what a file is in, and forgets it with the file", async (page) => {
  await page.goto(PAGE);
  await page.setInputFiles("#chooser", sample("tile.laz"));
  await shows(page, "#candidates", /The file says that it is in Pennsylvania South/);
  await choose(page, "parcels.shp", "\0\0\x27\x0a");
  await shows(page, "#dropped", "Drop parcels.dbf and parcels.prj here too");

  await page.goto(`${PAGE}?again#to=EPSG:6565+6360`);
  await choose(page, "gnss.csv", "lat,lon,h\n40.2645,-76.8837,64.215\n");
  await shows(page, "#candidates", "These are latitudes and longitudes");
  await click(page, /^NAD83, as/);
  await shows(page, "#report .warning", "What are the heights?");
  await click(page, /^Ellipsoid heights/);
  await shows(page, ".preview td", "323.14");

  await page.goto(`${PAGE}?third#to=EPSG:6565`);
  await choose(page, "gnss.csv", "lat,lon\n40.2645,-76.8837\n");
  await click(page, /^NAD83, as/);
  await shows(page, "#reading", "1 row");
  await choose(page, "other.csv", "lat,lon\n40.3,-77\n");
  await shows(page, "#candidates", "These are latitudes and longitudes");
  assert.equal(await page.inputValue("[name=from]"), "");
});

flow("a file that names its system is asked only for its heights", async (page) => {
  const crs = '"crs":{"type":"name","properties":{"name":"EPSG:6347"}}';
  const point =
    '{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[339830,4458810,64.215]}}';
  await page.goto(`${PAGE}#to=EPSG:6565+6360`);
  await choose(page, "drone.geojson", `{"type":"FeatureCollection",${crs},"features":[${point}]}`);
  await shows(page, "#report", "What are the heights?");
  await click(page, /^Ellipsoid heights/);
  await shows(page, ".preview td", /^323\.1/);
  assert.equal(await page.inputValue("[name=from]"), "");
});

flow("the map is dragged and zoomed, keeps its view, and lists the zones of 2022", async (page) => {
  await page.goto(`${PAGE}#from=nad83&to=EPSG:2272&point=${HARRISBURG}`);
  await page.locator("#counties path").first().waitFor({ state: "attached" });
  const view = () => page.getAttribute("#world", "transform");
  const views = [await view()];
  await page.hover("#marks .point");
  await page.mouse.wheel(0, -200);
  await page.waitForFunction(
    (old) => document.querySelector("#world").getAttribute("transform") !== old,
    views[0],
  );
  views.push(await view());
  await page.mouse.down();
  await page.mouse.move(900, 300);
  await page.mouse.up();
  views.push(await view());
  await page.fill("#point", "40.27, -76.88");
  await shows(page, ".pair", /^x, easting2211/);
  assert.deepEqual([new Set(views).size, await view()], [3, views[2]]);
  await page.click("#marks .point");
  await page.click("#place summary");
  await shows(page, "#place details li", /Pennsylvania · NATRF2022 -?\d+ ppm/);
});

flow("the outlines are fetched again after a failure", async (page) => {
  await page.context().route("**/full_bg.wasm", (route) => route.abort());
  await page.goto(`${PAGE}#from=nad83&to=EPSG:2272&point=${HARRISBURG}`);
  await page.click("#marks .point");
  await shows(page, "#place", "did not load");
  await page.context().unroute("**/full_bg.wasm");
  await page.click("#marks .point");
  await shows(page, "#place", "Dauphin County");
});

flow(
  "the worked form of a route with a grid fits a phone",
  async (page) => {
    await page.goto(`${PAGE}book.html#from=nad83&to=1927:3702&point=${HARRISBURG}`);
    await shows(page, "pre", "2,241,6");
    assert(await page.locator("pre").evaluate((form) => form.scrollWidth <= form.clientWidth));
  },
  PHONE,
);

for (const [screen, options] of [
  ["a desktop", {}],
  ["a phone", PHONE],
]) {
  flow(
    `emitted code is downloaded and runs, on ${screen}`,
    async (page) => {
      await page.goto(`${PAGE}#from=1927:3702&to=EPSG:6565`);
      await page.click("#emit summary");
      await click(page, "language: javascript");
      const code = await saved(page, "Download job.mjs");
      const { job } = await import(`data:text/javascript;base64,${code.toString("base64")}`);
      await page.fill("#point", "2241649, 340360");
      await result(page, job(2241649, 340360), 1e-4);
    },
    options,
  );

  flow(
    `a site is calibrated and used, on ${screen}`,
    async (page) => {
      await page.goto(`${PAGE}#to=EPSG:6565`);
      await page.click("#calibration summary");
      await page.setInputFiles("#control-file", sample("control.txt"));
      await page.setInputFiles("#site-file", sample("site.txt"));
      await shows(page, "#fit", /Rotation-12°34'/);
      assert.equal(await page.locator("#fit svg circle").count(), 5);
      assert.match(String(await saved(page, "Download its definition")), /\[site\]/);
      if (process.env.SCREENSHOTS)
        await page
          .locator("#calibration")
          .screenshot({ path: `${process.env.SCREENSHOTS}/fit on ${screen}.png` });
      await click(page, "Convert from this site");
      await page.fill("#point", "5000, 5000");
      await result(page, [2209874.216, 340012.481], 0.03);
    },
    options,
  );
}
