"""Heights and epochs, against NGS's own figures."""

import pickle

import numpy as np
import pytest
from conftest import official, reference
from numpy.testing import assert_allclose

from pystateplane import CRS, Transformer


def test_an_elevation_for_one_point_for_arrays_and_after_pickling():
    rows = [row for row in reference("../heights/ngs_answers.csv") if row["from"] == "GEOID18"]
    lat, lon, geoid = (np.array([float(row[name]) for row in rows]) for name in ("lat", "lon", "n"))
    transformer = Transformer("EPSG:6319", "nad83-2011+geoid18:m", grids=official())
    for same in (transformer, pickle.loads(pickle.dumps(transformer))):
        assert_allclose(same.transform(lat, lon, np.zeros(len(rows)))[2], -geoid, rtol=0, atol=0.0006)
        assert_allclose(same.transform(lat[0], lon[0], 0)[2], -geoid[0], rtol=0, atol=0.0006)


def test_a_missing_geoid_is_an_error_only_with_heights(tmp_path):
    transformer = Transformer("EPSG:6319", "EPSG:6565+6360", grids=tmp_path)
    assert len(transformer.transform(40.0, -77.0)) == 2
    with pytest.raises(Exception, match="us_noaa_g2018u0"):
        transformer.transform(40.0, -77.0, 100.0)


@pytest.mark.filterwarnings("ignore:.*moves")
def test_each_point_may_have_its_own_epoch():
    rows = [
        row
        for row in reference("../heights/frame_points.csv")
        if row["from"] + row["to"] == "itrf2020nad83-2011"
    ]
    names = ("lat", "lon", "h", "epoch", "to_lat", "to_lon", "to_h")
    lat, lon, height, epoch, *expected = (np.array([float(row[name]) for row in rows]) for name in names)
    got = Transformer.from_crs("EPSG:9989", "EPSG:6319").transform(lat, lon, height, epoch)
    assert_allclose(got[:2], expected[:2], rtol=0, atol=2e-9)
    assert_allclose(got[2], expected[2], rtol=0, atol=0.0002)


def test_a_system_keeps_its_epoch_and_heights_when_pickled():
    system = CRS("nad83-2011:3702:us-ft@2010+geoid12b:us-ft")
    assert (
        str(pickle.loads(pickle.dumps(system))) == "nad83-2011:pennsylvania_south:us-ft@2010+geoid12b:us-ft"
    )
