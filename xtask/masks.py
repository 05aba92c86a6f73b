"""Writes the two masks in zone-defs/src/plan/geography.

Usage: masks.py PROJ_GRID_FOLDER VERTCON3_B_FILE. It needs numpy, scipy, tifffile and imagecodecs.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import tifffile
from numpy.typing import NDArray
from scipy import ndimage

ROOT = Path(__file__).parent.parent


def varints(data: bytes) -> Iterator[int]:
    value = shift = 0
    for byte in data:
        value |= (byte & 127) << shift
        shift += 7
        if byte < 128:
            yield value
            value = shift = 0


def county_vertices() -> Iterator[tuple[float, float]]:
    numbers = varints((ROOT / "core/src/counties" / "outlines.bin").read_bytes())
    lon = lat = 0
    for _ in range(next(numbers)):
        for _ in range(next(numbers)):
            east, north = next(numbers), next(numbers)
            lon += (east >> 1) ^ -(east & 1)
            lat += (north >> 1) ^ -(north & 1)
            yield lat / 1e4, lon / 1e4


def near_land() -> NDArray[np.bool_]:
    """Cells of a quarter degree within three rows and five columns of a county."""
    cells = np.zeros((720, 1440), bool)
    for lat, lon in county_vertices():
        cells[int((lat + 90) * 4), int((lon + 180) * 4)] = True
    # The longest straight borders have no vertex in most of their cells.
    cells[int(138.9 * 4), int(57.5 * 4) : int(84.8 * 4)] = True
    cells[int(150.3 * 4) : int(159.6 * 4), int(38.9 * 4)] = True
    grown = ndimage.maximum_filter(cells, size=(7, 11), mode="wrap")
    return np.asarray(ndimage.binary_fill_holes(grown))


def vertcon_differs(folder: Path, version_3: Path) -> NDArray[np.bool_]:
    """Cells of 0.05 degrees at any corner of which the versions differ by over 0.1 m."""
    newer = np.frombuffer(version_3.read_bytes()[52:], "<f4").reshape(521, 1183)[:, 1:-1]
    older = np.zeros_like(newer)
    for side, first_column in [("w", 0), ("c", 360), ("e", 720)]:
        older[:, first_column : first_column + 461] = tifffile.imread(folder / f"us_noaa_vertcon{side}.tif")[
            ::-1
        ]
    nodes = (abs(newer - older) > 0.1) & (older > -100)
    cells = np.zeros((3600, 7200), bool)
    cells[2280:2800, 1100:2280] = nodes[:-1, :-1] | nodes[1:, :-1] | nodes[:-1, 1:] | nodes[1:, 1:]
    return np.asarray(cells & near_land().repeat(5, 0).repeat(5, 1))


def write(name: str, cells: NDArray[np.bool_]) -> None:
    """A line for each row that has cells: its number, and the columns at which its runs start and stop."""
    edges = [np.flatnonzero(np.diff(row, prepend=False, append=False)) for row in cells]
    lines = [" ".join(map(str, [row, *columns])) for row, columns in enumerate(edges) if len(columns)]
    (ROOT / "zone-defs/src/plan/geography" / name).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    write("near_land.txt", near_land())
    write("vertcon_differs.txt", vertcon_differs(Path(sys.argv[1]), Path(sys.argv[2])))
