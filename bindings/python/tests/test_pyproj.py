"""Against pyproj itself."""

import geopandas
import numpy as np
import pyproj
import pytest
import shapely
from conftest import reference
from numpy.testing import assert_allclose

import pystateplane
from pystateplane import CRSError, PointError, Proj, Transformer, to_crs

CODES = [row for row in reference("epsg_codes.csv") if row["system"] == "1983"]
POINTS = reference("points_1983.csv")


def test_the_codes_cover_every_zone():
    assert {row["ngs_code"] for row in CODES} == {row["ngs_code"] for row in POINTS}


@pytest.mark.parametrize("always_xy", [False, True])
@pytest.mark.filterwarnings("ignore:.*beside the area")
def test_every_1983_zone_agrees(always_xy):
    random = np.random.default_rng(1983)
    for row in CODES:
        crs = pyproj.CRS(int(row["epsg"]))
        if crs.is_deprecated:
            continue
        known = np.array(
            [(point["lat"], point["lon"]) for point in POINTS if point["ngs_code"] == row["ngs_code"]], float
        )
        given = (np.repeat(known, 8, axis=0) + random.uniform(-0.2, 0.2, (8 * len(known), 2))).T
        given = given[::-1] if always_xy else given
        ours, theirs = (
            library.Transformer.from_crs(crs.geodetic_crs.to_epsg(), crs.to_epsg(), always_xy=always_xy)
            for library in (pystateplane, pyproj)
        )
        grid = theirs.transform(*given)
        # EPSG rounds some false origins in feet to the millimetre.
        metres = crs.axis_info[0].unit_conversion_factor
        assert_allclose(ours.transform(*given), grid, rtol=0, atol=1e-3 / metres, err_msg=crs.name)
        assert_allclose(
            ours.transform(*grid, direction="INVERSE"), given, rtol=0, atol=2e-8, err_msg=crs.name
        )


@pytest.mark.parametrize("always_xy", [False, True])
@pytest.mark.parametrize(
    "degrees",
    [
        "EPSG:4269",
        "epsg:4326",
        "OGC:CRS84",
        "urn:ogc:def:crs:EPSG::4269",
        ("EPSG", 4269),
        np.int64(4269),
        pyproj.CRS(4269),
        pyproj.CRS("OGC:CRS84"),
        *(pyproj.CRS(4269).to_wkt(version) for version in ("WKT1_ESRI", "WKT1_GDAL", "WKT2_2019")),
    ],
    ids=lambda case: str(case)[:30],
)
def test_axes_are_in_pyprojs_order_however_a_system_is_named(degrees, always_xy):
    for zone in 2272, "ESRI:102729", pyproj.CRS(2272), pyproj.CRS(pyproj.CRS(2272).to_wkt("WKT1_ESRI")):
        ours, theirs = (
            library.Transformer.from_crs(zone, degrees, always_xy=always_xy)
            for library in (pystateplane, pyproj)
        )
        assert_allclose(
            ours.transform(2210255.33, 340396.83), theirs.transform(2210255.33, 340396.83), rtol=0, atol=2e-5
        )


def test_the_rest_of_a_usual_script():
    def script(library):
        transformer = library.Transformer.from_crs(4269, 32129, always_xy=True)
        back = library.enums.TransformDirection.INVERSE
        return [
            transformer.transform(-77, 40, 120.5),
            transformer.transform(xx=600000.0, yy=90000.0, direction=back),
            transformer.transform(600000.0, 90000.0, direction="inverse"),
            transformer.transform(-1.35, 0.7, radians=True),
            transformer.transform(-77.0, 40.0, direction="IDENT"),
            list(transformer.itransform([(-77, 40, 1), (-78, 40.5, 2)])),
            list(transformer.itransform([(40, -77)], switch=True)),
            transformer.transform_bounds(-79, 39.9, -76, 40.8),
        ]

    for ours, theirs in zip(script(pystateplane), script(pyproj), strict=True):
        assert_allclose(ours, theirs, rtol=1e-10, atol=1e-9)


