"""Any kind of column as contiguous doubles, and results as the same kind.

It is imported at the first array, so that a script of single points never waits for NumPy.
"""

import array
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .exceptions import OptionError, PointError

Doubles = NDArray[np.float64]


def _is(value: object, module: str, *classes: str) -> bool:
    """An object cannot be of a library that nobody has imported."""
    library = sys.modules.get(module)
    return library is not None and isinstance(value, tuple(getattr(library, name) for name in classes))


def _numbers_and_nulls(value: Any) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    if type(value) is np.ndarray and value.dtype != object:
        return value, None
    if _is(value, "pandas", "Series", "Index"):
        if isinstance(value.dtype, np.dtype) and value.dtype != object:
            return value.to_numpy(), None
        numbers = value.to_numpy(float if value.dtype.kind in "fiu" else object, na_value=np.nan)
        return numbers, np.asarray(value.isna())
    if _is(value, "polars", "Series"):
        return value.to_numpy(), value.is_null().to_numpy() if value.null_count() else None
    if _is(value, "pyarrow", "Array", "ChunkedArray"):
        return np.asarray(value), np.asarray(value.is_null()) if value.null_count else None
    if _is(value, "numpy.ma", "MaskedArray"):
        return np.where(np.ma.getmaskarray(value), np.nan, value.data), np.ma.getmaskarray(value)
    numbers = np.asarray(value)
    return numbers, np.asarray(
        np.frompyfunc(lambda item: item is None, 1, 1)(numbers), bool
    ) if numbers.dtype == object else None


def _doubles(numbers: NDArray[Any]) -> Doubles:
    kind = numbers.dtype.kind
    if kind not in "fiuOUS" or (kind == "O" and any(isinstance(item, bool) for item in numbers.flat)):
        raise TypeError(f"coordinates must be numbers, not {numbers.dtype}; convert them first")
    try:
        return np.require(numbers, np.float64, ["C", "A"])
    except ValueError as error:
        raise TypeError(f"coordinates must be numbers, or text that is one: {error}") from None


class Columns:
    """Inputs of one shape. Contiguous doubles are not copied."""

    def __init__(self, *values: Any) -> None:
        numbers, nulls = zip(*map(_numbers_and_nulls, values), strict=True)
        self.shape = numbers[0].shape
        if any(column.shape != self.shape for column in numbers):
            shapes = " and ".join(str(column.shape) for column in numbers)
            raise OptionError(f"the coordinates have the shapes {shapes}; give them one shape")
        indexes = [value.index for value in values if _is(value, "pandas", "Series")]
        if not all(index.equals(indexes[0]) for index in indexes[1:]):
            raise OptionError("the series have different indexes; align them, or give their .to_numpy()")
        self.flat = [_doubles(column).reshape(-1) for column in numbers]
        masks = [column for column in nulls if column is not None]
        self.nulls = np.logical_or.reduce(masks) if masks else None

    def beside(self, value: Any, name: str) -> "Columns":
        """Heights or epochs for these points: one for each, or one number for all."""
        other = Columns(value)
        if not other.shape:
            other.shape, other.flat = self.shape, [np.full_like(self.flat[0], other.flat[0][0])]
            other.nulls = None if other.nulls is None else np.broadcast_to(other.nulls, self.shape)
        if other.shape != self.shape:
            raise OptionError(
                f"the {name} have the shape {other.shape}, and the points {self.shape}; give them one shape"
            )
        if self.nulls is not None:
            other.nulls = self.nulls if other.nulls is None else self.nulls | other.nulls
        return other

    def failure(self, count: int, first: int, reason: str, cause: str | None) -> PointError:
        index = first if len(self.shape) < 2 else tuple(map(int, np.unravel_index(first, self.shape)))
        where = f"{count} of {self.flat[0].size} points failed; the first is at index {index}: "
        error = PointError(f"{where}{reason}; `errors='coerce'` makes them NaN" if self.shape else reason)
        error.count, error.index, error.cause = count, index if self.shape else None, cause
        return error

    def like(self, model: Any, results: NDArray[Any]) -> Any:
        """Results as the kind of `model`, with its index and its nulls."""
        results, nulls, is_text = results.reshape(self.shape), self.nulls, results.dtype == object
        is_flags = is_text and any(isinstance(item, bool) for item in results.flat)
        if type(model) is np.ndarray:
            return results
        if _is(model, "pandas", "Series", "Index"):
            pandas = sys.modules["pandas"]
            is_arrow = isinstance(model.dtype, pandas.ArrowDtype)
            is_plain = is_text or isinstance(model.dtype, np.dtype)
            dtype = None if is_plain else "float64[pyarrow]" if is_arrow else "Float64"
            if isinstance(model, pandas.Index):
                return pandas.Index(results, dtype=dtype)
            return pandas.Series(results, index=model.index, dtype=dtype, copy=False)
        if _is(model, "polars", "Series"):
            polars = sys.modules["polars"]
            if is_text:
                return polars.Series(results.tolist(), dtype=polars.Boolean if is_flags else polars.String)
            series = polars.Series(results)
            return series if nulls is None else series.scatter(np.flatnonzero(nulls), None)
        if _is(model, "pyarrow", "Array", "ChunkedArray"):
            pyarrow = sys.modules["pyarrow"]
            kind = pyarrow.bool_() if is_flags else pyarrow.string() if is_text else pyarrow.float64()
            column = pyarrow.array(results, kind, mask=nulls)
            return column if isinstance(model, pyarrow.Array) else pyarrow.chunked_array([column])
        if _is(model, "numpy.ma", "MaskedArray"):
            return np.ma.masked_array(results, False if nulls is None else nulls.copy())
        if isinstance(model, array.array) and not is_text:
            return array.array("d", results.tobytes())
        if isinstance(model, list | tuple) or not self.shape:
            plain = (results if nulls is None else np.where(nulls, np.array(None), results)).tolist()
            return tuple(plain) if isinstance(model, tuple) else plain
        return results
