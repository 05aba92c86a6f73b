"""Which system numbers are in."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from . import _native
from ._options import settings


@dataclass(frozen=True)
class Candidate:
    """One reading of the numbers."""

    system: str
    northing_first: bool
    lat: float
    """With `lon`, where it puts a middling point, on its own datum."""
    lon: float
    distance: float
    """The metres from the position given, or else from the zone's area."""
    share: float
    """How many of the points it puts on land in its own counties, from 0 to 1."""
    columns: str | None
    """For a table, the `columns` that `convert_file` needs."""


def identify(
    x: Any,
    y: Any = None,
    *,
    state: str | None = None,
    county: str | None = None,
    near: Sequence[float] | None = None,
    with_2022: bool = False,
    **options: Any,
) -> list[Candidate]:
    """The systems that fit two numbers, two columns or a file, the likeliest first. Both orders are tried.

    `near` is a latitude and longitude. Without a clue several usually fit. `options` say how a file is read.

    >>> identify(2210255.33, 340396.83, state="PA", county="Dauphin")[0].system
    '1983:pennsylvania_south:us-ft'
    """
    if y is None:
        found = _native.identify((x, settings(**options)), near, state, county, with_2022)
    else:
        from ._arrays import Columns

        a, b = Columns(x, y).flat
        found = _native.identify((a, b), near, state, county, with_2022)
    return [Candidate(**facts) for facts in json.loads(found)]
