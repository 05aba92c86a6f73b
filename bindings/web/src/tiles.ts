// The built-in grids, fetched from the page's own folder a tile at a time. The module checks each one's checksum.

/** Fetched tiles are kept up to this many bytes. */
const MOST_BYTES = 8 << 20;

const kept = new Map<string, Uint8Array>();
let keptBytes = 0;

/** The module cannot wait for a promise, so this blocks the worker. A tile that does not come is empty. */
function fetchTile(path: string): Uint8Array {
  const request = new XMLHttpRequest();
  request.open("GET", new URL(path, import.meta.url), false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    return new Uint8Array();
  }
  return request.status === 200 ? new Uint8Array(request.response as ArrayBuffer) : new Uint8Array();
}

function keep(path: string, tile: Uint8Array): void {
  if (keptBytes > MOST_BYTES) forgetTiles();
  kept.set(path, tile);
  keptBytes += tile.length;
}

/** Makes the next question fetch its tiles again, in case one was damaged. */
export function forgetTiles(): void {
  kept.clear();
  keptBytes = 0;
}

/** Copies the header or the tile that starts at this place in a grid, and says how many bytes came. */
export function readBuiltInGrid(name: string, start: number, into: Uint8Array): number {
  const path = `tiles/${name}/${start}.bin`;
  const tile = kept.get(path) ?? fetchTile(path);
  if (tile.length && !kept.has(path)) keep(path, tile);
  const wanted = tile.subarray(0, into.length);
  into.set(wanted);
  return wanted.length;
}
