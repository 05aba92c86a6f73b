//! Shapefiles, workbooks, WKT and KML. `peers.rs` has other programs read and write them.

use serde_json::{Value, json};

use crate::{CORNER, CORNER_DEGREES, Folder, TO_DEGREES, run};

/// 3,937 US survey feet are 1,200 m.
pub const TO_METRES: &str = "convert --from EPSG:2272 --to EPSG:32129 --decimals 3";

/// A square of this half width about the point 600,000 m east and 120,000 m north, anticlockwise or not.
pub fn square(half: f64, scale: f64, is_anticlockwise: bool) -> Value {
    let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]];
    let mut ring = corners.map(|[x, y]| [(500.0 + x * half) * scale, (100.0 + y * half) * scale]);
    if !is_anticlockwise {
        ring.reverse();
    }
    json!(ring)
}

/// A parcel with a hole, and a feature with no shape.
pub fn parcels(scale: f64) -> Value {
    let shape =
        json!({"type": "Polygon", "coordinates": [square(3.0, scale, true), square(1.0, scale, false)]});
    let feature = |shape, name, lot| json!({"type": "Feature", "properties": {"name": name, "lot": lot}, "geometry": shape});
    json!({"type": "FeatureCollection", "features": [feature(shape, "Peña <b>", 7), feature(Value::Null, "=1+1", 8)]})
}

fn with_shapefile() -> Folder {
    let folder = Folder::new();
    folder
        .write("in.json", parcels(3937.0).to_string())
        .run("convert --from EPSG:2272 --to EPSG:2272 in.json -o a.shp")
        .ends(0);
    folder
}

#[test]
fn a_shapefile_keeps_its_holes_its_table_and_its_system() {
    let folder = with_shapefile();
    folder
        .write("b.qix", "stale")
        .write("b.SBN", "stale")
        .run("convert a.shp --to EPSG:32129 -o b.shp")
        .ends(0)
        .says(&["by the .prj"]);
    assert_eq!(folder.names()[5..], ["b.cpg", "b.dbf", "b.prj", "b.shp", "b.shx", "in.json"]);
    assert_eq!(folder.read("a.dbf"), folder.read("b.dbf"));
    folder.run("convert b.shp --to EPSG:32129 -o c.zip").ends(0);
    let back: Value = serde_json::from_str(&folder.run("convert c.zip --to EPSG:32129").ends(0).out).unwrap();
    assert_eq!(back["features"], parcels(1200.0)["features"]);
    folder.run("convert a.shp --from EPSG:32129 --to nad83").stops(&[
        ".prj",
        "pennsylvania_south:us-ft",
        "pennsylvania_south:m",
    ]);
}

#[test]
fn a_damaged_shapefile_is_refused_and_the_old_output_stays() {
    let folder = with_shapefile();
    folder.run("convert a.shp --to nad83 -o old.shp").ends(0);
    let names = folder.names();
    let old = folder.read("old.shp");
    let mut more_rows = folder.read("a.dbf");
    more_rows[4] = 1;
    let cut =
        |name: &'static str, by: usize| (name, folder.read(name)[..folder.read(name).len() - by].to_vec());
    for (name, content) in
        [cut("a.shp", 9), cut("a.shx", 8), cut("a.dbf", 5), ("a.dbf", more_rows), ("a.dbf", Vec::new())]
    {
        let whole = folder.read(name);
        folder.write(name, content).run("convert a.shp --to EPSG:32129 -o old.shp").stops(&["cut short"]);
        assert_eq!((folder.write(name, whole).names(), folder.read("old.shp")), (names.clone(), old.clone()));
    }
}

