//! Faults of the kinds that people report with real files. Expected positions are PROJ's.

use std::fmt::Write;

use stateplane::runtime::System;

use crate::{CORNER, Folder, assert_near, run};

const PIN: &str = "<Point><coordinates>-76.88,40.26</coordinates></Point>";

fn kml_as_table(body: &str) -> crate::Ran {
    run("convert --to nad83 --format csv --decimals 2", format!("<kml><Document>{body}</Document></kml>"))
        .ends(0)
}

#[test]
fn a_foot_of_size_one_is_a_foot() {
    let horizontal = "EPSG:2272".parse::<System>().unwrap().to_wkt().unwrap();
    let vertical =
        r#"VERTCS["NAVD88",VDATUM["North_American_Vertical_Datum_1988"],UNIT["US survey foot",1.0]]"#;
    let folder = Folder::new();
    folder
        .write("in.prj", format!("{horizontal},{vertical}"))
        .write("in.csv", format!("x,y,z\n{CORNER},3937\n"));
    folder
        .run("convert --from in.prj --to EPSG:32129+5703 in.csv")
        .shows(&[",1200.0000"])
        .says(&["warning", "foot"]);
}

#[test]
fn minnesotas_county_systems_are_known_by_code_and_by_proj_string() {
    let string = "+proj=lcc +lat_0=44.7911111111111 +lon_0=-93.3833333333333 +lat_1=44.8833333333333 +lat_2=45.1333333333333 \
                  +x_0=152400.30480061 +y_0=30480.0609601219 +a=6378418.941 +rf=298.257222100883 +units=us-ft";
    for system in ["ESRI:103768", string] {
        let ran = run(&format!("point --from \"{system}\" --to nad83 573300.25 176290.75"), "").ends(0);
        assert_near(ran.results()[0], [44.999_996_417, -93.099_985_623], 2e-9);
    }
}

#[test]
fn a_files_own_degrees_are_held_against_its_x_and_y() {
    let table = format!("x,y,latitude,longitude\n{CORNER},40.26451,-76.88371\n");
    run("convert --from 1927:3702 --to nad27", &table).ends(0).says(&["warning", "9.6 km"]);
    run("convert --from EPSG:2272 --to nad83 --strict", &table).ends(0);
}

#[test]
fn a_typed_point_may_have_thousands_or_a_height_after_its_seconds() {
    let winer = run("point --from 1927:connecticut --to nad27 \"606832.13, 163,540.21\"", "").ends(0);
    assert_near(winer.results()[0], [41.282_179_7, -72.725_143_1], 2e-7);
    run("point --from EPSG:6319 --to EPSG:6565+6360 \"40 15 52.2 N, 76 53 01.32 W, 64.215\"", "")
        .shows(&[" 323.14"]);
}

#[test]
fn the_order_of_the_rows_decides_nothing() {
    let jobs = [
        (
            "--from nad83-2011+ellipsoid:m --to nad83-2011+navd88:m",
            "lat,lon,height\n",
            ["18.3,-66.5,10\n", "40.2,-77,10\n"],
        ),
        (
            "--from EPSG:2272+ngvd29:us-ft --to EPSG:2272+navd88:us-ft --replace",
            "",
            ["7,340396.81,2210253.78,,IP\n", "8,340396.81,2210253.78,100.00,IP\n"],
        ),
        (
            "--from nad27+ellipsoid:m --to nad83+navd88:m -o /dev/null",
            "lat,lon,height\n",
            ["40.2,-77,\n", "40.2,-77,10\n"],
        ),
    ];
    for (systems, header, [first, second]) in jobs {
        let outcomes = [[first, second], [second, first]].map(|rows| {
            let ran = run(
                &format!("convert {systems}"),
                header.to_owned() + &rows.map(|row| row.repeat(12_000)).concat(),
            );
            (ran.status, ran.out.lines().map(str::to_owned).collect::<std::collections::BTreeSet<_>>())
        });
        assert_eq!(outcomes[0], outcomes[1], "{systems}");
    }
}

