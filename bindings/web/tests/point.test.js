import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { PAGE, assertNear, drop, flow, reference, result, shows } from "./page.js";

// PROJ's, for 40.2645, -76.8837 in EPSG:2272.
const HARRISBURG = [2210253.7814, 340396.8118];
const METRES = HARRISBURG.map((feet) => (feet * 1200) / 3937);

flow("the first load answers, and is under a megabyte", async (page, { context }) => {
  const loaded = new Set();
  await page.context().route("**/full*", () => {});
  page.context().on("requestfinished", (request) => loaded.add(request.url().split("#")[0]));
  await page.goto(`${PAGE}#from=nad83&to=EPSG:2272&point=40.2645,-76.8837`);
  await result(page, HARRISBURG, 1e-4);
  assert([...loaded].some((address) => address.endsWith(".wasm")));
  let bytes = 0;
  for (const address of loaded) bytes += gzipSync(await (await fetch(address)).arrayBuffer()).length;
  context.diagnostic(`${bytes} bytes compressed`);
  assert(bytes < 1e6);
});

flow("a link gives NCAT's and Corpscon's coordinates in every zone", async (page) => {
  await page.goto(PAGE);
  for (const [file, year, unit] of [
    ["points_1983.csv", 1983, "m"],
    ["points_1927_published.csv", 1927, "us-ft"],
  ]) {
    const points = new Map(reference(file).map((row) => [row.ngs_code, row]));
    // The islands have datums of their own.
    for (const { ngs_code, lat, lon, x, y } of [...points.values()].filter((row) => row.ngs_code < "5100")) {
      const from = year === 1983 ? "nad83" : "nad27";
      await page.evaluate(
        (hash) => (location.hash = hash),
        `from=${from}&to=${year}:${ngs_code}:${unit}&point=${lat},${lon}`,
      );
      await result(page, [x, y], 2e-4);
    }
  }
});

flow("by keyboard: a county, a unit, a pasted point, and a copy", async (page) => {
  await page.goto(PAGE);
  await page.focus("#from-words");
  await page.keyboard.type("nad83");
  await page.keyboard.press("Enter");
  await shows(page, "#from-about", "EPSG:4269");
  await page.focus("#to-words");
  await page.keyboard.type("Dauphin County");
  await page.keyboard.press("Enter");
  await shows(page, "#to-about", "NGS 3702");
  await page.fill("#point", `76°53'01.32"W 40°15'52.2"N`);
  await result(page, HARRISBURG, 1e-4);
  await page.selectOption("#to-unit", { label: "metres" });
  await result(page, METRES, 1e-4);
  await page.selectOption("#to-realisation", { label: "NAD83(2011)" });
  await shows(page, "#to-about", "EPSG:6564");
  await shows(page, ".steps", /NAD83\(2011\).*micrometre/);
  await shows(page, ".factors", /scale0\.99996475/);
  await page.getByRole("button", { name: "Copy" }).press("Enter");
  assertNear(
    (await page.evaluate(() => navigator.clipboard.readText())).match(/^E (.*), N (.*)$/).slice(1),
    METRES,
    1e-4,
  );
  const shared = await page.context().newPage();
  await shared.goto(page.url());
  await result(shared, METRES, 1e-4);
});

flow("a state, a code and a name each find the zone, and a slip is explained", async (page) => {
  await page.goto(PAGE);
  for (const words of ["PA", "2272", "3702", "ESRI:102729", "NAD83 / Pennsylvania South (ftUS)"]) {
    await page.fill("#to-words", words);
    await page.locator("#to-list [role=option]", { hasText: "Pennsylvania South · NAD83" }).first().click();
    await shows(page, "#to-unit:has(option:checked:text('US survey feet'))");
  }
  await page.fill("#to-words", "EPSG:27700");
  await shows(page, "#to-list [role=alert]", "27700");
  await page.keyboard.press("Tab");
  assert.match(await page.inputValue("#to-words"), /Pennsylvania South/);
});

flow("a dropped .prj is a system, and goes with the link", async (page) => {
  const prj = `PROJCS["<i>Site",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",5000.0],PARAMETER["False_Northing",7000.0],PARAMETER["Central_Meridian",-77.0],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",40.0],UNIT["Meter",1.0]]`;
  await page.goto(`${PAGE}#from=nad83&point=40,-77`);
  await drop(page, "#to-words", "site.prj", prj);
  await result(page, [5000, 7000], 1e-4);
  await page.selectOption("#to-unit", { label: "international feet" });
  await page.reload();
  await result(page, [5000 / 0.3048, 7000 / 0.3048], 1e-4);
});

flow("a point in the wrong zone is refused, and seen on the map", async (page) => {
  await page.goto(`${PAGE}#from=nad83&to=EPSG:2272&point=36.5,-80`);
  await shows(page, "#result .failure", "outside");
  assert.equal(await page.locator(".pair").count(), 0);
  const [stray, zone] = await Promise.all(
    [".stray", ".zone.to"].map((selector) => page.locator(selector).boundingBox()),
  );
  assert(stray.y > zone.y + zone.height);
});

flow("the map names a county and its zones, by click or by key", async (page) => {
  await page.goto(`${PAGE}#from=nad83&to=EPSG:2272&point=40.79,-77.86`);
  await shows(page, "#result .warning", "Centre County");
  await page.locator("#counties path").first().waitFor({ state: "attached" });
  await page.click("#marks .point");
  await shows(page, "#place", "Centre County, PA");
  for (let step = 0; step < 16; step++) await page.press("#map", "ArrowUp");
  await page.press("#map", "Enter");
  await shows(page, "#place", ", NY");
  await page
    .getByRole("button", { name: /^to New York .* NAD83/ })
    .first()
    .click();
  await shows(page, "#to-about", "NGS 310");
});

flow("unknown coordinates show each candidate's place", async (page) => {
  await page.goto(`${PAGE}#to=nad83&point=${HARRISBURG.toReversed()}`);
  await shows(page, "#candidates", "systems fit");
  assert.equal(
    await page.locator("#marks .candidate").count(),
    await page.locator("#candidates ol li").count(),
  );
  await page.fill("[name=place]", "Dauphin, PA");
  await page.press("[name=place]", "Enter");
  await page
    .locator("#candidates li:first-child", { hasText: /US survey feet.*northing first.*Dauphin/ })
    .getByRole("button")
    .click();
  await result(page, [40.2645, -76.8837], 1e-8);
});

flow("a 1927 zone has its worked form and its tables", async (page) => {
  await page.goto(PAGE);
  await page.click("#example");
  await result(page, [606832.13, 163540.21], 0.02);
  const [book] = await Promise.all([page.context().waitForEvent("page"), page.click("#book")]);
  await shows(book, "pre", /606,832\.13.*163,540\.21/s);
  await shows(book, "td", "23,914,389.02");
  assert.equal(
    await book
      .locator("table")
      .first()
      .evaluate((element) => getComputedStyle(element).borderCollapse),
    "collapse",
  );
});

flow(
  "it fits a phone, in the dark",
  async (page) => {
    await page.goto(`${PAGE}#from=nad83&to=EPSG:2272&point=40.2645,-76.8837&height=300`);
    await shows(page, ".factors", "combined factor");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    assert.match(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), /^rgb\(\d\d, /);
  },
  { viewport: { width: 360, height: 740 }, colorScheme: "dark" },
);
