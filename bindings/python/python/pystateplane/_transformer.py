"""From one system to another."""

from __future__ import annotations

import copy
import dataclasses
import itertools
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal

from ._crs import CRS
from ._options import Errors, Path, raises, settings
from ._route import Route
from .enums import TransformDirection
from .exceptions import OptionError

_FORWARD = TransformDirection.FORWARD


class Transformer:
    """Converts coordinates from `source` to `target`, which are anything that `CRS` takes.

    Coordinates are in the program's order: latitude and longitude, or x and y. `from_crs` has pyproj's.

    Args:
        method: How a 1927 zone is computed. The default gives the coordinates of record.
        reverse: How a datum shift is undone: by the true inverse, or in NCAT's one pass.
        allow_outside: Whether to convert points up to 20 degrees outside a zone, with a warning.
        strict: Whether a warning is an error.
        grids: The one folder to look for the datum shift's grids in.
        always_xy: Whether the longitude comes before the latitude.
        errors: Whether a bad point raises `PointError` or becomes NaN, unless a call says otherwise.

    >>> to_degrees = Transformer("1927:connecticut", "nad27")
    >>> to_degrees
    Transformer('1927:connecticut:us-ft', 'nad27')
    >>> lat, lon = to_degrees.transform([606832.13, None], [163540.21, None])
    >>> round(lat[0], 6), round(lon[0], 6), lat[1]
    (41.28218, -72.725143, None)
    """

    def __init__(
        self,
        source: Any,
        target: Any,
        *,
        method: Literal["published", "tables", "rigorous"] | None = None,
        reverse: Literal["exact", "ncat"] | None = None,
        allow_outside: bool = False,
        strict: bool = False,
        grids: Path | None = None,
        always_xy: bool = False,
        errors: Errors = "raise",
    ) -> None:
        options = settings(method=method, reverse=reverse, allow_outside=bool(allow_outside) or None)
        folder = None if grids is None else os.path.abspath(grids)
        self._route = Route(CRS(source), CRS(target), options, strict, folder)
        self._back: Route | None = None
        self._raises = raises(errors)
        self._swap_in = always_xy and self.source_crs.is_geographic
        self._swap_out = always_xy and self.target_crs.is_geographic
        _ = self._route.native

    @classmethod
    def from_crs(
        cls,
        crs_from: Any,
        crs_to: Any,
        always_xy: bool = False,
        area_of_interest: object = None,
        authority: object = None,
        accuracy: object = None,
        allow_ballpark: object = None,
        force_over: object = None,
        only_best: object = None,
        **options: Any,
    ) -> Transformer:
        """As pyproj's: each system has its own axis order, unless `always_xy` puts east first.

        Two systems have one route, so the arguments by which pyproj chooses among several have no effect.
        `options` are the constructor's.

        >>> x, y = Transformer.from_crs(4269, 2272, always_xy=True).transform(-76.8837, 40.2645)
        >>> round(x, 2), round(y, 2)
        (2210253.78, 340396.81)
        """
        made = cls(crs_from, crs_to, always_xy=always_xy, **options)
        if not always_xy:
            ends = made.source_crs, made.target_crs
            made._swap_in, made._swap_out = (end._is_north_first != end.is_geographic for end in ends)
        return made

    @property
    def source_crs(self) -> CRS:
        """The system that it converts from."""
        return self._route.source

    @property
    def target_crs(self) -> CRS:
        """The system that it converts to."""
        return self._route.target

    @property
    def description(self) -> str:
        """Each step in words, with its grid."""
        return "; then ".join(self._route.native.steps())

    @property
    def notices(self) -> list[str]:
        """What was done to the points so far, with the shift's accuracy."""
        return [text for is_warning, text in self._route.native.remarks() if not is_warning]

    def with_grids(self) -> Transformer:
        """A copy that carries its grids when it is pickled, for workers that have none."""
        found = {name: path.read_bytes() for name, _, _, path in self._route.grids() if path}
        made = copy.copy(self)
        made._route, made._back = dataclasses.replace(self._route, carried=found | self._route.carried), None
        return made

    def transform(
        self,
        xx: Any,
        yy: Any,
        zz: Any = None,
        tt: Any = None,
        radians: bool = False,
        errcheck: bool = False,
        direction: TransformDirection | str = _FORWARD,
        inplace: bool = False,
        errors: Errors | None = None,
    ) -> tuple[Any, ...]:
        """Converts numbers, lists, or NumPy, pandas, polars or Arrow columns into the same kind.

        A null or NaN stays one. `zz` and `tt` pass through, and so keep their units. A target such as
        `1983:auto:m` adds each point's NGS zone code, last.

        Args:
            radians: Whether latitudes and longitudes are in radians.
            errcheck: The same as `errors="raise"`.
            inplace: Whether to put the results in the NumPy arrays of doubles that were given.

        Raises:
            PointError: With the count, the first index and the likely cause, unless `errors="coerce"`.
            GridError: If a point needs a grid that is missing or damaged, whatever `errors` is.

        >>> Transformer("nad83", 2272).transform(40.2645, 76.8837, errors="coerce")
        (nan, nan)
        """
        if (
            direction is _FORWARD
            and zz is tt is errors is None
            and not radians
            and (point := self._route.native.point(xx, yy, self._swap_in, self._swap_out))
        ):
            return point
        passed = [column for column in (zz, tt) if column is not None]
        if (way := self._way(direction)) is None:
            return (xx, yy, *passed)
        is_raised = errcheck or (self._raises if errors is None else raises(errors))
        a, b, *zone = _convert(*way, [xx, yy], radians, is_raised, inplace)
        return (a, b, *passed, *zone)

    def _way(self, direction: TransformDirection | str) -> tuple[Route, bool, bool] | None:
        name = direction.upper() if isinstance(direction, str) else getattr(direction, "name", None)
        if name == "FORWARD":
            return self._route, self._swap_in, self._swap_out
        if name == "INVERSE":
            self._back = self._back or dataclasses.replace(
                self._route, source=self.target_crs, target=self.source_crs
            )
            return self._back, self._swap_out, self._swap_in
        if name != "IDENT":
            raise OptionError(f"direction cannot be {direction!r}; give 'FORWARD' or 'INVERSE'")
        return None

    def itransform(
        self, points: Iterable[Sequence[float]], switch: bool = False, time_3rd: bool = False, **options: Any
    ) -> Iterator[tuple[Any, ...]]:
        """Converts tuples as they come. `switch` swaps the first two of each, going in and coming out.

        >>> [round(x) for x, y in Transformer("nad83", 2272).itransform([(40.2645, -76.8837)])]
        [2210254]
        """
        rest = iter(points)
        while batch := list(itertools.islice(rest, 4096)):
            a, b, *others = zip(*batch, strict=True)
            columns: list[Any] = [b, a, *others] if switch else [a, b, *others]
            a, b, *others = self.transform(*columns, **options)
            yield from zip(*((b, a) if switch else (a, b)), *others, strict=True)

    def transform_bounds(
        self, left: float, bottom: float, right: float, top: float, densify_pts: int = 21, **options: Any
    ) -> tuple[float, float, float, float]:
        """The box around a converted box, from `densify_pts` points on each edge."""
        steps = [step / (densify_pts + 1) for step in range(densify_pts + 2)]
        edges = [(left + step * (right - left), end) for step in steps for end in (bottom, top)]
        edges += [(end, bottom + step * (top - bottom)) for step in steps for end in (left, right)]
        a, b = zip(*self.itransform(edges, **options | {"errcheck": True}), strict=True)
        return min(a), min(b), max(a), max(b)

    def __repr__(self) -> str:
        route = self._route
        options: dict[str, object] = {
            name.replace("-", "_"): value == "true" or value for name, value in route.settings
        }
        options |= {
            "strict": route.strict,
            "grids": route.folder,
            "always_xy": self._swap_in or self._swap_out,
        }
        words = "".join(f", {name}={value!r}" for name, value in options.items() if value)
        return f"Transformer({str(route.source)!r}, {str(route.target)!r}{words})"


