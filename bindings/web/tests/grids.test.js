import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { PAGE, assertNear, choose, download, drop, flow, reference, result, shows } from "./page.js";

const FIRST = "us_noaa_nadcon5_nad27_nad83_1986_conus.tif";
const GEOID = "us_noaa_g2012bu0.tif";
const MADE_UP = process.env.MADE_UP_GRIDS;
const OFFICIAL = process.env.STATEPLANE_OFFICIAL_GRIDS;
const WITH_OLD_GEOID = `${PAGE}#from=EPSG:6319&to=nad83-2011+geoid12b:m&point=40.3,-76.6,100`;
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
async function endpoint(page, { allowed, context }, send) {
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    response.setHeader("Access-Control-Allow-Origin", "*");
    send(response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  context.after(() => server.close().closeAllConnections());
  const address = `http://127.0.0.1:${server.address().port}`;
  const body = (await (await fetch(PAGE)).text()).replaceAll("https://cdn.proj.org", address);
  await page.context().grantPermissions(["local-network-access"]);
  await page.route(PAGE, (route) => route.fulfill({ contentType: "text/html", body }));
  allowed.push(address);
  return asked;
}

flow("the built-in grids shift as NCAT does, for a point and for a file, in a few tiles", async (page) => {
  const tiles = [];
  page.context().on("request", (request) => request.url().endsWith(".bin") && tiles.push(request.url()));
  const [{ from, to, lat, lon, to_lat, to_lon }] = reference("chain_points.csv");
  await page.goto(`${PAGE}#from=${from}&to=${to}&point=${lat},${lon}`);
  await result(page, [to_lat, to_lon], 1e-9);
  await shows(page, ".steps li", /NAD27 to NAD83\(1986\).*0\.15 m/);
  await choose(page, "old.csv", `lat,lon\n${lat},${lon}\n`);
  assertNear(
    String(await download(page, "csv"))
      .trim()
      .split(",")
      .slice(-2),
    [to_lat, to_lon],
    1e-9,
  );
  assert(new Set(tiles).size <= 6);
});

flow("a tile that does not come gives no number, and is asked for again", async (page) => {
  await page.context().route("**/*.bin", (route) => route.abort());
  await page.goto(`${PAGE}#from=nad27&to=nad83&point=${POINT}`);
  await shows(page, "#result .failure", "did not load");
  assert.equal(await page.locator(".pair").count(), 0);
  await page.context().unroute("**/*.bin");
  await page.getByRole("button", { name: "Try again" }).click();
  await result(page, POINT, 1e-3);
});

flow("a dropped grid is used, and a damaged one is refused", async (page) => {
  await page.goto(`${PAGE}#from=nad27&to=nad83&point=${POINT}`);
  const grid = readFileSync(join(MADE_UP, FIRST));
  await drop(page, "main", FIRST, grid.subarray(0, grid.length / 2));
  await shows(page, "#dropped .failure", FIRST);
  await drop(page, "main", FIRST, grid);
  await result(page, bowl(POINT), 1e-9);
});

flow("nothing is fetched before a click, and only the published grid is used", async (page, site) => {
  const asked = await endpoint(page, site, (response) => response.end("another file"));
  await page.goto(WITH_OLD_GEOID);
  await shows(page, "#result button", "Download the grid");
  assert.deepEqual(asked, []);
  await page.getByRole("button", { name: "Download the grid" }).click();
  await shows(page, "#result .failure", "published");
  assert.deepEqual([asked, await page.locator(".pair").count()], [[`/${GEOID}`], 0]);
});

flow(
  "a stalled download shows its progress, goes on through a change, and can be cancelled",
  async (page, site) => {
    const asked = await endpoint(page, site, (response) => response.write(Buffer.alloc(1 << 20)));
    await page.goto(WITH_OLD_GEOID);
    await page.getByRole("button", { name: "Download the grid" }).click();
    await page.locator("#downloads progress[value]").waitFor();
    await page.fill("#point", "40.4, -76.6, 100");
    await page.getByRole("button", { name: "Download the grid" }).click();
    await page.getByRole("button", { name: "Cancel" }).click();
    await shows(page, "#result .failure", "cancelled");
    assert.equal(asked.length, 1);
  },
);

flow("an older geoid is fetched", async (page, site) => {
  if (!OFFICIAL) return site.context.skip("STATEPLANE_OFFICIAL_GRIDS names no folder");
  await endpoint(page, site, (response) => response.end(readFileSync(join(OFFICIAL, GEOID))));
  await page.goto(WITH_OLD_GEOID);
  await page.getByRole("button", { name: "Download the grid" }).click();
  await shows(page, ".steps li", "GEOID12B");
});

flow(
  "it works offline, with the tiles that it has used, and can be installed",
  async (page) => {
    await page.goto(`${PAGE}#from=1927:3702&to=EPSG:6565&point=2241649,340360`);
    await shows(page, ".pair", "2210226.8");
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    const tools = await page.context().newCDPSession(page);
    assert.deepEqual((await tools.send("Page.getAppManifest")).errors, []);
    await page.context().setOffline(true);
    await page.context().route("**", (route) => route.abort());
    await page.reload();
    await shows(page, ".pair", "2210226.8");
    await choose(page, "deed.csv", "x,y\n2241649,340360\n");
    assert.match(String(await download(page, "csv")), /2210226\.8/);
  },
  { serviceWorkers: "allow" },
);
