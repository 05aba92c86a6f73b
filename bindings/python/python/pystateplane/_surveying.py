"""Factors, lines and the books' tables."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal

from . import _native
from ._crs import CRS
from ._options import Errors, Path, raises, settings
from ._route import Route
from .exceptions import OptionError


def factors(
    zone: Any,
    lat: Any,
    lon: Any,
    height: Any = None,
    *,
    geoid_height: float = 0.0,
    grids: Path | None = None,
    method: str | None = None,
    errors: Errors = "raise",
) -> dict[str, Any]:
    """The `convergence`, in degrees, and the `scale` at positions on a zone's own datum.

    With `height`, also the `elevation_factor` and the `combined_factor`. Where the zone states its heights,
    as `"EPSG:6565+6360"` does, they are in that system, and the geoid is read from its grid.
    Otherwise they are above the ellipsoid and in the zone's unit, or they are elevations
    and `geoid_height` is added.

    >>> round(factors(2272, 40.2645, -76.8837)["scale"], 7)
    0.9999648
    """
    import numpy as np

    from ._arrays import Columns

    crs, is_level = CRS(zone), height is None or np.ndim(height) == 0
    columns = Columns(lat, lon) if is_level else Columns(lat, lon, height)
    heights = None
    if height is not None:
        heights = (np.full_like(columns.flat[0], height) if is_level else columns.flat[2]) + geoid_height
    source = crs.geodetic_crs if geoid_height else CRS(crs._system.base_with_heights())
    route = Route(source, crs, settings(method=method), False, None if grids is None else os.fspath(grids))
    results, outcome = route.native.factors(columns.flat[:2], heights)
    if raises(errors) and outcome["failed"]:
        raise columns.failure(*outcome["failed"])
    for warning in outcome["warnings"]:
        route.warn_or_raise(warning)
    names = "convergence", "scale", "elevation_factor", "combined_factor"
    return {name: columns.like(lat, column) for name, column in zip(names, results, strict=False)}


@dataclass(frozen=True)
class Line:
    """A reduced line. Azimuths are degrees from north, and the second term is in seconds."""

    grid_azimuth: float
    geodetic_azimuth: float
    mapping_angle: float
    second_term: float
    grid_distance: float
    line_scale: float
    ellipsoid_distance: float
    elevation_factor: float | None
    combined_factor: float | None
    ground_distance: float | None
    end: tuple[float, float]
    unit: str


def line(
    zone: Any,
    start: Sequence[float],
    end: Sequence[float] | None = None,
    *,
    azimuth: float | None = None,
    distance: float | None = None,
    grid_azimuth: float | None = None,
    grid_distance: float | None = None,
    height: float | None = None,
    grids: Path | None = None,
    method: str | None = None,
) -> Line:
    """The line from `start` to `end`, both x and y; or along an azimuth for a distance.

    `azimuth` is geodetic and `distance` is on the ground. `grid_azimuth` and `grid_distance`
    may stand for either.

    `height` is the line's mean height, in the zone's height system or else above the ellipsoid. Without it a
    distance is on the ellipsoid.

    >>> round(line("1927:connecticut", (606832.13, 163540.21), (525446.21, 142415.89)).grid_distance, 2)
    84082.73
    """
    azimuths = [value for value in (azimuth, grid_azimuth) if value is not None]
    distances = [value for value in (distance, grid_distance) if value is not None]
    if (len(azimuths), len(distances)) != ((1, 1) if end is None else (0, 0)):
        raise OptionError(
            "give the line's `end`, or else both `azimuth` and `distance`, or their `grid_` forms"
        )
    to = azimuths + distances if end is None else end
    on_grid = [grid_azimuth is not None, grid_distance is not None] if end is None else None
    found = _native.line(CRS(zone)._system, settings(method=method, grids=grids), start, to, on_grid, height)
    grid, ground, point, unit = json.loads(found)
    facts = grid | (ground or {}) | {"end": tuple(point), "unit": unit}
    return Line(**{member.name: facts.get(member.name) for member in fields(Line)})


def tables(zone: str, table: Literal[1, 2] = 1) -> dict[str, list[float]]:
    """Table I or Table II of a 1927 Lambert zone's book, in US survey feet, ready for a DataFrame.

    >>> list(tables("1927:3702", 2))
    ['lon_west_deg', 'lon_west_min', 'theta_arcsec']
    """
    if table not in (1, 2):
        raise OptionError(f"a book has no table {table!r}; give 1 or 2")
    header, *rows = (row.split(",") for row in _native.tables(str(zone), table == 2).splitlines())
    numbers = ([float(cell) if "." in cell else int(cell) for cell in row] for row in rows)
    return {name: list(column) for name, column in zip(header, zip(*numbers, strict=True), strict=True)}
