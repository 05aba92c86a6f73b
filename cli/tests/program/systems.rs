//! Systems by the names that people hold. The right values are PROJ's.

use crate::{CORNER, CORNER_DEGREES, Folder, run};

#[test]
fn codes_names_and_files_are_one_system() {
    let folder = Folder::new();
    folder.write("site.prj", run("zones EPSG:2272 --format wkt", "").ends(0).out);
    for name in [
        "ESRI:102729",
        "EPSG:102729",
        "EPSG:2272+6360",
        "urn:ogc:def:crs:EPSG::2272",
        "NAD83 / Pennsylvania South (ftUS)",
        "NAD_1983_StatePlane_Pennsylvania_South_FIPS_3702_Feet",
        "site.prj",
    ] {
        folder
            .run(&format!("point --from nad83 --to \"{name}\" 40.2645 -76.8837"))
            .ends(0)
            .gives("2210253.7814 340396.8118\n");
    }
    folder
        .write("site.csv", format!("x,y\n{CORNER}\n"))
        .run("convert site.csv --to nad83 --decimals 7")
        .ends(0)
        .shows(&[CORNER_DEGREES]);
    run("convert --to nad83", format!("x,y\n{CORNER}\n")).stops(&["--from"]);
}

#[test]
fn utm_and_web_mercator_are_there_too() {
    run("point --from nad83 --to nad83:utm18n 40.2645 -76.8837", "")
        .ends(0)
        .gives("339825.2361 4458816.9003\n");
    run("point --from wgs84 --to EPSG:32618 40.2645 -76.8837", "")
        .ends(0)
        .gives("339825.2361 4458816.9004\n")
        .says(&["WGS 84"]);
    run("point --from wgs84 --to EPSG:3857 0 -90 --decimals 2", "").ends(0).gives("-10018754.17 0.00\n");
    run("point --from wgs84 --to EPSG:3857 40 -77 --factors", "").stops(&["not conformal"]);
}

#[test]
fn a_compound_code_has_its_zones_domain() {
    let line = "point --from nad83 --to EPSG:8766 41.58 -73.92";
    run(line, "").ends(1).says(&["outside", "new_york_west"]);
    crate::assert_near(
        run(&format!("{line} --allow-outside"), "").ends(0).results()[0],
        [2424267.6249, 610117.2785],
        0.001,
    );
}
