// The service worker. It keeps the page, and each tile once it has been used, for working with no network.

/** The build writes these two before this script: a digest of the page, and its files. */
declare const VERSION: string;
declare const FILES: string[];

interface WorkerEvent extends Event {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

declare const clients: { claim(): Promise<void> };

/** Other pages may share the site, and with it the caches. */
const FAMILY = `stateplane ${new URL(".", location.href).href} `;
const CACHE = FAMILY + VERSION;

async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((name) => new Request(name, { cache: "no-cache" })));
}

async function removeOlder(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  // At a first visit the only other cache has the tiles. After an update they may be out of date.
  if (older.length === 1 && older[0] === `${FAMILY}tiles`) older.pop();
  await Promise.all(older.map((name) => caches.delete(name)));
  await clients.claim();
}

/** The workers put the tiles in their cache themselves, as `tiles.ts` has it. */
async function answer(request: Request): Promise<Response> {
  const cacheName = request.url.endsWith(".bin") ? `${FAMILY}tiles` : CACHE;
  return (await caches.match(request, { cacheName, ignoreSearch: true })) ?? fetch(request);
}

addEventListener("install", (event) => (event as WorkerEvent).waitUntil(install()));
addEventListener("activate", (event) => (event as WorkerEvent).waitUntil(removeOlder()));
addEventListener("fetch", (event) => {
  const { request } = event as WorkerEvent;
  const isOwn = request.method === "GET" && request.url.startsWith(new URL(".", location.href).href);
  if (isOwn) (event as WorkerEvent).respondWith(answer(request));
});
