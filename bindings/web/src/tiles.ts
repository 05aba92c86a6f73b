// The built-in grids, fetched from the page's own folder a tile at a time. The module checks each one's checksum.

/** Fetched tiles are kept up to this many bytes. */
const MOST_BYTES = 8 << 20;
/** In milliseconds. A tile is a few tens of kilobytes. */
const TIME_LIMIT = 20_000;

/** As `offline.ts` names it. */
const TILES_CACHE = `stateplane ${new URL(".", import.meta.url).href} tiles`;

const kept = new Map<string, Uint8Array>();
let keptBytes = 0;
/** Whether the last tile that was asked for did not come. */
let hasFailedToFetch = false;

/** The module cannot wait for a promise, so this blocks the worker. A tile that does not come is empty. */
function fetchTile(path: string): Uint8Array {
  const request = new XMLHttpRequest();
  request.open("GET", new URL(path, import.meta.url), false);
  request.responseType = "arraybuffer";
  request.timeout = TIME_LIMIT;
  try {
    request.send();
  } catch {
    return new Uint8Array();
  }
  return request.status === 200 ? new Uint8Array(request.response as ArrayBuffer) : new Uint8Array();
}

/** Keeps a tile for the service worker, which may not have started yet. Browsers allow it only over HTTPS. */
async function keepOffline(path: string, tile: Uint8Array): Promise<void> {
  const cache = await caches.open(TILES_CACHE);
  await cache.put(new URL(path, import.meta.url), new Response(tile.slice()));
}

function keep(path: string, tile: Uint8Array): void {
  if (keptBytes > MOST_BYTES) clear();
  kept.set(path, tile);
  keepOffline(path, tile).catch(() => undefined);
  keptBytes += tile.length;
}

function clear(): void {
  kept.clear();
  keptBytes = 0;
}

/** Makes the next question fetch its tiles again, in case one was damaged. Offline, what is kept is all there is. */
export async function forgetTiles(): Promise<void> {
  const paths = [...kept.keys()];
  clear();
  if (hasFailedToFetch || !("caches" in self)) return;
  const cache = await caches.open(TILES_CACHE);
  await Promise.all(paths.map((path) => cache.delete(new URL(path, import.meta.url))));
}

/** Copies the header or the tile that starts at this place in a grid, and says how many bytes came. */
export function readBuiltInGrid(name: string, start: number, into: Uint8Array): number {
  const path = `tiles/${name}/${start}.bin`;
  const tile = kept.get(path) ?? fetchTile(path);
  hasFailedToFetch = !tile.length;
  if (tile.length && !kept.has(path)) keep(path, tile);
  const wanted = tile.subarray(0, into.length);
  into.set(wanted);
  return wanted.length;
}
