"""LAS and LAZ: made by laspy and PDAL, converted, read back by both, and checked against PROJ."""

import json
import os
import pathlib
import struct
import subprocess

import laspy
import numpy as np
import pandas as pd
import pyproj
import pytest
from conftest import official
from laspy.vlrs.vlrlist import VLRList
from numpy.testing import assert_allclose, assert_array_equal

from pystateplane import convert_file

FOOT = 1200 / 3937
LAYOUTS = [
    ("1.1", 0),
    ("1.1", 1),
    ("1.2", 2),
    ("1.2", 3),
    ("1.3", 4),
    ("1.3", 5),
    *(("1.4", n) for n in range(11)),
]


def cloud(name, version="1.4", point_format=6, count=3000, crs="EPSG:2272"):
    """Random bytes in every field, but for the coordinates."""
    header = laspy.LasHeader(version=version, point_format=point_format)
    header.scales, header.offsets = [0.01] * 3, [2_200_000, 300_000, 0]
    header.add_extra_dim(laspy.ExtraBytesParams("range", "u2"))
    header.vlrs.append(laspy.VLR("vendor", 7, "kept", b"\x01\x02\x03"))
    if crs:
        header.add_crs(pyproj.CRS(crs))
    random, dtype = np.random.default_rng(1), header.point_format.dtype()
    raw = np.frombuffer(bytearray(random.bytes(count * dtype.itemsize)), dtype)
    for vector in {"x_t", "y_t", "z_t"} & set(dtype.names):
        raw[vector] = 0
    if point_format >= 9:
        # Writers of LAZ disagree on the waveforms of further scanner channels.
        raw["classification_flags"] &= 0xCF
    points = laspy.LasData(header, laspy.PackedPointRecord(raw, header.point_format))
    points.x, points.y, points.z = (random.uniform(low, low + 5000, count) for low in (2_210_000, 340_000, 0))
    if version == "1.4":
        points.evlrs = VLRList([laspy.VLR("vendor", 8, "kept too", b"\x04" * 70_000)])
    points.write(name)
    return laspy.read(name)


def check(old, new, source, target, within):
    expected = pyproj.Transformer.from_crs(source, target, always_xy=True).transform(
        np.array(old.x), np.array(old.y)
    )
    assert_allclose([new.x, new.y], expected, rtol=0, atol=within)
    for name in old.points.array.dtype.names[3:]:
        assert old.points.array[name].tobytes() == new.points.array[name].tobytes(), name
    assert_allclose(
        [new.header.mins, new.header.maxs], [np.min(new.xyz, 0), np.max(new.xyz, 0)], rtol=0, atol=1e-9
    )


def pdal(*words):
    grids = official()
    command, environment = [grids / "../../bin/pdal", *words], {**os.environ, "PROJ_DATA": str(grids)}
    return subprocess.run(command, env=environment, check=True, capture_output=True).stdout


@pytest.mark.parametrize(("version", "point_format"), LAYOUTS)
@pytest.mark.parametrize(("source", "target"), [("las", "las"), ("las", "laz"), ("laz", "las")])
def test_only_the_coordinates_and_the_system_change(version, point_format, source, target):
    old = cloud(f"in.{source}", version, point_format)
    assert convert_file(f"in.{source}", f"out.{target}", target=26918, strict=True).rows == 3000
    new = laspy.read(f"out.{target}")
    check(old, new, 2272, 26918, 0.00051)
    assert_array_equal(new.z, old.z)
    assert (str(new.header.version), new.header.point_format.id) == (version, point_format)
    horizontal = new.header.parse_crs()
    assert (horizontal.sub_crs_list or [horizontal])[0].to_epsg() == 26918
    assert new.header.vlrs.get_by_id("vendor")[0].record_data == b"\x01\x02\x03"
    assert [record.record_data for record in new.evlrs or []] == [
        record.record_data for record in old.evlrs or []
    ]


def test_version_1_0_and_many_chunks_into_degrees():
    old = cloud("in.laz", "1.1", 1, count=120_001)
    with open("in.laz", "r+b") as file:
        file.seek(25)
        file.write(b"\0")
    convert_file("in.laz", "out.laz", target="nad83")
    check(old, laspy.read("out.laz"), 2272, 4269, 5.1e-9)


@pytest.mark.parametrize(("version", "point_format"), [("1.2", 1), ("1.4", 6)])
@pytest.mark.parametrize(
    "system",
    [
        "EPSG:6564+5703",
        "nad83-2011:3702:intl-ft+geoid18:m",
        "EPSG:6318+5703",
        "nad83-2011:3702:m@2010+navd88:m",
    ],
)
def test_the_system_and_its_heights_are_read_back(version, point_format, system):
    old = cloud("in.las", version, point_format, crs=None)
    convert_file("in.las", "out.las", "EPSG:6565+6360", system)
    assert_allclose(laspy.read("out.las").z, np.array(old.z) * FOOT, rtol=0, atol=0.00051)
    convert_file("out.las", "back.las", target="EPSG:6565+6360", strict=True)
    assert_allclose(laspy.read("back.las").xyz, old.xyz, rtol=0, atol=0.007)


