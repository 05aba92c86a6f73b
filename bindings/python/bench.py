"""Against pyproj in the same run. `cargo xtask bench python` runs it."""

import os
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pyproj
from distributed import Client

from pystateplane import Proj, Transformer
from recipes import on_dask

POINTS = 100_000
GRID = "us_noaa_nadcon5_nad27_nad83_1986_conus.tif"
GEOID = "us_noaa_g2018u0.tif"
LAMBERT = "proj=lcc lat_0=39.33333333333333 lon_0=-77.75 lat_1=39.93333333333333 lat_2=40.96666666666667"


def race(name: str, ours: Callable[[], object], theirs: Callable[[], object], calls: int = 1) -> None:
    rounds = [[min(timeit.repeat(work, number=calls, repeat=5)) for work in (ours, theirs)] for _ in range(5)]
    ours, peer = 1e6 * np.min(rounds, axis=0) / calls
    print(f"| {name} | {ours:,.2f} | {peer:,.2f} | **{peer / ours:.1f}×** |")


def convert(name: str, ours: Transformer, theirs: pyproj.Transformer, a: Any, b: Any, within: float) -> None:
    np.testing.assert_allclose(ours.transform(a, b), theirs.transform(a, b), rtol=0, atol=within)
    race(
        name,
        partial(ours.transform, a, b),
        partial(theirs.transform, a, b),
        20_000 if isinstance(a, float) else 1,
    )


def one_point_calls(ours: Transformer, theirs: pyproj.Transformer) -> None:
    our_proj, their_proj = Proj(32129), pyproj.Proj(32129)
    calls: dict[str, tuple[Any, Any, tuple[float, ...], dict[str, Any]]] = {
        "One point, as integers": (ours.transform, theirs.transform, (40, -77), {}),
        "One point, with a height": (ours.transform, theirs.transform, (40.2645, -76.8837, 100.0), {}),
        "One point, in reverse": (
            ours.transform,
            theirs.transform,
            (673686.7, 103753.2),
            {"direction": "INVERSE"},
        ),
        "One point, through `Proj`": (our_proj, their_proj, (-76.8837, 40.2645), {}),
        "The same in reverse": (our_proj, their_proj, (673686.7, 103753.2), {"inverse": True}),
    }
    for name, (our_call, their_call, point, options) in calls.items():
        work = partial(our_call, *point, **options), partial(their_call, *point, **options)
        np.testing.assert_allclose(work[0](), work[1](), rtol=0, atol=1e-3)
        race(name, *work, 20_000)


def in_new_interpreter(module: str, timed: str, first: str = "pass") -> float:
    """Microseconds in a new interpreter, so that nothing is cached."""
    script = f"import time; {first}; t = time.perf_counter(); {timed}; print(time.perf_counter() - t)"
    command = [sys.executable, "-c", script.replace("MODULE", module)]
    return 1e6 * min(float(subprocess.check_output(command)) for _ in range(9))


def cluster(transformer: Transformer, x: object, y: object) -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Client(n_workers=2, host="127.0.0.1", dashboard_address="127.0.0.1:0"),
    ):
        part = pa.concat_tables([pa.table({"x": x, "y": y})] * 10)
        Path(folder, "in").mkdir()
        for index in range(20):
            pq.write_table(part, f"{folder}/in/{index}.parquet", use_dictionary=False)
        start = time.perf_counter()
        on_dask.convert(f"{folder}/in", f"{folder}/out", transformer.with_grids())
        rate = 20 * len(part) / (time.perf_counter() - start)
    print(f"\nParquet to Parquet on two Dask workers: {rate / 1e6:.1f} million rows a second.")


def main() -> None:
    print(f"\n| Microseconds | `pystateplane` | pyproj {pyproj.__version__} | Ratio |\n|---|---|---|---|")
    random = np.random.default_rng(1)
    lat, lon = random.uniform(39.8, 41.0, POINTS), random.uniform(-80.4, -75.0, POINTS)
    ours, theirs = Transformer.from_crs(4269, 32129), pyproj.Transformer.from_crs(4269, 32129)
    convert("100,000 points, NAD83 to a zone", ours, theirs, lat, lon, 1e-3)
    x, y = Transformer("nad27", "1927:3702:m").transform(lat, lon)
    grids = Path(os.environ["STATEPLANE_OFFICIAL_GRIDS"])
    pipeline = pyproj.Transformer.from_pipeline(
        f"proj=pipeline step inv {LAMBERT} x_0=609601.2192024384 ellps=clrk66 "
        f"step proj=gridshift grids={grids / GRID} step {LAMBERT} x_0=600000 ellps=GRS80"
    )
    # PROJ's 1927 zone is not that of record, and it reads a geoid bilinearly.
    shift = Transformer("1927:3702:m", "1983:3702:m")
    convert("100,000 points, 1927 zone to 1983 zone", shift, pipeline, x, y, 0.05)
    pipeline = pyproj.Transformer.from_pipeline(
        f"proj=pipeline step proj=vgridshift grids={grids / GEOID} step {LAMBERT} x_0=600000 ellps=GRS80"
    )
    geoid = Transformer("EPSG:6319", "EPSG:6564+5703", always_xy=True)
    work = [partial(each.transform, lon, lat, np.full(POINTS, 300.0)) for each in (geoid, pipeline)]
    np.testing.assert_allclose(work[0](), work[1](), rtol=0, atol=0.02)
    race("100,000 points, EPSG:6319 to a zone with NAVD88", work[0], work[1])
    convert("One point", ours, theirs, 40.2645, -76.8837, 1e-3)
    one_point_calls(ours, theirs)
    for name, *lines in (
        ("Importing", "import MODULE"),
        ("Making the first transformer", "MODULE.Transformer.from_crs(2272, 4326)", "import MODULE"),
    ):
        own_time, peer = (in_new_interpreter(module, *lines) for module in ("pystateplane", "pyproj"))
        print(f"| {name} | {own_time:,.0f} | {peer:,.0f} | **{peer / own_time:.1f}×** |")
    cluster(Transformer("1927:3702:m", "nad27"), x, y)


if __name__ == "__main__":
    main()
