//! An output's label describes its numbers.

use serde_json::{Value, json};
use stateplane::Unit;
use stateplane::runtime::System;

use crate::{CORNER, Folder, run};

fn point_feature(coordinates: &Value) -> String {
    json!({"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": coordinates}})
        .to_string()
}

/// Every pairing of these sources and targets either is refused, or writes 100 m in the unit that its `.prj` names.
#[test]
fn a_height_is_in_the_unit_that_its_label_names() {
    let feet = 3937.0 / 12.0;
    let sources = [
        ("EPSG:2272", json!([2_210_255.33, 340_396.83, feet])),
        ("EPSG:32129", json!([673_687.17, 103_753.16, 100])),
        ("EPSG:2272+5703", json!([2_210_255.33, 340_396.83, 100])),
        ("EPSG:32129+6360", json!([673_687.17, 103_753.16, feet])),
        ("nad83", json!([-76.88, 40.26, 100])),
    ];
    for (from, coordinates) in sources {
        for to in ["EPSG:2272+6360", "EPSG:2272+5703", "EPSG:26918+8228", "EPSG:4269+6360"] {
            let folder = Folder::new();
            folder.write("in.geojson", point_feature(&coordinates));
            folder.run(&format!("convert --from {from} --to {to} in.geojson -o out.shp")).ends(0);
            let label = System::from_definition(&folder.read("out.prj"), "out.prj", None).unwrap();
            // A point's height follows the header of 100 bytes, its own of 12, and its x and y.
            let height = f64::from_le_bytes(folder.read("out.shp")[128..136].try_into().unwrap());
            let metres = label.height_unit().unwrap().convert(height, Unit::Metre);
            assert!((metres - 100.0).abs() < 1e-6, "{from} to {to}: {metres}");
        }
    }
}

#[test]
fn heights_of_no_known_unit_are_not_labelled_as_feet() {
    let folder = Folder::new();
    folder.write("in.csv", "lat,lon,z\n40.26,-76.88,100\n");
    folder.run("convert --from nad83 --to EPSG:2272+6360 in.csv -o out.las").stops(&["--from +ellipsoid:m"]);
    assert_eq!(folder.names(), ["in.csv"]);
}

#[test]
fn heights_that_cannot_reach_the_targets_datum_keep_their_own_label() {
    let folder = Folder::new();
    folder.write("in.geojson", point_feature(&json!([-76.47, 38.97, 4.75])));
    folder.run("convert --from EPSG:4269+5703 --to EPSG:2248+5866 in.geojson -o out.shp").says(&["warning"]);
    assert!(folder.text("out.prj").contains("NAVD88"));
}

#[test]
fn heights_or_an_epoch_alone_add_to_a_files_own_system() {
    let feature = point_feature(&json!([-76.8837, 40.2645, 64.215]));
    let stated = run("convert --from wgs84@2026.5+ellipsoid:m --to EPSG:6565+6360", &feature).ends(0);
    run("convert --from @2026.5+ellipsoid:m --to EPSG:6565+6360", &feature).ends(0).gives(&stated.out);
}

#[test]
fn a_dated_itrf_refines_a_file_that_says_only_wgs_84() {
    let folder = Folder::new();
    folder
        .write("in.csv", "lat,lon\n40.2645,-76.8837\n")
        .run("convert --from wgs84 --to wgs84 in.csv -o a.shp")
        .ends(0);
    folder
        .run("convert --from itrf2020@2026.5 --to EPSG:6565 a.shp --format csv --verbose")
        .ends(0)
        .says(&["ITRF2020"]);
}

#[test]
fn a_point_cloud_has_ogcs_wkt_and_leaves_no_false_prj() {
    let folder = Folder::new();
    folder.write("in.csv", format!("x,y,z\n{CORNER},3\n"));
    folder.run("convert --from EPSG:6565 --to EPSG:6565 in.csv -o a.las").ends(0);
    assert!(String::from_utf8_lossy(&folder.read("a.las")).contains("Lambert_Conformal_Conic_2SP"));
    folder.write("a.prj", "EPSG:6565".parse::<System>().unwrap().to_wkt().unwrap());
    folder.run("convert --to EPSG:6347 a.las -o a.las").ends(0);
    assert!(folder.text("a.prj").contains("UTM_Zone_18N"));
}

#[test]
fn a_copy_of_a_shapefile_gains_no_code_page() {
    let folder = Folder::new();
    folder.write("in.csv", format!("name,x,y\nPeña,{CORNER}\n"));
    folder.run("convert --from EPSG:2272 --to EPSG:2272 in.csv -o a.shp").ends(0);
    std::fs::remove_file(folder.path("a.cpg")).unwrap();
    folder.run("convert --to nad83 a.shp -o b.shp").ends(0);
    assert!(!folder.path("b.cpg").exists());
}