def add_keys(keys):
    """Writes keys.las: the points of in.las, with these GeoTIFF keys."""
    entries = sorted({1024: 1, **keys}.items())
    words = [1, 1, 0, len(entries), *(word for key, code in entries for word in (key, 0, 1, code))]
    points = laspy.read("in.las")
    points.vlrs.append(laspy.VLR("LASF_Projection", 34735, "", struct.pack(f"<{len(words)}H", *words)))
    points.write("keys.las")


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({2048: 32767}, "names no datum"),
        ({2051: 8903}, "prime meridian"),
        ({2054: 9105}, "EPSG:9105"),
        ({3076: 9036}, "EPSG:9036"),
        ({3072: 32129, 3076: 9036}, "EPSG:9036"),
        ({3076: 32767}, "names no unit"),
        ({3074: 19999}, "EPSG:19999"),
        ({3075: 22}, "method 22"),
    ],
)
def test_geotiff_keys_that_cannot_be_honoured_are_named(keys, reason):
    cloud("in.las", "1.2", 1, crs=None)
    add_keys({2048: 4269, 3072: 32767, 3074: 13732, 3076: 9003, **keys})
    with pytest.raises(Exception, match=reason):
        convert_file("keys.las", "out.las", target=32129)
    with pytest.warns(UserWarning, match=f"used unchecked.*{reason}"):
        convert_file("keys.las", "out.las", source=2272, target=32129)


def test_geotiff_keys_as_old_deliveries_have_them():
    old = cloud("in.las", "1.2", 1, crs=None)
    # A code in metres with its own unit beside it; and a zone by the code of its conversion.
    for keys in [{3072: 32129, 3076: 9003}, {2048: 4269, 3072: 32767, 3074: 13732, 3076: 9003}]:
        add_keys({**keys, 4096: 5103, 4099: 9003})
        report = convert_file("keys.las", "out.las", target=32129)
        assert str(report.source) == "1983:pennsylvania_south:us-ft+navd88:us-ft"
        check(old, laspy.read("out.las"), 2272, 32129, 0.00051)


def test_waveform_vectors_are_cleared_with_a_warning():
    points = cloud("in.las", "1.3", 4)
    points.x_t = np.ones(3000)
    points.write("in.las")
    with pytest.warns(UserWarning, match="waveform"):
        convert_file("in.las", "out.las", target=26918)
    assert not np.any(laspy.read("out.las").x_t)


def test_a_point_that_fails_stops_the_work_and_leaves_the_old_file():
    points = cloud("in.las")
    points.X[2499] = 2_000_000_000
    points.write("in.las")
    pathlib.Path("out.las").write_text("old")
    with pytest.raises(Exception, match=r"point 2500: .*outside"):
        convert_file("in.las", "out.las", target=26918)
    assert (pathlib.Path("out.las").read_text(), sorted(os.listdir())) == ("old", ["in.las", "out.las"])


@pytest.mark.parametrize("ending", ["las", "laz"])
@pytest.mark.parametrize(("version", "point_format"), [("1.2", 1), ("1.4", 6)])
def test_a_file_that_is_cut_short_or_lies_is_refused(ending, version, point_format):
    cloud(f"in.{ending}", version, point_format)
    whole, at = pathlib.Path(f"in.{ending}").read_bytes(), 247 if version == "1.4" else 107
    lies = [
        whole[:at] + struct.pack("<I", count) + whole[at + 4 :] for count in (0, 2000, 3500, 4_000_000_000)
    ]
    for content in [whole[:200], whole[:20_000], *lies]:
        pathlib.Path("bad").write_bytes(content)
        with pytest.raises(Exception, match="cut short or damaged"):
            convert_file("bad", "out.las", target=26918)


def test_to_text_and_from_it():
    old = cloud("in.laz", point_format=7)
    convert_file("in.laz", "out.csv", target=32129)
    rows = pd.read_csv("out.csv")
    for name in ["intensity", "classification", "return_number", "point_source_id", "red", "range"]:
        assert_array_equal(rows[name], old[name])
    rows[["x", "y", "z"]].to_csv("points.csv", index=False)
    convert_file("points.csv", "new.laz", 32129, 32129, strict=True)
    assert_allclose(laspy.read("new.laz").xyz, np.array(old.xyz) * [FOOT, FOOT, 1], rtol=0, atol=0.0002)


def test_pdal_agrees_on_heights_and_reads_what_was_copc():
    old = cloud("in.las", crs="EPSG:6565+6360", count=120_000)
    old.x, old.gps_time = old.x + 0.0, np.arange(120_000.0)
    old.write("in.las")
    pdal("translate", "in.las", "in.copc.laz", "--writers.copc.forward=scale,offset")
    report = convert_file("in.copc.laz", "out.laz", target="EPSG:6347+ellipsoid:m", grids=official())
    assert any("spatial index" in notice for notice in report.notices)
    pdal("translate", "out.laz", "again.las", "--writers.las.forward=all")
    ours, source = laspy.read("again.las"), laspy.read("in.copc.laz")
    pipeline = (
        "+proj=pipeline +step +proj=unitconvert +xy_in=us-ft +xy_out=m +z_in=us-ft +z_out=m "
        "+step +inv +proj=lcc +x_0=600000 "
        "+lat_0=39.33333333333333 +lon_0=-77.75 +lat_1=40.96666666666667 +lat_2=39.93333333333333 "
        f"+ellps=GRS80 +step +proj=vgridshift +grids={official()}/us_noaa_g2018u0.tif +multiplier=1 "
        "+step +proj=utm +zone=18 +ellps=GRS80"
    )
    expected = pyproj.Transformer.from_pipeline(pipeline).transform(*np.array(source.xyz).T)
    assert_allclose(np.array(ours.xyz).T, expected, rtol=0, atol=0.002)
    convert_file("in.las", "new.las", target="EPSG:6564+5703")
    stated = json.loads(pdal("info", "--metadata", "new.las"))["metadata"]["srs"]["compoundwkt"]
    assert [part.to_epsg() for part in pyproj.CRS(stated).sub_crs_list] == [6564, 5703]