#[test]
fn adjoining_parcels_keep_their_common_corners_through_a_datum_shift() {
    let mut table = "wkt\n".to_owned();
    for lot in 0..900 {
        let corner = |[east, north]: [u32; 2]| {
            format!("{} {}", 2_200_000 + 731 * (lot % 30 + east), 330_000 + 659 * (lot / 30 + north))
        };
        writeln!(
            table,
            "\"POLYGON (({}))\"",
            [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]].map(corner).join(", ")
        )
        .unwrap();
    }
    let ran = run("convert --from 1927:3702 --to EPSG:6565 --replace --decimals 12", table).ends(0);
    let vertices = ran.out.split([',', '(', ')']).map(str::trim).filter(|part| part.contains('.'));
    assert_eq!(vertices.collect::<std::collections::HashSet<_>>().len(), 31 * 31);
}

#[test]
fn a_geopackage_with_pending_edits_or_a_missing_end_is_refused() {
    let folder = Folder::new();
    folder.write("in.csv", format!("x,y\n{CORNER}\n"));
    let write = "convert --from EPSG:2272 --to nad83 in.csv -o a.gpkg";
    folder.run(write).ends(0);
    let whole = folder.read("a.gpkg");
    for log in ["a.gpkg-wal", "a.gpkg-journal"] {
        folder.write(log, "edits").run(write).stops(&[log]);
        folder.run("convert --to EPSG:2272 a.gpkg").stops(&["edits"]);
        std::fs::remove_file(folder.path(log)).unwrap();
    }
    assert_eq!(folder.read("a.gpkg"), whole);
    folder
        .write("a.gpkg", &whole[..whole.len() - 5])
        .run("convert --to EPSG:2272 a.gpkg")
        .stops(&["cut short"]);
}

#[test]
fn a_geopackage_keeps_names_apart_and_its_epoch() {
    let folder = Folder::new();
    folder.write("in.csv", "name,_rowid_,lat,lon\n1.1,1,40.2,-77\n1.10,1,40.3,-77\n");
    folder.run("convert --from nad83-2011 --to itrf2020@2025.5 in.csv -o a.gpkg").ends(0);
    assert!(String::from_utf8_lossy(&folder.read("a.gpkg")).contains("gpkg_crs_wkt_1_1"));
    folder
        .run("convert --to nad83-2011 a.gpkg --format csv")
        .ends(0)
        .shows(&["1.1,1,40.2,-77,40.2000000000,-77.0000000000", "1.10,1,40.3,-77,40.3000000000"]);
}

#[test]
fn kmls_own_feature_types_and_containers_are_kept_or_reported() {
    let schema =
        r#"<Schema name="S_wells" parent="Placemark"><SimpleField type="string" name="Owner"/></Schema>"#;
    kml_as_table(&format!("{schema}<S_wells><Owner>Smith</Owner>{PIN}</S_wells>")).shows(&["Smith,40.26"]);
    kml_as_table(&format!("<Document><name>Valves</name><Placemark>{PIN}</Placemark></Document>"))
        .shows(&["Valves"]);
    kml_as_table(&format!("<Folder><Placemark>{PIN}</Placemark><name>Control</name></Folder>"))
        .says(&["folder name"]);
    let description = "<description>Set <b>5/8</b> rebar</description>";
    kml_as_table(&format!("<Placemark>{description}{PIN}</Placemark>")).shows(&["Set 5/8 rebar"]);
}

#[test]
fn an_empty_shape_is_no_part_of_a_drawing() {
    let feature = r#"{"type":"Feature","properties":{"name":"lot 1"},"geometry":{"type":"LineString","coordinates":[]}}"#;
    run("convert --to EPSG:2272 --format dxf", feature).ends(0).never_shows("lot 1");
}

#[test]
fn a_global_frame_is_named_and_its_accuracy_is_given() {
    run("zones itrf2020:utm18n@2026.5", "").ends(0).shows(&["ITRF2020"]).never_shows("NAD83");
    run("point --from itrf2020@2026.5 --to EPSG:6424 33.7978 -118.3306 --format json", "")
        .shows(&["\"accuracy\":0.7"]);
}
