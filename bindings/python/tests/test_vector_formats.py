"""GeoPackage, KML and DXF: made by GDAL, converted, and read back by GDAL and ezdxf."""

import json
import pathlib
import sqlite3
import subprocess
import zipfile
from contextlib import closing

import ezdxf
import geopandas as gpd
import pandas as pd
import pyproj
import pytest
import shapely
from conftest import PROJECT
from numpy.testing import assert_allclose

from pystateplane import convert_file

SHAPES = [
    "POINT Z (-76.88 40.26 100)",
    "LINESTRING Z (-76.88 40.26 1, -76.87 40.27 2)",
    "POLYGON ((-77 40, -76.9 40, -76.9 40.1, -77 40), "
    "(-76.92 40.01, -76.92 40.02, -76.91 40.01, -76.92 40.01))",
    "MULTIPOINT (-77 40, -77.1 40.1)",
    "GEOMETRYCOLLECTION (POINT (-77 40), LINESTRING (-77 40, -77.1 40.1))",
    None,
]
ODD_NAME = 'lots "A"; DROP TABLE wells'


def features():
    values = {
        "name": [f"é <{n}> & 'x'" for n in range(6)],
        'odd "count"': range(6),
        "area": 5e-05,
        "open": True,
    }
    return gpd.GeoDataFrame(values, geometry=gpd.GeoSeries.from_wkt(SHAPES), crs=4269)


def assert_same_places(got, expected, within):
    assert list(got.geom_type.fillna("")) == list(expected.geom_type.fillna(""))
    got, expected = (shapely.get_coordinates(frame.geometry, include_z=True) for frame in (got, expected))
    assert_allclose(got, expected, rtol=0, atol=within)


def sql(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement).fetchall()


@pytest.fixture
def package():
    features().to_crs(2272).to_file("in.gpkg", layer=ODD_NAME)
    features().iloc[:1].to_crs(26918).to_file("in.gpkg", layer="wells")
    sql("in.gpkg", "CREATE TABLE notes AS SELECT 'kept' AS text, x'00ff' AS bytes")
    return "in.gpkg"


def test_every_layer_converts_from_its_own_system_and_the_rest_stays(package):
    assert convert_file(package, "out.gpkg", target=32129, strict=True).rows == 7
    for layer in [ODD_NAME, "wells"]:
        old, new = (gpd.read_file(name, layer=layer) for name in (package, "out.gpkg"))
        assert new.crs.to_epsg() == 32129
        assert_same_places(new, old.to_crs(32129), 1e-4)
        pd.testing.assert_frame_equal(new.drop(columns="geometry"), old.drop(columns="geometry"))
    point = gpd.read_file("out.gpkg", layer="wells").geometry[0]
    assert len(gpd.read_file("out.gpkg", layer="wells", bbox=point.buffer(1).bounds)) == 1
    assert sql("out.gpkg", "SELECT min_x, max_y FROM gpkg_contents WHERE table_name = 'wells'") == [
        (point.x, point.y)
    ]
    for kept in ["SELECT * FROM notes", "SELECT sql FROM sqlite_master WHERE type = 'trigger' ORDER BY name"]:
        assert sql("out.gpkg", kept) == sql(package, kept)
    assert sql("out.gpkg", "PRAGMA integrity_check") == [("ok",)]


def test_another_format_needs_a_layer(package):
    with pytest.raises(Exception, match=r"has the layers .*wells"):
        convert_file(package, "out.geojson", target="nad83")
    convert_file(package, "out.geojson", target="nad83", layer=ODD_NAME)
    assert_same_places(gpd.read_file("out.geojson"), features(), 1e-9)


def test_a_new_geopackage_has_types_a_system_and_an_index():
    features().to_file("in.geojson")
    convert_file("in.geojson", "out.gpkg", "nad83+navd88:m", "EPSG:32129+5703", strict=True)
    new = gpd.read_file("out.gpkg")
    assert [part.to_epsg() for part in new.crs.sub_crs_list] == [32129, 5703]
    assert_same_places(new, features().to_crs(32129), 1e-4)
    pd.testing.assert_frame_equal(new.drop(columns="geometry"), features().drop(columns="geometry"))
    # A GIS keeps the index up to date through the triggers.
    subprocess.run(["ogrinfo", "-q", "out.gpkg", "-sql", "DELETE FROM out WHERE fid = 1"], check=True)
    assert sql("out.gpkg", "SELECT count(*) FROM rtree_out_geom") == [(4,)]


def test_arcs_stay_arcs_and_tiles_are_left_alone():
    arc = "CURVEPOLYGON (CIRCULARSTRING (2210000 340000, 2210200 340000, 2210000 340000))"
    pathlib.Path("arcs.csv").write_text(f'id,WKT\n1,"{arc}"\n')
    for command in [
        "gdal_create -outsize 8 8 -a_srs EPSG:2272 -a_ullr 0 8 8 0 in.gpkg",
        "ogr2ogr -update -a_srs EPSG:2272 -oo KEEP_GEOM_COLUMNS=NO in.gpkg arcs.csv",
    ]:
        subprocess.run(command.split(), check=True)
    with pytest.warns(UserWarning, match="raster tiles"):
        convert_file("in.gpkg", "out.gpkg", target=32129)
    assert b"CIRCULARSTRING" in subprocess.run(["ogrinfo", "out.gpkg", "arcs"], capture_output=True).stdout
    assert_allclose(
        sql("out.gpkg", "SELECT max_y - min_y FROM gpkg_contents WHERE table_name = 'arcs'"), 60.96, 1e-5
    )
    with pytest.warns(UserWarning, match="segments"):
        convert_file("in.gpkg", "out.geojson", target=2272)
    assert_allclose(gpd.read_file("out.geojson").area, 31415.9, 1e-4)