def test_proj_is_a_zone_on_its_own_datum():
    expected = pyproj.Transformer.from_crs(4269, 2272).transform([40.0], [-77.0])
    assert_allclose(Proj("EPSG:2272")([-77.0], [40.0]), expected, rtol=0, atol=1e-5)
    assert_allclose(Proj("EPSG:2272")(*expected, inverse=True), [[-77], [40]], rtol=0, atol=1e-10)


def test_factors_agree():
    theirs = pyproj.Proj("EPSG:32129").get_factors(-76.8837, 40.2645)
    ours = pystateplane.factors(2272, 40.2645, -76.8837)
    assert_allclose(
        [ours["scale"], ours["convergence"]],
        [theirs.parallel_scale, theirs.meridian_convergence],
        rtol=0,
        atol=1e-8,
    )


def test_a_line_agrees_with_the_geodesic():
    start, end = (600000.0, 90000.0), (607000.0, 95000.0)
    ends = [
        coordinate for point in (start, end) for coordinate in pyproj.Proj("EPSG:32129")(*point, inverse=True)
    ]
    azimuth, _, length = pyproj.Geod(ellps="GRS80").inv(*ends)
    line = pystateplane.line(32129, start, end, height=300)
    assert_allclose(
        [line.geodetic_azimuth, line.ellipsoid_distance / 1000], [azimuth, length / 1000], rtol=0, atol=1e-6
    )
    assert line.ground_distance == pytest.approx(length * (1 + 300 / 6_374_500), abs=1e-3)
    assert_allclose(
        pystateplane.line(32129, start, azimuth=azimuth, distance=length).end, end, rtol=0, atol=1e-3
    )


@pytest.fixture
def parcels():
    hole = shapely.box(2_210_100, 340_100, 2_210_200, 340_200)
    shapes = [shapely.box(2_210_000, 340_000, 2_211_000, 341_000) - hole, None, shapely.force_3d(hole, 12.5)]
    return geopandas.GeoDataFrame({"owner": ["a", "b", "c"]}, geometry=shapes, crs=2272).set_axis([7, 8, 9])


def assert_same_shapes(ours, theirs, within):
    assert list(ours.geom_type.fillna("")) == list(theirs.geom_type.fillna(""))
    assert_allclose(
        *(shapely.get_coordinates(result.geometry.normalize(), include_z=True) for result in (ours, theirs)),
        rtol=0,
        atol=within,
    )


def test_a_shapefile_through_geopandas(parcels):
    parcels.iloc[:2].to_file("parcels.shp")
    frame = geopandas.read_file("parcels.shp")
    assert_same_shapes(to_crs(frame, "nad83:utm18n"), frame.to_crs(26918), 1e-5)
    assert pystateplane.convert_file("parcels.shp", "utm.shp", target=26918).source == 2272
    written = geopandas.read_file("utm.shp")
    assert_same_shapes(written, frame.to_crs(26918), 1e-4)
    assert written.crs.to_epsg() == 26918


def test_to_crs_keeps_heights_and_the_index_and_leaves_its_input(parcels):
    before, ours = parcels.copy(), to_crs(parcels, "nad83")
    assert_same_shapes(ours, parcels.to_crs(4269), 1e-10)
    assert (ours.crs, list(ours.index), list(ours.owner)) == (pyproj.CRS(4269), [7, 8, 9], ["a", "b", "c"])
    assert parcels.equals(before)


def test_to_crs_names_the_row_with_a_bad_vertex(parcels):
    parcels.loc[8, "geometry"] = shapely.LineString([(2_210_000, 340_000), (9e7, 9e7)])
    with pytest.raises(PointError, match=r"row \D*(64\()?8"):
        to_crs(parcels, 4269)
    assert list(to_crs(parcels, 4269, errors="coerce").geometry.isna()) == [False, True, False]


def test_what_we_do_not_have_is_refused():
    for system in 27700, "+proj=robin", "1983:3702", 2.5:
        with pytest.raises(CRSError):
            Transformer("nad83", system)
    with pytest.raises(PointError):
        Proj(2272)(-100.0, 40.0)
