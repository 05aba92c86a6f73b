//! What a file says of its coordinates is heeded, and is not left false.

use crate::{CORNER, CORNER_DEGREES, Folder, TO_DEGREES, run};

fn wkt(system: &str) -> String {
    system.parse::<stateplane::runtime::System>().unwrap().to_wkt().unwrap()
}

#[test]
fn a_prj_beside_a_table_is_checked_and_adds_its_heights() {
    let folder = Folder::new();
    folder.write("in.csv", format!("x,y,z\n{CORNER},3937\n")).write("in.prj", wkt("1927:3702"));
    folder.run(&format!("{TO_DEGREES} in.csv")).ends(0).says(&["warning", ".prj", "1927"]);
    folder.write("in.prj", wkt("EPSG:2272+5703"));
    folder.run("convert --from EPSG:2272 --to EPSG:32129+6360 in.csv").ends(0).shows(&[",12916.6"]);
}

#[test]
fn a_title_or_a_column_that_names_a_system_in_words_is_checked() {
    run(TO_DEGREES, format!("Pennsylvania North zone, NAD83\nx,y\n{CORNER}\n")).says(&["warning", "north"]);
    run(TO_DEGREES, format!("x,y,units\n{CORNER},meters\n")).says(&["warning", "metres"]);
    let to_feet = "convert --from nad83 --to EPSG:2272 --convert-heights --decimals 1";
    run(to_feet, format!("lat,lon,masl\n{CORNER_DEGREES},1200\n")).ends(0).shows(&[",3937.0"]);
}

#[test]
fn replacing_the_coordinates_rewrites_what_named_their_system() {
    let replace = "convert --to EPSG:32129 --replace";
    run(replace, format!("EPSG:2272\n{CORNER}\n")).ends(0).shows(&["EPSG:32129\n673687.17"]);
    let point = format!("wkt\nSRID=2272;POINT ({})\n", CORNER.replace(',', " "));
    run(replace, point).ends(0).shows(&["SRID=32129;POINT (673687.17"]);
}

#[test]
fn a_crs_after_the_features_counts() {
    let collection = format!(
        r#"{{"type":"FeatureCollection","features":[{{"type":"Feature","geometry":{{"type":"Point","coordinates":[{CORNER}]}}}}],
        "crs":{{"type":"name","properties":{{"name":"EPSG:2272"}}}}}}"#
    );
    run("convert --to nad83 --decimals 7", collection).ends(0).shows(&["-76.8836945,40.2645000"]);
}

#[test]
fn columns_are_taken_by_their_names_and_the_choice_of_a_pair_is_told() {
    let table = "north,elev,east\n340396.83,12,2210255.33\n";
    run(&format!("{TO_DEGREES} --columns east,north,elev"), table).ends(0).shows(&[CORNER_DEGREES]);
    let with_base = format!("Easting,Northing,Base easting,Base northing\n{CORNER},2215000.1,345000.2\n");
    run(TO_DEGREES, with_base).ends(0).shows(&[CORNER_DEGREES]).says(&["Easting"]);
}

#[test]
fn nothing_is_dropped_or_ignored_in_silence() {
    let measured = format!("wkt\nPOINT M ({} 7)\n", CORNER.replace(',', " "));
    run(&format!("{TO_DEGREES} --format geojson"), measured).ends(0).says(&["warning", "measures"]);
    run(&format!("{TO_DEGREES} --sheet a"), format!("x,y\n{CORNER}\n"))
        .ends(0)
        .says(&["--sheet has no effect"]);

    let folder = Folder::new();
    let feature = r#"{"type":"Feature","properties":{"small":5e-05},"geometry":{"type":"Point","coordinates":[-77,40]}}"#;
    folder.write("in.geojson", feature).run("convert --to wgs84 in.geojson -o out.shp").ends(0);
    folder.run("convert --to wgs84 out.shp -o out.tsv").ends(0);
    assert!(folder.text("out.tsv").starts_with("small\tlat\tlon\n0.00005\t"));
}