#[test]
fn what_a_shapefile_cannot_hold_is_told() {
    let folder = Folder::new();
    folder.write("in.csv", format!("x,y,monument_kind,monument_kind_2\n{CORNER},{},b\n", "a".repeat(300)));
    folder.run(&format!("{TO_DEGREES} in.csv -o out.shp")).ends(0).says(&[
        "monument_kind",
        "monument_k",
        "254",
    ]);
    let mixed = format!(
        r#"{{"type":"Point","coordinates":[{CORNER}]}} {{"type":"LineString","coordinates":[[{CORNER}],[{CORNER}]]}}"#
    );
    folder
        .write("mixed.json", mixed)
        .run(&format!("{TO_DEGREES} mixed.json -o mixed.shp"))
        .stops(&["shapefile"]);
}

#[test]
fn a_workbook_is_written_and_read_again() {
    let folder = Folder::new();
    folder.write("in.csv", format!("id,x,y,note\n007,{CORNER},=1+1\n8,?,?,<b>\n"));
    folder.run(&format!("{TO_METRES} in.csv -o a.xlsx")).ends(1);
    folder.run(&format!("{TO_DEGREES} a.xlsx --columns x,y -o a.xlsx")).ends(1).says(&["row 3"]);
    let ran = folder.run("convert --from nad83 --to nad83 --decimals 2 a.xlsx").ends(0);
    ran.shows(&[
        "id,x,y,note,x_2,y_2,lat,lon,lat_2,lon_2\n007,2210255.33,340396.83,=1+1,",
        "40.26,-76.88\n8,?,?,<b>,",
    ]);
    let whole = folder.read("a.xlsx");
    folder
        .write("cut.xlsx", &whole[..whole.len() - 30])
        .run(&format!("{TO_DEGREES} cut.xlsx"))
        .stops(&["damaged"]);
}

#[test]
fn wkt_in_a_column_is_appended_or_replaced() {
    let input = "id,the_geom\n1,\"MULTILINESTRING Z ((1968500 393700 5, 1972437 397637 6))\"\n2,POINT EMPTY\n3,POINT (1968500)\n";
    let converted = "MULTILINESTRING Z ((600000.000 120000.000 5, 601200.000 121200.000 6))";
    run(TO_METRES, input).ends(1).says(&["line 4"]).shows(&[converted, "1968500 393700"]);
    run(&format!("{TO_METRES} --replace"), input).ends(1).shows(&[&format!("1,\"{converted}\"\n")]);
    run(&format!("{TO_METRES} --format geojson"), input)
        .shows(&["[[[600000.000,120000.000,5],[601200.000,121200.000,6]]]"]);
    let table = run(&format!("{TO_METRES} --format csv"), parcels(3937.0).to_string()).ends(0);
    table.shows(&["Peña <b>", "POLYGON ((596400.000 116400.000"]);
}

#[test]
fn geojson_points_become_rows() {
    let point = |name: &str| {
        format!(
            r#"{{"type":"Feature","properties":{{"{name}":"a,b"}},"geometry":{{"type":"Point","coordinates":[{CORNER}]}}}}"#
        )
    };
    let expected = format!("one,two,lat,lon\n\"a,b\",,{CORNER_DEGREES}\n,\"a,b\",{CORNER_DEGREES}\n");
    run(&format!("{TO_DEGREES} --format csv"), point("one") + &point("two")).ends(0).gives(&expected);
}

#[test]
fn kml_is_on_wgs84_and_its_text_stays_text() {
    let line = "convert --from EPSG:2272 --to wgs84 --decimals 7 --format kml";
    let ran = run(line, format!("Pt,x,y\n<b>7</b>,{CORNER}\n")).ends(0);
    ran.shows(&["<name>&lt;b&gt;7&lt;/b&gt;</name>", "<coordinates>-76.8836945,40.2645000</coordinates>"]);
    run(line, parcels(3937.0).to_string()).ends(0).shows(&["<innerBoundaryIs>"]).never_shows("<b>");
    run(&format!("{TO_METRES} --format kml"), format!("x,y\n{CORNER}")).stops(&["--to wgs84"]);
}
