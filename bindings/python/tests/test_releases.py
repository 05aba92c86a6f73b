"""The programs that were written against each release, and the pickles that it made."""

import os
import pickle
import shutil
import subprocess
import sys

from conftest import PROJECT, official
from numpy.testing import assert_allclose

RELEASES = PROJECT / "tests/releases"


def run(program, *arguments, **variables):
    command = [sys.executable, RELEASES / program, *arguments]
    ran = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr


def test_the_program_for_95feaa3(tmp_path):
    for grid in official().glob("us_noaa_nadcon5_*"):
        if grid.stat().st_size < 4_000_000:
            shutil.copy(grid, tmp_path)
    run("95feaa3.py", STATEPLANE_GRIDS=str(tmp_path))


def test_the_program_for_1f95b3e():
    run("1f95b3e.py", official())


def test_a_stored_pickle_needs_no_grid_file():
    transformer = pickle.loads((RELEASES / "stored/carried.pickle").read_bytes())
    assert_allclose(transformer.transform(57.15, -170.25), [57.1506566713, -170.25229296], rtol=0, atol=1e-8)
