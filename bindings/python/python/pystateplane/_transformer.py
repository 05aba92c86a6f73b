"""From one system to another."""

from __future__ import annotations

import copy
import dataclasses
import itertools
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal, TypeVar, overload

from ._crs import CRS
from ._options import Errors, Path, raises, settings
from ._route import Route
from .enums import TransformDirection
from .exceptions import CRSError, OptionError

Column = TypeVar("Column")
"""A list, a tuple, or a NumPy, pandas, polars or Arrow column."""

_FORWARD = TransformDirection.FORWARD

# In metres: how far WGS 84 is from NAD83 on the mainland, and NAD83's realisations from each other.
_WGS84_OFFSET, _REALISATION_OFFSET = 2.0, 1.0


def _step_that_pyproj_takes(source: CRS, target: CRS) -> str | None:
    """pyproj takes plain NAD83 as that of 1986, and shifts HARN to WGS 84."""
    plain, realised = sorted(
        [source._system, target._system], key=lambda system: system.realisation is not None
    )
    if plain.frame == "NAD83" and realised.realisation not in (None, "NAD83(1986)"):
        return (
            f"no step is taken between NAD83 and {realised.frame}, "
            "where pyproj with its grids takes one of typically 0.3 m and up to 3.6 m; "
            "to take it, name the realisation: `nad83-1986`, or `nad83-1986:ZONE:UNIT`"
        )
    if plain.frame == "WGS 84" and realised.realisation == "NAD83(HARN)":
        return (
            "no step is taken between NAD83(HARN) and WGS 84, "
            "where pyproj with its grids takes one of up to 2 m; "
            "for true WGS 84, give it an epoch, as in `wgs84@2026.5`"
        )
    return None


