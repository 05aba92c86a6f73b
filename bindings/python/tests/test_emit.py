"""Emitted code, run on the real engines and compared with `Transformer`."""

import functools
import io
import math
import re

import engines
import numpy as np
import openpyxl
import pytest
from conftest import PROJECT

import pystateplane as sp

pytestmark = pytest.mark.filterwarnings("ignore::pystateplane.StatePlaneWarning")

GROUND = str(PROJECT / "tests/data/format-1/ground.toml")
SITE = str(PROJECT / "tests/data/site/site.toml")

# Each form of polynomial, and each other thing that every language takes.
PLAIN_ROUTES = {
    "cone": ("nad83", "EPSG:2272"),
    "transverse": ("nad83", "1983:3101:m"),
    "oblique": ("nad83", "1983:5001:m"),
    "published": ("nad27", "1927:0901"),
    "across 180": ("nad83", "1983:5010:m"),
    "all of Alaska": ("natrf2022", "2022:020001:m"),
    "zone to zone": ("1983:3701:us-ft", "1983:3702:m"),
    "units": ("1983:3104:us-ft", "1983:3104:m"),
    "ground": ("nad83", GROUND),
    "site": ("EPSG:6565", SITE),
    "old datum": ("1927:4203", "1983:4203:us-ft"),
}
GRID_ROUTES = {
    "five steps": ("1927:3702", "EPSG:6565", {}),
    "rover": ("itrf2020@2026.5+ellipsoid:m", "nad83-2011:4203:m+navd88:m", {"county": "Travis, TX"}),
    "coast": ("nad83-2011+ellipsoid:m", "nad83-2011:0901:us-ft+navd88:us-ft", {}),
    "vertcon": ("nad83-2011+ngvd29:m", "nad83-2011+navd88:m", {"bbox": (-103, 38, -101, 39)}),
    "old heights": ("1927:0502+ngvd29:us-ft", "nad83-2011+ellipsoid:m", {"county": "Denver, CO"}),
    "egm96": ("itrf2014@2024+egm96:m", "nad83-2011:3601:m+navd88:m", {"county": "Marion, OR"}),
    "aleutians": ("1927:5010", "nad83-2011", {"bbox": (178.5, 51.2, -176, 52.1)}),
    "samoa": ("1927:5300", "nad83-pa11", {}),
    "site heights": ("EPSG:6565+6360", SITE, {}),
}


def area(source, target, **options):
    """South, north, west and east, as the header gives them."""
    line = re.search(r"Area +(.*)", sp.emit(source, target, "c", **options))[1]
    angles = re.findall(r"(\d+)°(\d+)'(\d+)\"(\w)", line)
    south, north, west, east = (
        (int(d) + int(m) / 60 + int(s) / 3600) * (-1 if side in "SW" else 1) for d, m, s, side in angles
    )
    return south, north, west, east + 360 * (east < west)


def points(source, box, count, axes=2):
    south, north, west, east = box
    random = np.random.default_rng(1927)
    lat = random.uniform(south + 0.005, north - 0.005, count)
    lon = (random.uniform(west + 0.005, east - 0.005, count) + 180) % 360 - 180
    crs = sp.CRS(source)
    a, b = (lat, lon) if crs.is_geographic else sp.Transformer(crs.geodetic_crs, crs).transform(lat, lon)
    return np.column_stack([a, b, random.uniform(0, 2000, count)])[:, :axes].tolist()


def assert_agree(results, rows, source, target, least_share=1.0):
    expected = np.column_stack(sp.Transformer(source, target).transform(*np.array(rows).T, errors="coerce"))
    got = np.array([result or [math.nan] * len(rows[0]) for result in results], float)
    has_result = ~np.isnan(got[:, 0])
    assert has_result.mean() >= least_share
    misses = np.abs(got - expected)[has_result]
    misses[:, :2] *= {None: 111_000, "m": 1}.get(sp.CRS(target).unit, 0.3048)
    assert misses.max() < 1e-5, (source, target)


@pytest.fixture(scope="module")
def postgres():
    with engines.postgres_server() as execute:
        yield functools.partial(engines.postgres, execute)


