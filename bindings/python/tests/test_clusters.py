"""The recipes on real engines, on loopback."""

import os
import pathlib
import signal
import sys

import numpy as np
import pandas as pd
import pyproj
import pytest
from conftest import bowl, official, reference
from distributed import Client
from numpy.testing import assert_allclose
from pyspark.sql import SparkSession

from pystateplane import Transformer
from recipes import on_dask, on_spark


@pytest.fixture
def expected(tmp_path):
    random = np.random.default_rng(2)
    lat, lon = random.uniform(39.8, 41, 8000), random.uniform(-80, -75, 8000)
    x, y = Transformer("nad27", "1927:3702").transform(lat, lon)
    rows = pd.DataFrame({"id": range(8000), "x": x, "y": y})
    rows.loc[5, "x"] = lat[5] = None
    (tmp_path / "in").mkdir()
    for part in range(8):
        rows[part::8].to_parquet(tmp_path / f"in/{part}.parquet", index=False)
    return bowl(lat, lon)


@pytest.fixture
def transformer(grids, monkeypatch):
    """Its workers have no grids of their own."""
    with monkeypatch.context() as patch:
        patch.setenv("STATEPLANE_GRIDS", str(grids))
        made = Transformer("1927:3702", "nad83").with_grids()
    monkeypatch.setenv("PYTHONPATH", str(pathlib.Path(__file__).parents[1]))
    return made


def check(expected):
    rows = pd.read_parquet("out").sort_values("id")
    assert_allclose([rows.lat, rows.lon], expected, rtol=0, atol=1e-9)


def test_dask_outlives_a_killed_worker(expected, transformer, tmp_path):
    class Fatal:
        """Kills the worker that meets the fourth part, once."""

        def transform(self, x, y):
            if len(x) and x.iloc[0] == fourth and not (tmp_path / "killed").exists():
                (tmp_path / "killed").touch()
                os.kill(os.getpid(), signal.SIGKILL)
            return transformer.transform(x, y)

    fourth = pd.read_parquet("in/3.parquet").x[0]
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"):
        on_dask.convert(str(tmp_path / "in"), str(tmp_path / "out"), Fatal())
    assert (tmp_path / "killed").exists()
    check(expected)


@pytest.fixture
def spark(monkeypatch):
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    settings = {
        "spark.ui.enabled": "false",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
    }
    with SparkSession.builder.master("local[2]").config(map=settings).getOrCreate() as session:
        yield session


def test_spark(expected, transformer, spark, tmp_path):
    on_spark.convert(spark, str(tmp_path / "in"), str(tmp_path / "out"), transformer)
    check(expected)


@pytest.fixture
def with_heights(tmp_path, monkeypatch):
    """A route to ellipsoid heights whose workers have no geoid of their own, and NGS's answers to it."""
    answers = [row for row in reference("../heights/ngs_answers.csv") if row["from"] == "GEOID18"]
    lat, lon, geoid = (np.array([float(row[name]) for row in answers]) for name in ("lat", "lon", "n"))
    x, y = pyproj.Transformer.from_crs(6318, 6350).transform(lat, lon)
    (tmp_path / "in").mkdir()
    pd.DataFrame({"id": range(len(x)), "x": x, "y": y, "z": 100.0}).to_parquet(tmp_path / "in/0.parquet")
    with monkeypatch.context() as patch:
        patch.setenv("STATEPLANE_GRIDS", str(official()))
        made = Transformer("EPSG:6350+geoid18:m", "EPSG:6319").with_grids()
    monkeypatch.setenv("PYTHONPATH", str(pathlib.Path(__file__).parents[1]))
    yield made
    assert_allclose(
        pd.read_parquet(tmp_path / "out").sort_values("id").height, 100 + geoid, rtol=0, atol=0.0006
    )


def test_dask_with_heights(with_heights, tmp_path):
    with Client(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"):
        on_dask.convert(str(tmp_path / "in"), str(tmp_path / "out"), with_heights)


def test_spark_with_heights(with_heights, spark, tmp_path):
    on_spark.convert(spark, str(tmp_path / "in"), str(tmp_path / "out"), with_heights)
