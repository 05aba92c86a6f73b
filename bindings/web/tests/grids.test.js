import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { PAGE, PROJECT, assertNear, choose, download, drop, flow, reference, result, shows } from "./page.js";

const FIRST = "us_noaa_nadcon5_nad27_nad83_1986_conus.tif";
const SECOND = "us_noaa_nadcon5_nad83_1986_nad83_harn_conus.tif";
const MADE_UP = process.env.MADE_UP_GRIDS;
const OFFICIAL = join(process.env.STATEPLANE_SHARED ?? join(PROJECT, "../shared"), "grids");
const POINT = [40.3, -76.6];

/** One step of the made-up grids, by the formula that they were made from. */
function bowl([lat, lon]) {
  const [north, east] = [lat - 40, lon + 77];
  return [
    lat + (0.25 + north ** 2 / 8 + (north * east) / 16) / 3600,
    lon + (1 - east ** 2 / 4 + north / 2) / 3600,
  ];
}

/** Puts a server on loopback in the place of PROJ's endpoint, and gives the paths that it is asked for. */
async function endpoint(page, { allowed, context }, folder) {
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    response.setHeader("Access-Control-Allow-Origin", "*");
    response.end(readFileSync(join(folder, basename(url))));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  context.after(() => server.close());
  const address = `http://127.0.0.1:${server.address().port}`;
  const body = (await (await fetch(PAGE)).text()).replaceAll("https://cdn.proj.org", address);
  await page.context().grantPermissions(["local-network-access"]);
  await page.route(PAGE, (route) => route.fulfill({ contentType: "text/html", body }));
  allowed.push(address);
  return asked;
}

flow("grids come from the page's own folder, for a point and for a file", async (page) => {
  await page.route("**/grids/index.json", (route) => route.fulfill({ json: [FIRST, SECOND] }));
  await page.route("**/grids/*.tif", (route) =>
    route.fulfill({ path: join(MADE_UP, basename(route.request().url())) }),
  );
  await page.goto(`${PAGE}#from=nad27&to=nad83-harn&point=${POINT}`);
  await result(page, bowl(bowl(POINT)), 1e-9);
  await shows(page, ".steps li", /NAD27 to NAD83\(1986\).*0\.15 m/);
  await page.reload();
  await choose(page, "old.csv", `lat,lon\n${POINT}\n`);
  assertNear(
    String(await download(page, "csv"))
      .trim()
      .split(",")
      .slice(-2),
    bowl(bowl(POINT)),
    1e-9,
  );
});

flow("a grid can be dropped, and a damaged one gives no number", async (page) => {
  await page.goto(`${PAGE}#from=nad27&to=nad83-harn&point=${POINT}`);
  await shows(page, "#result .failure", FIRST);
  const grid = readFileSync(join(MADE_UP, FIRST));
  await drop(page, "main", FIRST, grid.subarray(0, grid.length / 2));
  await shows(page, "#dropped .failure", FIRST);
  await drop(page, "main", FIRST, grid);
  await result(page, bowl(POINT), 1e-9);
  await shows(page, "#result .warning", "left out");
});

flow("nothing is fetched before a click, and only the published grid is used", async (page, site) => {
  const asked = await endpoint(page, site, MADE_UP);
  await page.goto(`${PAGE}#from=1927:3702&to=nad83&point=2241757.35,340504.12`);
  await shows(page, "#result button", "Download the grid");
  assert.deepEqual(asked, []);
  await page.getByRole("button", { name: "Download the grid" }).click();
  await shows(page, "#result .failure", "published");
  assert.deepEqual([asked, await page.locator(".pair").count()], [[`/${FIRST}`], 0]);
});

flow("the official grid is fetched, and shifts as NCAT does", async (page, site) => {
  if (!existsSync(OFFICIAL)) return site.context.skip("needs the shared material");
  await endpoint(page, site, OFFICIAL);
  const [{ from, to, lat, lon, to_lat, to_lon }] = reference("chain_points.csv");
  await page.goto(`${PAGE}#from=${from}&to=${to}&point=${lat},${lon}`);
  await page.getByRole("button", { name: "Download" }).click();
  await result(page, [to_lat, to_lon], 1e-9);
});
