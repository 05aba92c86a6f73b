"""Emitted code against `proj4` and PostGIS in the same run. `cargo xtask bench emitted` runs it."""

import json
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from pystateplane import CRS, emit
from tests.engines import postgres_server, run

ROWS = 200_000
# Each zone's code, and the south-west corner of a degree square in it.
ZONES = {"Lambert": (32129, 40, -78), "Transverse Mercator": (26971, 40, -88.5)}

SCRIPT = """
import proj4 from "proj4";
import { job } from "./job.mjs";
const [from, to, isInverse, zone, south, west] = JSON.parse(process.argv[2]);
const peer = proj4(from, to);
const points = Array.from({ length: 1e5 }, (_, n) => [west + ((n * 0.5698) % 1), south + ((n * 0.7548) % 1)])
  .map((point) => (isInverse ? proj4(zone, point) : point));
const ours = ([a, b]) => (isInverse ? job(a, b)[1] : job(b, a)[0]);
const theirs = (point) => peer.forward(point)[0];
const within = isInverse ? 1e-8 : 1e-3;
if (!points.every((point) => Math.abs(ours(point) - theirs(point)) < within)) throw "they differ";
function time(convert) {
  const start = performance.now();
  let sum = 0;
  for (const point of points) sum += convert(point);
  return sum && (performance.now() - start) * 10;
}
const best = (work) => Math.min(...Array.from({ length: 9 }, () => time(work)));
console.log(JSON.stringify([ours, theirs].map(best)));
"""


def row(name: str, ours: float, peer: float) -> None:
    print(f"| {name} | {ours:,.0f} | {peer:,.0f} | **{peer / ours:.1f}×** |")


def javascript(folder: Path, name: str, ends: tuple[int, int], south: float, west: float) -> None:
    (folder / "job.mjs").write_text(emit(*ends, "javascript"))
    texts = [CRS(code).to_proj4() for code in ends]
    facts = json.dumps([*texts, ends[1] == 4269, texts[0], south, west])
    row(f"JavaScript against `proj4`, {name}", *json.loads(run("node", "main.mjs", facts, cwd=folder)))


def postgres(
    execute: Callable[[str], str], name: str, ends: tuple[int, int], south: float, west: float
) -> None:
    source, target = ends
    execute(f"""
        SET client_min_messages = warning; DROP TABLE IF EXISTS points;
        DROP FUNCTION IF EXISTS job_x, job_y, job_lat, job_lon; {emit(source, target, "postgres")}
        CREATE TABLE points AS SELECT ST_X(point) AS a, ST_Y(point) AS b FROM (
            SELECT ST_Transform(ST_Point({west} + random(), {south} + random(), 4269), {source}) AS point
            FROM generate_series(1, {ROWS})) AS made;
    """)
    calls = "job_lon(a, b) + job_lat(a, b)" if target == 4269 else "job_x(b, a) + job_y(b, a)"
    # OFFSET 0 has PostGIS transform each point once, for both of its coordinates.
    moved = f"SELECT ST_Transform(ST_Point(a, b, {source}), {target}) AS point FROM points OFFSET 0"
    queries = [
        f"SELECT avg({calls}) FROM points;",
        f"SELECT avg(ST_X(point) + ST_Y(point)) FROM ({moved}) AS m;",
    ]
    assert abs(float(execute(queries[0])) / float(execute(queries[1])) - 1) < 1e-10

    def nanoseconds(query: str) -> float:
        start = time.perf_counter()
        execute(query * 3)
        return (time.perf_counter() - start) / 3 / ROWS * 1e9

    row(
        f"PostgreSQL against `ST_Transform`, {name}",
        *(min(nanoseconds(query) for _ in range(2)) for query in queries),
    )


def main() -> None:
    print("\n| Nanoseconds a point | Emitted | Peer | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, postgres_server() as execute:
        run("npm", "install", "--prefix", folder, "proj4")
        Path(folder, "main.mjs").write_text(SCRIPT)
        execute("CREATE EXTENSION postgis;")
        for projection, (code, *corner) in ZONES.items():
            for direction, ends in [("forward", (4269, code)), ("inverse", (code, 4269))]:
                javascript(Path(folder), f"{projection} {direction}", ends, *corner)
                postgres(execute, f"{projection} {direction}", ends, *corner)


if __name__ == "__main__":
    main()
