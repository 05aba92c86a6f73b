//! Finding zones by name and code, and by where a point falls.

use stateplane::Unit;
use stateplane::runtime::{Clue, System, ZoneInfo, identify};
use stateplane_tests::figures::read;

use crate::assert_says;

fn named(text: &str) -> String {
    text.parse::<System>().map_or_else(|error| error.to_string(), |system| system.to_string())
}

#[test]
fn a_zone_is_found_however_it_is_spelt() {
    for text in [
        "1927:3702",
        "1927:Pennsylvania South",
        " 1927:PENNSYLVANIA-SOUTH ",
        "1927:pennsylvaniasouth",
        "1927:pa south:us_ft",
        "epsg:4455",
    ] {
        assert_eq!(named(text), "1927:pennsylvania_south:us-ft");
    }
    for text in ["1983:0403:m", "1983:403:metres", "1983:California Zone III:m"] {
        assert_eq!(named(text), "1983:california_3:m");
    }
    assert_eq!(
        [named("1927:guam"), named("1927:CT"), named("EPSG:4267"), named("Old Hawaiian")],
        ["1927:guam:m", "1927:connecticut:us-ft", "nad27", "old-hawaiian"]
    );
    assert_eq!(
        [ZoneInfo::search("1927").unwrap().len(), ZoneInfo::search("1983").unwrap().len()],
        [134, 128]
    );
}

#[test]
fn every_epsg_code_brings_its_zone_and_unit() {
    let rows = read("reference/epsg_codes.csv");
    assert_eq!(rows.len(), 1054);
    for row in rows {
        let unit = if row.text("unit") == "ft" { "intl-ft" } else { row.text("unit") };
        assert_eq!(
            named(&format!("EPSG:{}", row.text("epsg"))),
            named(&format!("{}:{}:{unit}", row.text("system"), row.text("ngs_code")))
        );
    }
}

#[test]
fn a_refusal_names_the_mend() {
    for (old, new) in
        [(32029, 4455), (32018, 4456), (26747, 26799), (32036, 2204), (6200, 6966), (2194, 3102)]
    {
        assert_says(named(&format!("EPSG:{old}")), &["deprecated", &format!("use EPSG:{new}")]);
    }
    assert_says(named("EPSG:4302"), &["no state plane code", "1983:4302"]);
    assert_says(named("1927:pennsylvania"), &["pennsylvania_north", "pennsylvania_south"]);
    assert_says(named("1927:pensylvania_south"), &["did you mean pennsylvania_south"]);
    assert_says(named("1983:3601"), &["`1983:3601:intl-ft`", "its state's foot"]);
    assert_says(named("1983:3702:ft"), &["`1983:3702:us-ft`"]);
    assert_says(named("1983:3702:yards"), &["unknown unit `yards`"]);
    assert_says(named("1983:nebraska_north:m"), &["1927 system", "nebraska (2600)"]);
    assert_says(named("3702"), &["1927:pennsylvania_south"]);
    assert_says(named("nowhere.toml"), &["cannot read nowhere.toml"]);
}

#[test]
fn unknown_coordinates_are_identified() {
    let best = &identify([820_701.665, 1_842_653.378], Clue::Near([46.5, -110.0])).unwrap()[..2];
    assert_eq!(
        best.iter().map(|found| found.system.to_string()).collect::<Vec<_>>(),
        ["1983:montana:intl-ft", "1983:montana:us-ft"]
    );
    assert!(best[0].is_northing_first && best[0].distance < 0.001 && (best[1].distance - 1.23).abs() < 0.01);

    let found = identify([1_473_458.118, 7_276_845.408], Clue::State("utah")).unwrap();
    assert_eq!(
        (found[0].system.zone().unwrap().ngs_code(), found[0].system.unit()),
        (Some("4302"), Some(Unit::UsSurveyFoot))
    );
    assert!(identify([f64::NAN, 1e99], Clue::State("UT")).unwrap().is_empty());
    assert!(identify([0.0, 0.0], Clue::State("Atlantis")).is_err());
}