def test_a_geopackage_that_is_cut_short_is_refused(package):
    pathlib.Path("cut.gpkg").write_bytes(pathlib.Path(package).read_bytes()[:9000])
    with pytest.raises(Exception, match="cut short"):
        convert_file("cut.gpkg", "out.gpkg", target=32129)


@pytest.mark.parametrize(("driver", "ending"), [("KML", "kml"), ("LIBKML", "kmz")])
def test_gdals_kml_is_read_and_gdal_reads_a_kmz(driver, ending):
    flat = features().iloc[:5].set_crs(4326, allow_override=True)
    flat.geometry = flat.force_2d()
    flat.to_file("in.geojson")
    subprocess.run(["ogr2ogr", "-f", driver, "-dsco", "DOCUMENT_ID=a", "one.kml", "in.geojson"], check=True)
    with zipfile.ZipFile("one.kmz", "w") as archive:
        archive.write("one.kml", "doc.kml")
    convert_file(f"one.{ending}", "out.kmz", target="wgs84", strict=True)
    subprocess.run(["ogr2ogr", "back.geojson", "out.kmz"], check=True)
    back = gpd.read_file("back.geojson")
    assert list(back["Name"]) == list(flat["name"])
    assert all(shapely.equals_exact(back.force_2d().normalize(), flat.normalize(), 1e-9))


KML = """<?xml version="1.0"?><!DOCTYPE kml [<!ENTITY big "0123456789"><!ENTITY file SYSTEM "secret.txt">]>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><name>Site</name><Folder><name>Control</name>
<Placemark><name>A &amp; &big;&file;</name><description><![CDATA[<b>pin</b>]]></description>
<ExtendedData><Data name="code"><value>007</value></Data></ExtendedData>
<Point><altitudeMode>absolute</altitudeMode><coordinates>-76.88, 40.26, 120.5</coordinates></Point>
</Placemark>
</Folder><Placemark><name>B</name>
<Point><altitudeMode>relativeToGround</altitudeMode><coordinates>-76.8,40.2,30</coordinates></Point></Placemark>
<NetworkLink><Link><href>other.kml</href></Link></NetworkLink></Folder></Document></kml>"""


def test_only_an_absolute_altitude_is_an_elevation_and_nothing_is_followed():
    pathlib.Path("in.kml").write_text(KML)
    pathlib.Path("secret.txt").write_text("secret")
    with pytest.warns(UserWarning, match="network links are not followed"):
        assert str(convert_file("in.kml", "out.geojson", target="wgs84").source) == "wgs84+egm96:m"
    first, second = json.loads(pathlib.Path("out.geojson").read_text())["features"]
    assert first["geometry"]["coordinates"] == [-76.88, 40.26, 120.5]
    assert first["properties"] == {
        "name": "A & &big;&file;",
        "description": "<b>pin</b>",
        "folder": "Site/Control",
        "code": "007",
    }
    assert second["geometry"]["coordinates"] == [-76.8, 40.2]
    assert (second["properties"]["altitude"], second["properties"]["folder"]) == (30, "Site")


def test_a_drawing_has_points_labels_and_its_unit():
    deed = PROJECT / "cli/samples/deed.txt"
    convert_file(deed, "out.dxf", 2272, 32129, columns="PNEZD", convert_heights=True, strict=True)
    drawing = ezdxf.readfile("out.dxf")
    auditor, space = drawing.audit(), drawing.modelspace()
    assert (drawing.units, auditor.errors, auditor.fixes) == (ezdxf.units.M, [], [])
    expected = [
        *pyproj.Transformer.from_crs(2272, 32129).transform(2241757.35, 340504.12),
        312.4 * 1200 / 3937,
    ]
    assert_allclose(space.query("POINT")[0].dxf.location.xyz, expected, rtol=0, atol=1e-4)
    labels = [(text.dxf.layer, text.dxf.text) for text in space.query("TEXT")]
    assert labels[:3] == [("NAMES", "1"), ("ELEVATIONS", "95.220"), ("DESCRIPTIONS", "IRON PIN")]


def test_a_drawing_has_lines_and_rings_and_says_what_it_lacks():
    features().to_file("in.geojson")
    with pytest.warns(UserWarning) as caught:
        convert_file("in.geojson", "out.dxf", "nad83", 2272)
    assert any("`area`, `odd" in str(warning.message) for warning in caught)
    drawing = ezdxf.readfile("out.dxf")
    assert drawing.units == 21
    assert [ring.closed for ring in drawing.modelspace().query("LWPOLYLINE")] == [True, True, False]
    assert [vertex.z for vertex in drawing.modelspace().query("POLYLINE")[0].points()] == [1, 2]
    assert gpd.read_file("out.dxf").Text.dropna().iloc[0] == "é <0> & 'x'"


def test_a_geodatabase_and_parquet_name_a_way_that_works():
    pathlib.Path("county.gdb").mkdir()
    with zipfile.ZipFile("county.zip", "w") as archive:
        archive.writestr("county.gdb/a00000001.gdbtable", "")
    features().to_parquet("in.parquet")
    for name, way in [("county.gdb", "ogr2ogr"), ("county.zip", "ogr2ogr"), ("in.parquet", "GeoPandas")]:
        with pytest.raises(Exception, match=way):
            convert_file(name, "out.csv", target=2272)
