"""pyproj's older ways to convert: `Proj`, and the function `transform`."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, overload

from ._crs import CRS
from ._surveying import factors
from ._transformer import Column, Transformer


class Factors(NamedTuple):
    """A conformal projection's distortion, under pyproj's names. Angles are in degrees."""

    meridional_scale: Any
    parallel_scale: Any
    areal_scale: Any
    meridian_convergence: Any
    tissot_semimajor: Any
    tissot_semiminor: Any


class Proj:
    """A projection, to and from longitude and latitude on its own datum.

    It takes what `CRS` takes. With `preserve_units=False` its coordinates are in metres.

    >>> [round(length, 2) for length in Proj("EPSG:2272")(-76.8837, 40.2645)]
    [2210253.78, 340396.81]
    >>> [round(length) for length in Proj(proj="utm", zone=18, datum="NAD83")(-75, 40)]
    [500000, 4427757]
    """

    def __init__(self, projparams: Any = None, preserve_units: bool = True, **parameters: Any) -> None:
        self.crs = CRS(projparams, **parameters)
        if not preserve_units:
            self.crs._system = self.crs._system.in_metres()
        self._forward = Transformer(self.crs.geodetic_crs, self.crs, always_xy=True)
        self._inverse = Transformer(self.crs, self.crs.geodetic_crs, always_xy=True)

    @overload
    def __call__(
        self,
        longitude: float,
        latitude: float,
        inverse: bool = ...,
        errcheck: bool = ...,
        radians: bool = ...,
    ) -> tuple[float, float]: ...
    @overload
    def __call__(
        self,
        longitude: Column,
        latitude: Column,
        inverse: bool = ...,
        errcheck: bool = ...,
        radians: bool = ...,
    ) -> tuple[Column, Column]: ...
    def __call__(
        self,
        longitude: Any,
        latitude: Any,
        inverse: bool = False,
        errcheck: bool = False,
        radians: bool = False,
    ) -> tuple[Any, ...]:
        transformer = self._inverse if inverse else self._forward
        if not radians and (
            point := transformer._route.native.point(
                longitude, latitude, None, transformer._swap_in, transformer._swap_out
            )
        ):
            return point
        return transformer.transform(longitude, latitude, radians=radians)

    def get_factors(
        self, longitude: Any, latitude: Any, radians: bool = False, errcheck: bool = False
    ) -> Factors:
        """The scale and the convergence at positions.

        >>> round(Proj(2272).get_factors(-76.8837, 40.2645).parallel_scale, 7)
        0.9999648
        """
        import numpy as np

        if radians:
            longitude, latitude = np.degrees(longitude), np.degrees(latitude)
        found = factors(self.crs, latitude, longitude)
        scale = found["scale"]
        is_sequence = isinstance(scale, list | tuple)
        area = type(scale)(np.square(scale).tolist()) if is_sequence else np.square(scale)
        return Factors(scale, scale, area, found["convergence"], scale, scale)

    @property
    def srs(self) -> str:
        """Its PROJ string."""
        return self.crs.to_proj4()

    def __repr__(self) -> str:
        return f"Proj({str(self.crs)!r})"


def transform(
    p1: Any,
    p2: Any,
    x: Any,
    y: Any,
    z: Any = None,
    tt: Any = None,
    *,
    always_xy: bool = False,
    **options: Any,
) -> tuple[Any, ...]:
    """Converts from one `Proj` to another. To convert more than once, make a `Transformer`.

    >>> [round(length) for length in transform(Proj(init="epsg:4269"), Proj(2272), -76.8837, 40.2645)]
    [2210254, 340397]
    """
    results: tuple[Any, ...] = Transformer.from_proj(p1, p2, always_xy).transform(x, y, z, tt, **options)
    return results


def itransform(
    p1: Any, p2: Any, points: Iterable[Sequence[float]], *, always_xy: bool = False, **options: Any
) -> Iterator[tuple[Any, ...]]:
    """The same for tuples, as they come."""
    return Transformer.from_proj(p1, p2, always_xy).itransform(points, **options)