@pytest.mark.parametrize("route", PLAIN_ROUTES)
@pytest.mark.parametrize("lang", ["c", "javascript", "duckdb", "postgres", "sqlserver", "bigquery", "excel"])
def test_each_language_agrees_in_both_directions_and_gives_no_number_outside(lang, route, request):
    if lang == "postgres":
        engine = request.getfixturevalue("postgres")
    else:
        engine = engines.duckdb_macros if lang == "duckdb" else getattr(engines, lang)
    for source, target in (PLAIN_ROUTES[route], PLAIN_ROUTES[route][::-1]):
        rows = points(source, area(source, target), 40)
        a, b = rows[0]
        bad = [[math.nan, b], [a, math.nan], [1e308, b], [a, -1e308], [a * 9 + 1e7, b]]
        results = engine(sp.emit(source, target, lang), rows + bad)
        assert_agree(results[: len(rows)], rows, source, target)
        assert results[len(rows) :] == [None] * len(bad)


@pytest.mark.parametrize("route", GRID_ROUTES)
@pytest.mark.parametrize("lang", ["c", "javascript"])
def test_c_and_javascript_take_grids_frames_and_heights(lang, route):
    first, second, options = GRID_ROUTES[route]
    for source, target in ((first, second), (second, first)):
        rows = points(source, area(source, target, **options), 300, 3 if "+" in first else 2)
        results = getattr(engines, lang)(sp.emit(source, target, lang, **options), rows)
        # The box of a coastal zone has open sea, where the built-in grids have no nodes.
        assert_agree(results, rows, source, target, least_share=0.5)


def test_every_bundled_zone_in_both_directions():
    zones = {zone.system for zone in sp.zones(all=True) + sp.zones(2022)}
    assert len(zones) > 262 + 953
    routes = [
        pair
        for zone in sorted(zones)
        for ends in [(zone, sp.CRS(zone).geodetic_crs)]
        for pair in (ends, ends[::-1])
    ]
    jobs = [(sp.emit(*route, "javascript"), points(route[0], area(*route), 8)) for route in routes]
    for route, (_, rows), results in zip(routes, jobs, engines.javascript_modules(jobs), strict=True):
        assert_agree(results, rows, *route)


def test_the_worked_point_is_right():
    code = sp.emit("1927:3702", "nad83", "c")
    x, y, lat, lon = map(
        float, re.search(r"Check +x (\S+), y (\S+) gives lat (\S+), lon (\S+)", code).groups()
    )
    assert sp.Transformer("1927:3702", "nad83").transform(x, y) == pytest.approx((lat, lon), abs=1e-9)


@pytest.mark.parametrize("route", [("2022:020001:m", "natrf2022"), ("1983:4203:m", "1927:4203")])
def test_a_workbook_is_within_excels_limits(route):
    sheet = openpyxl.load_workbook(io.BytesIO(sp.emit(*route, "excel"))).worksheets[0]
    assert sheet.max_row == 1001
    for formula in (cell.value for cell in sheet[1001] if cell.value):
        assert len(formula) <= 8192
        assert np.cumsum([(c == "(") - (c == ")") for c in formula]).max() <= 64
        assert set(re.findall(r"([A-Z]+)\(", formula)) <= {
            "AND",
            "COUNT",
            "COUNTBLANK",
            "IF",
            "INDEX",
            "INT",
            "OR",
        }
        assert all(len(digits.replace(".", "").strip("0")) <= 15 for digits in re.findall(r"[\d.]+", formula))


def test_a_users_text_stays_in_its_comment(tmp_path, postgres):
    text = sp.CRS("EPSG:2272").to_wkt().replace("-77.75", "-77.7")
    text = re.sub(r'PROJCS\["[^"]*', "PROJCS[\"a */ ??/ $$ $(x) \u2028 </script> '; DROP \\\\", text)
    for lang, engine in [("c", engines.c), ("javascript", engines.javascript), ("postgres", postgres)]:
        rows = [[40.3, -77.0]]
        assert_agree(engine(sp.emit("nad83", text, lang), rows), rows, "nad83", text)


@pytest.mark.parametrize("name", ["1st", "a b", "a;b", "", "é", "int", "class", "x" * 41])
def test_a_name_must_be_a_plain_identifier(name):
    with pytest.raises(sp.OptionError, match="name"):
        sp.emit("nad83", 2272, "c", name=name)


@pytest.mark.parametrize("route", [("1927:3702", 6565), ("EPSG:6319", "EPSG:6565+6360")])
def test_larger_grids_are_refused_with_the_languages_that_take_them(route):
    with pytest.raises(sp.Error, match=r"\bc\b.*javascript"):
        sp.emit(*route, "postgres")
