"""pyproj's older way to call one projection."""

from typing import Any

from ._crs import CRS
from ._transformer import Transformer


class Proj:
    """A zone, to and from longitude and latitude on its own datum.

    >>> [round(own, 2) for own in Proj("EPSG:2272")(-76.8837, 40.2645)]
    [2210253.78, 340396.81]
    """

    def __init__(self, projparams: Any) -> None:
        self.crs = CRS(projparams)
        self._transformer = Transformer(self.crs.geodetic_crs, self.crs, always_xy=True)

    def __call__(
        self,
        longitude: Any,
        latitude: Any,
        inverse: bool = False,
        errcheck: bool = False,
        radians: bool = False,
    ) -> tuple[Any, ...]:
        direction = "INVERSE" if inverse else "FORWARD"
        return self._transformer.transform(longitude, latitude, radians=radians, direction=direction)

    def __repr__(self) -> str:
        return f"Proj({str(self.crs)!r})"
