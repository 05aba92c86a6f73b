"""Which zones there are, and which serves a place."""

import json
from dataclasses import dataclass
from numbers import Real
from typing import Any, overload

from . import _native


@dataclass(frozen=True)
class Zone:
    """A zone. `system` names it in its usual unit, and `code` is EPSG's or Esri's for that."""

    name: str
    title: str
    ngs_code: str | None
    projection: str
    datum: str
    unit: str
    system: str
    code: str | None


@dataclass(frozen=True)
class Place:
    """A county, and its zones by NGS code."""

    state: str
    county: str
    county_fips: str
    zone_1927: str | None
    zone_1983: str | None
    zones_1927: list[str]
    """Every zone that may serve it, the likeliest first."""
    zones_1983: list[str]
    near_line: bool
    """Whether a zone line is within 500 m, where the outlines cannot decide."""
    off_shore: bool
    """Whether the county is only the nearest."""


def zones(words: str | int = "", *, all: bool = False) -> list[Zone]:
    """The zones of a state, a county, a code or part of a name. `all` adds UTM and the local projections.

    >>> [zone.system for zone in zones("Travis County, TX 1983")]
    ['1983:texas_central:us-ft']
    """
    return [Zone(**facts) for facts in json.loads(_native.zones(str(words), all))]


@dataclass(frozen=True)
class Zone2022:
    """A zone of 2022 that may hold a place. Its values are NGS's beta ones."""

    zone: Zone
    abbreviation: str
    layer: str
    distortion: float | None
    """Its linear distortion there, in parts per million: a grid distance less the ground distance."""


def zones_2022(lat: float, lon: float, height: float = 0.0) -> list[Zone2022]:
    """The statewide zone of 2022, and the local ones that may hold a place.

    `height` is in metres above the ellipsoid.

    >>> zones_2022(40.2645, -76.8837, 65)[0].zone.ngs_code
    '420001'
    """
    found = json.loads(_native.zones_2022([lat, lon], height))
    return [Zone2022(Zone(**zone), *rest) for zone, *rest in found]


@overload
def locate(lat: float, lon: float) -> Place | None: ...  # type: ignore[overload-overlap]
@overload
def locate(lat: object, lon: object) -> dict[str, Any]: ...
def locate(lat: Any, lon: Any) -> Any:
    """The `Place` of a position, or `None` if no county is within 200 km.

    For columns it gives a dict of columns, ready for a DataFrame: `state`, `county`, `county_fips`,
    `zone_1927`, `zone_1983` and `off_shore`.

    >>> locate(40.79, -77.86).county
    'Centre County'
    >>> locate([40.79, 30.27], [-77.86, -97.74])["zone_1983"]
    ['3701', '4203']
    """
    if isinstance(lat, Real) and isinstance(lon, Real):
        facts = _native.locate(float(lat), float(lon))
        return facts and Place(**json.loads(facts))
    import numpy as np

    from ._arrays import Columns

    columns = Columns(lat, lon)
    places, indices = _native.locate_many(*columns.flat)
    table = np.array([place or (None,) * 6 for place in places], object).reshape(-1, 6)
    names = "state", "county", "county_fips", "zone_1927", "zone_1983", "off_shore"
    return {name: columns.like(lat, column[indices]) for name, column in zip(names, table.T, strict=True)}
