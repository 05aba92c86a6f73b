"""Whole geometries."""

from typing import Any, TypeVar, cast

from ._crs import CRS
from ._options import Errors, raises
from ._transformer import Transformer
from .exceptions import CRSError, OptionError, PointError

Frame = TypeVar("Frame")


def to_crs(
    frame: Frame,
    target: Any = None,
    *,
    crs: Any = None,
    epsg: int | None = None,
    errors: Errors = "raise",
    **options: Any,
) -> Frame:
    """A copy of a GeoDataFrame or GeoSeries in another system, which `crs` or `epsg` may name.

    Heights convert where both systems state theirs, and otherwise pass through.

    Under `errors="coerce"` a geometry with a bad vertex becomes `None`. `options` are `Transformer`'s.

    >>> import geopandas
    >>> wells = geopandas.GeoSeries.from_xy([-76.8837], [40.2645], crs=4269)
    >>> round(float(to_crs(wells, "1983:3702:us-ft").x[0]), 2)
    2210253.78
    """
    named = [system for system in (target, crs, epsg) if system is not None]
    if len(named) != 1:
        raise OptionError("name the system to convert to once: as `target`, `crs` or `epsg`")
    return cast(Frame, _converted(frame, CRS(named[0]), errors, options))


def _converted(frame: Any, target: CRS, errors: Errors, options: dict[str, Any]) -> Any:
    import geopandas
    import numpy as np
    import shapely

    if frame.crs is None:
        raise CRSError("the geometries name no system; call set_crs first")
    shapes, name = frame.geometry.to_numpy(), target._system.full_code or target.to_wkt()
    if hasattr(shapely, "has_m") and shapely.geos_version >= (3, 12) and shapely.has_m(shapes).any():
        raise OptionError("shapely would drop these geometries' measures; use convert_file, which keeps them")
    vertices, owners = shapely.get_coordinates(shapes, include_z=True, return_index=True)
    transformer, (x, y, z) = Transformer.from_crs(frame.crs, target, always_xy=True, **options), vertices.T
    try:
        new = np.column_stack(transformer.transform(x, y, z, errors=errors))
    except PointError as error:
        error.args = (f"in the row {frame.index[owners[error.index]]!r}: {error}",)
        raise
    is_bad = np.isin(np.arange(len(shapes)), [] if raises(errors) else owners[np.isnan(new[:, 0])])

    shapes = shapely.set_coordinates(np.where(is_bad, np.array(None), shapes), new[~is_bad[owners]])
    series = geopandas.GeoSeries(shapes, index=frame.index, crs=name, name=frame.geometry.name)
    return series if isinstance(frame, geopandas.GeoSeries) else frame.set_geometry(series.array, crs=name)
