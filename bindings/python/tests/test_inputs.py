"""Each kind of column, against NCAT's points."""

import array
import threading
import tracemalloc

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from conftest import reference
from numpy.testing import assert_allclose

from pystateplane import OptionError, PointError, Transformer

LAT, LON, X, Y = np.array(
    [
        [row[name] for name in ("lat", "lon", "x", "y")]
        for row in reference("points_1983.csv")
        if row["ngs_code"] == "3702"
    ],
    float,
).T.copy()
TO_GRID = Transformer("nad83", "1983:3702:m")

KINDS = {
    "list": list,
    "tuple": tuple,
    "array": lambda values: array.array("d", values),
    "strided": lambda values: np.repeat(values, 3)[::3],
    "big-endian": lambda values: values.astype(">f8"),
    "fortran": lambda values: np.asfortranarray(values.reshape(2, -1)),
    "unaligned": lambda values: np.frombuffer(b"." + values.tobytes(), offset=1),
    "masked": np.ma.masked_array,
    "pandas": lambda values: pd.Series(values, index=list("hgfedcba")),
    "nullable": lambda values: pd.Series(values, dtype="Float64"),
    "pandas on arrow": lambda values: pd.Series(values, dtype="float64[pyarrow]"),
    "polars": pl.Series,
    "arrow": lambda values: pa.array([0.0, *values])[1:],
    "chunked": lambda values: pa.chunked_array([values[:3], values[3:]]),
}


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_results_are_of_the_same_kind(kind):
    given = kind(LAT)
    x, y = TO_GRID.transform(given, kind(LON))
    assert type(x) is type(y) is type(given)
    assert np.shape(x) == np.shape(given)
    assert_allclose([np.asarray(column, float).ravel() for column in (x, y)], [X, Y], rtol=0, atol=1e-4)
    if isinstance(given, pd.Series):
        assert x.index.equals(given.index) and x.dtype == given.dtype


@pytest.mark.parametrize(
    "kind", [int, np.int16, np.float32, np.longdouble, np.array, lambda number: np.array([number], "i1")]
)
def test_any_numeric_type_is_computed_in_doubles(kind):
    assert_allclose(
        np.ravel(TO_GRID.transform(kind(40), kind(-77))), TO_GRID.transform(40.0, -77.0), rtol=0, atol=1e-6
    )


@pytest.mark.parametrize(
    ("kind", "nulls"),
    [
        (list, lambda column: [value is None for value in column]),
        (lambda column: np.array(column, float), np.isnan),
        (lambda column: np.ma.masked_invalid(np.array(column, float)), np.ma.getmaskarray),
        (pd.Series, pd.isna),
        (lambda column: pd.Series(column, dtype="Int64"), pd.isna),
        (lambda column: pd.Series(column, dtype=object), pd.isna),
        (pl.Series, pl.Series.is_null),
        (pa.array, lambda column: column.is_null().to_pylist()),
    ],
)
def test_a_null_stays_one(kind, nulls):
    for column in TO_GRID.transform(kind([40, None, 40]), kind([-77, -77, None])):
        assert list(nulls(column)) == [False, True, True]


def test_nothing_gives_nothing():
    assert TO_GRID.transform([], []) == ([], [])


def test_bad_points_are_counted_or_coerced():
    lat, lon = LAT.copy(), LON.copy()
    lat[0], lon[[2, 5]] = np.nan, -lon[[2, 5]]
    with pytest.raises(PointError, match=r"2 of 8 points.*index 2.*west is negative") as raised:
        TO_GRID.transform(lat, lon)
    assert (raised.value.count, raised.value.index, raised.value.cause) == (2, 2, "LongitudeSign")
    x, _ = TO_GRID.transform(lat, lon, errors="coerce")
    assert_allclose(x, np.where(np.isin(range(8), [0, 2, 5]), np.nan, X), rtol=0, atol=1e-4)
    with pytest.raises(PointError):
        TO_GRID.transform(np.inf, -77.0)


def test_what_would_pair_the_wrong_numbers_is_refused():
    with pytest.raises(OptionError, match="shapes"):
        TO_GRID.transform(LAT, LON[:1])
    with pytest.raises(OptionError, match="indexes"):
        TO_GRID.transform(pd.Series(LAT), pd.Series(LON)[::-1])
    assert TO_GRID.transform(["40"], [-77]) == TO_GRID.transform([40], [-77])
    for text in [True], [40j]:
        with pytest.raises(TypeError):
            TO_GRID.transform(text, [-77])


@pytest.mark.parametrize("kind", [np.asarray, pd.Series, pl.Series, pa.array])
def test_contiguous_doubles_are_not_copied(kind):
    given = [kind(np.full(100_000, degrees)) for degrees in (40.0, -77.0)]
    TO_GRID.transform(*given)
    tracemalloc.start()
    TO_GRID.transform(*given)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert 2 * 800_000 <= peak < 2.5 * 800_000


def test_threads_share_a_transformer():
    results = []
    threads = [
        threading.Thread(
            target=lambda: results.append(TO_GRID.transform(np.tile(LAT, 9999), np.tile(LON, 9999)))
        )
        for _ in range(4)
    ]
    for step in threading.Thread.start, threading.Thread.join:
        for thread in threads:
            step(thread)
    assert_allclose([x[-8:] for x, _ in results], [X] * 4, rtol=0, atol=1e-4)


def test_each_point_can_take_its_own_zone():
    x, _, zones = Transformer("nad83", "1983:auto:m").transform(
        [40.2645, 30.27, None], [-76.8837, -97.74, None]
    )
    assert zones == ["3702", "4203", None]
    assert x[0] == pytest.approx(2210253.7814 * 1200 / 3937, abs=1e-4)