def _convert(
    route: Route,
    swap_in: bool,
    swap_out: bool,
    given: list[Any],
    radians: bool,
    is_raised: bool,
    inplace: bool,
) -> list[Any]:
    import numpy as np

    from ._arrays import Columns

    columns, native, zones = Columns(*given), route.native, []
    flat = (
        [np.degrees(column) for column in columns.flat] if radians and route.source.is_geographic else columns.flat
    )
    flat = flat[::-1] if swap_in else flat
    if route.target._system.is_auto:
        results, codes, outcome = native.zoned(flat)
        zones = [columns.like(given[0], np.array(codes, object))]
    else:
        results = [np.empty_like(column) for column in flat]
        outcome = native.columns(flat, results)
    if outcome["failed"] and is_raised:
        raise columns.failure(*outcome["failed"])
    for warning in outcome["warnings"]:
        route.doubt(warning)
    route.tell(native)
    results = [np.radians(column) for column in results] if radians and route.target.is_geographic else results
    results = [
        columns.like(*pair) for pair in zip(given, results[::-1] if swap_out else results, strict=True)
    ]
    if inplace and all(
        isinstance(column, np.ndarray) and column.dtype == float and column.flags.writeable for column in given
    ):
        given[0][...], given[1][...] = results
        results = given
    return results + zones
