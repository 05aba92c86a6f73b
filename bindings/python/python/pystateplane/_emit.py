"""One conversion as source code."""

from collections.abc import Sequence
from typing import Any, Literal, overload

from . import _native
from ._crs import CRS
from ._options import Path, settings, warn

TextLanguage = Literal["c", "javascript", "duckdb", "postgres", "sqlserver", "bigquery"]


@overload
def emit(source: Any, target: Any, lang: TextLanguage, **options: Any) -> str: ...
@overload
def emit(source: Any, target: Any, lang: Literal["excel"], **options: Any) -> bytes: ...
def emit(
    source: Any,
    target: Any,
    lang: str,
    *,
    name: str = "job",
    county: str | None = None,
    bbox: Sequence[float] | None = None,
    output: Path | None = None,
    **options: Any,
) -> str | bytes:
    """Code for one conversion, which needs no library. For `"excel"` it is the bytes of a workbook.

    Args:
        name: What the functions' names start with.
        county: With `bbox` (west, south, east, north), a smaller area than the zone's, for smaller grids.
        output: A file to write it to as well.
        options: The program's `method`, `reverse` and `velocity`.

    >>> "MACRO address_lat(x, y)" in emit(2263, "nad83", "duckdb", name="address")
    True
    """
    pairs = settings(lang=lang, name=name, county=county, bbox=bbox, **options)
    code, is_text, warnings = _native.emit(CRS(source)._system, CRS(target)._system, pairs, output)
    for text in warnings:
        warn(text)
    return code.decode() if is_text else code
