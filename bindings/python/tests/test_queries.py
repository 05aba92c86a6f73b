"""Files, places and tables."""

import pathlib

import numpy as np
import pandas as pd
import pytest
from conftest import reference

from pystateplane import (
    CRSError,
    FileError,
    OptionError,
    StatePlaneWarning,
    convert_file,
    factors,
    identify,
    locate,
    tables,
    zones,
)

WELLS = "name,lat,lon\nA,40.2645,-76.8837\nB,#N/A,-77\n"


def test_a_failed_row_is_kept_and_warned_of():
    pathlib.Path("in.csv").write_text(WELLS)
    with pytest.warns(StatePlaneWarning, match="1 of 2 rows failed; line 3"):
        report = convert_file("in.csv", "out.csv", "nad83", 2272)
    assert (report.rows, report.failed) == (2, 1)
    assert pathlib.Path("out.csv").read_text().splitlines()[1:] == [
        "A,40.2645,-76.8837,2210253.7814,340396.8118",
        "B,#N/A,-77,,",
    ]


def test_work_that_stops_leaves_no_file(tmp_path):
    def interrupt(done, total):
        raise KeyboardInterrupt

    pathlib.Path("in.csv").write_text(WELLS)
    for error, source, options in [
        (KeyboardInterrupt, "nad83", {"progress": interrupt}),
        (OptionError, "nad83", {"colums": "lat,lon"}),
        (OptionError, None, {}),
        (CRSError, "nad84", {}),
        (FileError, "1983:4203:m", {}),
    ]:
        with pytest.raises(error):
            convert_file("in.csv", "out.csv", source, 2272, **options)
    with pytest.raises(FileNotFoundError):
        convert_file("none.csv", "out.csv", "nad83", 2272)
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


def test_every_place_has_its_zone():
    places = pd.DataFrame(reference("places.csv"))
    found = pd.DataFrame(locate(places.lat.astype(float), places.lon.astype(float)))
    assert all(
        ours in listed for ours, listed in zip(found.zone_1983, places.zone_1983, strict=True) if listed
    )
    assert locate(0, 0) is None


def test_zones_are_found_by_county():
    assert [zone.ngs_code for zone in zones("Harris County, TX")] == ["4204", "4204"]
    with pytest.raises(CRSError, match="pennsylvania"):
        zones("pensylvania south")


def test_a_file_with_degrees_too_gives_its_own_system():
    points = pd.DataFrame([row for row in reference("points_1983.csv") if row["ngs_code"] == "4203"])
    points[["x", "y", "lat", "lon"]].to_csv("in.csv", index=False)
    best = identify("in.csv")[0]
    assert (best.system, best.northing_first) == ("1983:texas_central:m", False) and best.distance < 1e-3


def test_factors_at_a_height():
    lat, lon = np.array(
        [[row["lat"], row["lon"]] for row in reference("points_1983.csv") if row["ngs_code"] == "3702"], float
    ).T
    found = factors(32129, lat, lon, np.full(8, 333.0), geoid_height=-33)
    assert found["elevation_factor"] == pytest.approx(1 / (1 + 300 / 6_374_700), abs=1e-8)
    assert found["combined_factor"] == pytest.approx(found["scale"] * found["elevation_factor"], abs=1e-15)


def test_a_table_fills_a_data_frame():
    table = pd.DataFrame(tables("1927:connecticut")).set_index(["lat_deg", "lat_min"])
    assert table.radius[40, 50] == pytest.approx(23_914_389.02, abs=0.02)
