// The page's state, as its address holds it: `#from=nad83&to=EPSG:2272&point=40.5,-77.25`.

import type { Pair } from "./protocol.js";

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** `URLSearchParams` would read the plus of `EPSG:2260+6360` as a space. */
export function readAddress(): Map<string, string> {
  const pairs = location.hash.slice(1).split("&");
  return new Map(
    pairs.map((pair) => pair.split(/=(.*)/s)).map(([name, value]) => [name ?? "", decoded(value ?? "")]),
  );
}

export function address(pairs: Iterable<Pair>): string {
  const encoded = (text: string): string =>
    encodeURIComponent(text).replaceAll("%3A", ":").replaceAll("%2C", ",");
  const given = [...pairs].filter(([, value]) => value);
  return `#${given.map(([name, value]) => `${name}=${encoded(value)}`).join("&")}`;
}
