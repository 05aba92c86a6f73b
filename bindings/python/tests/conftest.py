import csv
import os
import pathlib

import pytest

PROJECT = pathlib.Path(__file__).resolve().parents[3]


def reference(name):
    with open(PROJECT / "tests/data/reference" / name, newline="") as file:
        return list(csv.DictReader(file))


def official():
    """The folder that `.ci/official-grids` prints. A test that asks for it is skipped without one."""
    return pathlib.Path(
        os.environ.get("STATEPLANE_OFFICIAL_GRIDS") or pytest.skip("needs the official grids")
    )


def bowl(lat, lon):
    """One step of the made-up grids, by the formula that they were made from."""
    north, east = lat - 40, lon + 77
    return lat + (0.25 + north**2 / 8 + north * east / 16) / 3600, lon + (1 - east**2 / 4 + north / 2) / 3600


@pytest.fixture
def grids():
    return pathlib.Path(os.environ["MADE_UP_GRIDS"])


@pytest.fixture(autouse=True)
def apart(tmp_path, monkeypatch):
    """No test sees this machine's grids or proxies, or can download by accident."""
    for name in list(os.environ):
        if name in ("STATEPLANE_GRIDS", "PROJ_DATA", "PROJ_LIB") or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("PROJ_USER_WRITABLE_DIRECTORY", str(tmp_path / "user"))
    monkeypatch.setenv("PROJ_NETWORK_ENDPOINT", "file:///nowhere")
    monkeypatch.chdir(tmp_path)