class Transformer:
    """Converts coordinates from `source` to `target`, which are anything that `CRS` takes.

    Coordinates are in the program's order: latitude and longitude, or x and y. `from_crs` has pyproj's.

    Args:
        method: How a 1927 zone is computed. The default gives the coordinates of record.
        reverse: How a datum shift is undone: by the true inverse, or in NCAT's one pass.
        vertcon: The version of VERTCON between NGVD29 and NAVD88. The default is 2.
        velocity: Millimetres a year north, east and up on NAD83, where both systems state epochs.
        allow_outside: Whether to convert points up to 20 degrees outside a zone, with a warning.
        strict: Whether a warning is an error.
        grids: The one folder to read grids from, instead of the built-in grids.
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
        vertcon: Literal[2, 3] | None = None,
        velocity: Sequence[float] | None = None,
        allow_outside: bool = False,
        strict: bool = False,
        grids: Path | None = None,
        always_xy: bool = False,
        errors: Errors = "raise",
    ) -> None:
        options = settings(
            method=method,
            reverse=reverse,
            vertcon=vertcon,
            velocity=velocity,
            allow_outside=bool(allow_outside) or None,
        )
        folder = None if grids is None else os.path.abspath(grids)
        self._route = Route(CRS(source), CRS(target), options, strict, folder)
        self._back: Route | None = None
        self._raises = raises(errors)
        self._swap_in = always_xy and self.source_crs.is_geographic
        self._swap_out = always_xy and self.target_crs.is_geographic
        _ = self._usable_route().native

    def _usable_route(self) -> Route:
        """The route, or the one for points with their own epochs if a system lacks an epoch that it needs."""
        try:
            _ = self._route.native
        except CRSError as error:
            try:
                _ = self._route.dated.native
            except CRSError:
                raise error from None
            return self._route.dated
        return self._route

    @classmethod
    def from_crs(
        cls,
        crs_from: Any,
        crs_to: Any,
        always_xy: bool = False,
        area_of_interest: object = None,
        authority: object = None,
        accuracy: float | None = None,
        allow_ballpark: object = None,
        force_over: object = None,
        only_best: object = None,
        **options: Any,
    ) -> Transformer:
        """As pyproj's: each system has its own axis order, unless `always_xy` puts east first.

        Two systems have one route, so the arguments by which pyproj chooses among several have no effect,
        but a route that is not as good as `accuracy`, in metres, is refused.
        `options` are the constructor's.

        >>> x, y = Transformer.from_crs(4269, 2272, always_xy=True).transform(-76.8837, 40.2645)
        >>> round(x, 2), round(y, 2)
        (2210253.78, 340396.81)
        """
        transformer = cls(crs_from, crs_to, always_xy=always_xy, **options)
        if not always_xy:
            ends = transformer.source_crs, transformer.target_crs
            transformer._swap_in, transformer._swap_out = (
                end._is_north_first != end.is_geographic for end in ends
            )
        if accuracy is not None and transformer.accuracy > accuracy:
            raise CRSError(
                f"the route is good to about {transformer.accuracy:.2f} m, "
                f"not to the {accuracy} m of `accuracy`"
            )
        if step := _step_that_pyproj_takes(transformer.source_crs, transformer.target_crs):
            transformer._route.warn_or_raise(step)
        return transformer

    @classmethod
    def from_proj(cls, proj_from: Any, proj_to: Any, always_xy: bool = False, **options: Any) -> Transformer:
        """The same between two `Proj`s."""
        return cls.from_crs(proj_from, proj_to, always_xy, **options)

    @property
    def accuracy(self) -> float:
        """How well it places a point, in metres. A projection alone is exact."""
        frames = {self.source_crs._system.frame, self.target_crs._system.frame}
        shift = self._usable_route().native.accuracy
        if len(frames) > 1 and "WGS 84" in frames:
            return max(shift or 0.0, _WGS84_OFFSET)
        return shift or (_REALISATION_OFFSET if len(frames) > 1 else 0.0)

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
        return "; then ".join(self._usable_route().native.steps())

    @property
    def notices(self) -> list[str]:
        """What was done to the points so far, with the shift's accuracy."""
        return [text for is_warning, text in self._usable_route().native.remarks() if not is_warning]

    def with_grids(self) -> Transformer:
        """A copy that carries its grid files when it is pickled. The built-in grids need no carrying."""
        found = {grid["name"]: grid["path"].read_bytes() for grid in self._route.files() if grid["path"]}
        transformer = copy.copy(self)
        transformer._route = dataclasses.replace(self._route, carried=found | self._route.carried)
        transformer._back = None
        return transformer

    @overload
    def transform(self, xx: float, yy: float, **options: Any) -> tuple[float, float]: ...
    @overload
    def transform(self, xx: float, yy: float, zz: float, **options: Any) -> tuple[float, float, float]: ...
    @overload
    def transform(self, xx: Column, yy: Column, **options: Any) -> tuple[Column, Column]: ...
    @overload
    def transform(
        self, xx: Column, yy: Column, zz: Column, **options: Any
    ) -> tuple[Column, Column, Column]: ...
    @overload
    def transform(
        self, xx: Column, yy: Column, zz: Any, tt: Any, *flags: Any, **options: Any
    ) -> tuple[Column, ...]: ...
    def transform(  # type: ignore[misc]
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

        A null or NaN stays one. The heights `zz` convert where both systems state theirs, and otherwise pass
        through. `tt` gives each point's epoch, as a decimal year, and comes back as it was. A target such as
        `1983:auto:m` adds each point's NGS zone code, last.

        Args:
            radians: Whether latitudes and longitudes are in radians.
            errcheck: The same as `errors="raise"`.
            inplace: Whether to put the results in the arrays of doubles that were given.

        Raises:
            PointError: With the count, the first index and the likely cause, unless `errors="coerce"`.
            GridError: If a point needs a grid that is missing or damaged, whatever `errors` is.

        >>> Transformer("nad83", 2272).transform(40.2645, 76.8837, errors="coerce")
        (nan, nan)
        """
        if (
            direction is _FORWARD
            and tt is errors is None
            and not radians
            and (point := self._route.native.point(xx, yy, zz, self._swap_in, self._swap_out))
        ):
            return point
        if (directed := self._route_for(direction)) is None:
            return (xx, yy, *(column for column in (zz, tt) if column is not None))
        route, swap_in, swap_out = directed
        if (
            tt is errors is None
            and not radians
            and (point := route.native.point(xx, yy, zz, swap_in, swap_out))
        ):
            return point

        from ._columns import Call

        is_raised = errcheck or (self._raises if errors is None else raises(errors))
        call = Call(route if tt is None else route.dated, swap_in, swap_out, radians, is_raised, inplace)
        return call.convert(xx, yy, zz, tt)

    def _route_for(self, direction: TransformDirection | str) -> tuple[Route, bool, bool] | None:
        if self._back and (direction is TransformDirection.INVERSE or direction == "INVERSE"):
            return self._back, self._swap_out, self._swap_in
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
            if time_3rd:
                columns.insert(2, None)
            a, b, *others = self.transform(*columns, **options)
            yield from zip(*((b, a) if switch else (a, b)), *others, strict=True)

    def transform_bounds(
        self, left: float, bottom: float, right: float, top: float, densify_pts: int = 21, **options: Any
    ) -> tuple[float, float, float, float]:
        """The box around a converted box, from `densify_pts` points on each edge.

        A box of degrees that crosses 180 has its western longitude the greater.
        """
        route, swap_in, swap_out = self._route_for(options.get("direction", _FORWARD)) or (
            self._route,
            False,
            False,
        )
        if route.source.is_geographic and swap_in and left > right:
            right += 360
        elif route.source.is_geographic and not swap_in and bottom > top:
            top += 360
        steps = [step / (densify_pts + 1) for step in range(densify_pts + 2)]
        edges = [(left + step * (right - left), end) for step in steps for end in (bottom, top)]
        edges += [(end, bottom + step * (top - bottom)) for step in steps for end in (left, right)]
        a, b = zip(*self.itransform(edges, **options | {"errcheck": True}), strict=True)
        ranges = [(min(a), max(a)), (min(b), max(b))]
        lons = a if swap_out else b
        if route.target.is_geographic and max(lons) - min(lons) > 180:
            ranges[0 if swap_out else 1] = (
                min(lon for lon in lons if lon > 0),
                max(lon for lon in lons if lon <= 0),
            )
        return ranges[0][0], ranges[1][0], ranges[0][1], ranges[1][1]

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
