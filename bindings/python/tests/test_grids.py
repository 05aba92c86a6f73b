"""Datum shifts, here and on a worker, and fetching their grids."""

import functools
import http.server
import os
import pathlib
import pickle
import shutil
import subprocess
import sys
import threading

import pytest
from conftest import PROJECT, bowl
from numpy.testing import assert_allclose

from pystateplane import Error, GridError, StatePlaneWarning, Transformer, fetch_grids

FIRST = "us_noaa_nadcon5_nad27_nad83_1986_conus.tif"
POINT = 40.3, -76.6


def on_worker(transformer, folder=""):
    script = f"import pickle, sys; print(*pickle.load(sys.stdin.buffer).transform{POINT})"
    environment = os.environ | {"STATEPLANE_GRIDS": str(folder)}
    ran = subprocess.run(
        [sys.executable, "-c", script], input=pickle.dumps(transformer), capture_output=True, env=environment
    )
    return ran.stderr.decode() if ran.returncode else tuple(map(float, ran.stdout.split()))


@pytest.fixture
def first_only(grids, tmp_path):
    (tmp_path / "first").mkdir()
    return pathlib.Path(shutil.copy(grids / FIRST, tmp_path / "first")).parent


def test_each_step_is_taken_and_undone(grids):
    transformer = Transformer("nad27", "nad83-harn", grids=grids)
    assert_allclose(transformer.transform(*POINT), bowl(*bowl(*POINT)), rtol=0, atol=1e-9)
    assert_allclose(
        transformer.transform(*bowl(*bowl(*POINT)), direction="INVERSE"), POINT, rtol=0, atol=1e-9
    )
    assert "NAD83(HARN)" in transformer.description


def test_a_shift_is_never_skipped_in_silence(first_only, tmp_path):
    with pytest.raises(GridError, match="fetch_grids"):
        Transformer(4267, 4269, grids=tmp_path)
    with pytest.warns(StatePlaneWarning, match="left out") as warned:
        Transformer("1927:3702", "nad83-harn", grids=first_only)
    assert warned[0].filename == __file__
    with pytest.raises(Error, match="strict"):
        Transformer("1927:3702", "nad83-harn", grids=first_only, strict=True)
    with pytest.raises(GridError, match="alaska"):
        Transformer("nad27", "nad83", grids=first_only).transform([61.0], [-150.0], errors="coerce")


def test_a_pickle_is_small_and_carries_a_users_own_zone(tmp_path):
    site = tmp_path / "site.toml"
    site.write_text(
        'format = 1\nname = "site"\nunit = "us_ft"\n[ground]\nzone = "1983:3702"\ncombined_factor = 0.9999\n'
    )
    transformer = Transformer("nad83", site)
    site.unlink()
    assert len(pickle.dumps(transformer)) < 1000
    expected = [value / 0.9999 for value in Transformer("nad83", 2272).transform(*POINT)]
    assert_allclose(on_worker(transformer), expected, rtol=0, atol=1e-5)


def test_a_worker_gives_the_same_answer_or_fails(grids, first_only, monkeypatch):
    monkeypatch.setenv("STATEPLANE_GRIDS", str(grids))
    whole = Transformer("nad27", "nad83-harn")
    assert "GridError" in on_worker(whole) and "with_grids" in on_worker(whole, first_only)
    assert "GridError" in on_worker(Transformer("nad27", "nad83"))
    assert on_worker(whole, grids) == on_worker(whole.with_grids()) == whole.transform(*POINT)

    monkeypatch.setenv("STATEPLANE_GRIDS", str(first_only))
    mixed = Transformer("nad27", "nad83-harn")
    assert on_worker(mixed, grids) == mixed.transform(*POINT) != whole.transform(*POINT)

    monkeypatch.delenv("STATEPLANE_GRIDS")
    built_in = Transformer("nad27", "nad83-harn")
    assert on_worker(built_in) == on_worker(built_in, grids) == built_in.transform(*POINT)


@pytest.fixture
def serve():
    servers = []

    def start(folder):
        handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=folder)
        servers.append(http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler))
        threading.Thread(target=servers[-1].serve_forever).start()
        return f"http://127.0.0.1:{servers[-1].server_port}"

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


def test_only_the_published_grid_is_kept(grids, serve, tmp_path):
    with pytest.raises(GridError, match="published"):
        fetch_grids("1927:3702", "nad83", endpoint=serve(grids))
    with pytest.raises(GridError, match="404"):
        fetch_grids("1927:3702", "nad83", endpoint=serve(tmp_path))
    assert not list(tmp_path.glob("user/*"))


def test_the_official_grid_is_fetched_once_and_used(serve):
    official = pathlib.Path(os.getenv("STATEPLANE_SHARED", PROJECT.with_name("shared")), "grids")
    if not official.is_dir():
        pytest.skip("needs the shared material")
    fetch = functools.partial(fetch_grids, "1927:3702", "nad83", endpoint=serve(official))
    assert ([path.name for path in fetch()], fetch()) == ([FIRST], [])
    shifted = Transformer("nad27", "nad83").transform(42.94230639154, -87.45535252269)
    assert_allclose(shifted, (42.94232314723, -87.45542503664), rtol=0, atol=1e-9)
