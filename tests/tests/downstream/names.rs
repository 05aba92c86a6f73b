//! Finding zones by name and code, and by where a point falls.

use stateplane::runtime::{Clue, System, Zone, ZoneInfo, identify};
use stateplane::{Realisation, Unit};
use stateplane_tests::figures::read;

use crate::{assert_near, assert_says};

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
        let system: System = format!("EPSG:{}", row.text("epsg")).parse().unwrap();
        let plain =
            format!("{}:{}:{}", row.text("system"), row.text("ngs_code"), unit(row.text("unit")).symbol());
        assert!(system.agrees_with(&plain.parse().unwrap()), "{row:?}");
    }
}

fn unit(name: &str) -> Unit {
    match name {
        "ft" => Unit::InternationalFoot,
        "m" => Unit::Metre,
        _ => Unit::UsSurveyFoot,
    }
}

#[test]
fn every_code_brings_its_zone_unit_and_realisation_and_survives_as_wkt() {
    let rows = read("reference/codes.csv");
    assert_eq!(rows.len(), 2034);
    for row in rows {
        let code = format!("{}:{}", row.text("authority"), row.text("code"));
        let system = match System::from_name(&code) {
            Err(error) if row.text("deprecated") == "1" && row.text("authority") == "EPSG" => {
                assert_says(error, &[row.text("replaced_by")]);
                continue;
            }
            other => other.unwrap(),
        };
        let zone = system.zone().unwrap();
        match row.text("kind") {
            "utm" => assert!(
                zone.label().ends_with(&format!("utm{}", row.text("zone").to_lowercase())),
                "{row:?} {zone}"
            ),
            _ => assert_eq!(zone.ngs_code(), Some(row.text("zone")), "{row:?}"),
        }
        let realisation = row
            .text("datum")
            .starts_with("NAD83(")
            .then(|| Realisation::from_name(row.text("datum")).unwrap());
        assert_eq!(
            (system.unit(), system.realisation()),
            (Some(unit(row.text("unit"))), realisation),
            "{row:?}"
        );
        assert_eq!(System::from_name(&system.to_wkt().unwrap()).unwrap(), system, "{row:?}");
        assert_eq!(
            system.registered_name().map(|name| System::from_name(name).unwrap()),
            Some(system),
            "{row:?}"
        );
    }
}

#[test]
fn the_local_projections_agree_with_proj_and_survive_as_wkt() {
    let rows = read("reference/local_points.csv");
    assert_eq!(rows.len(), 304);
    for row in rows {
        let system = System::from_name(&format!("EPSG:{}", row.text("code"))).unwrap();
        let millimetre = Unit::Metre.convert(0.001, unit(row.text("unit")));
        for again in [System::from_name(&system.to_wkt().unwrap()).unwrap(), system] {
            let point = Zone::new(&again, None).unwrap().forward(row.pair("lat", "lon")).unwrap();
            assert_near(point, row.pair("easting", "northing"), millimetre);
        }
    }
}

/// Compiling a zone checks its fit, to a micrometre.
#[test]
fn every_local_projection_and_utm_zone_compiles() {
    let zones = ZoneInfo::search_others("");
    assert!(zones.len() > 251 + 20);
    for info in zones {
        let old = info
            .label()
            .contains("utm")
            .then(|| info.label().replace("nad83", "nad27").parse::<System>().unwrap());
        for system in old.into_iter().chain([System::grid(info, Unit::Metre)]) {
            Zone::new(&system, None).unwrap();
        }
    }
}

const LAMBERT: &str = include_str!("../../data/prj/lambert.prj");

#[test]
fn wkt_is_what_its_parameters_say() {
    assert_eq!(named(LAMBERT), "1983:pennsylvania_south:us-ft");
    // The point is PROJ's, moved by the change of origin.
    let custom = Zone::new(&LAMBERT.replace("1968500.0", "1000000.0").parse().unwrap(), None).unwrap();
    assert_near(
        custom.forward([40.2645, -76.8837]).unwrap(),
        [2_210_253.781_4 - 968_500.0, 340_396.811_8],
        0.0001,
    );
    assert_says(named(&LAMBERT.replace("Lambert_Conformal_Conic", "Polyconic")), &["Polyconic"]);
    assert_says(named(&format!("PROJCS[{}", "A[".repeat(100))), &["deep"]);
    assert_says(named(&LAMBERT.replace("any name", &"a".repeat(70_000))), &["64 KiB"]);
}

#[test]
fn the_macro_compiles_a_prj_or_any_code_and_points_into_a_bad_file() {
    stateplane::zone!(parcels, file = "data/prj/lambert.prj");
    stateplane::zone!(esri, epsg = 102729);
    let at = stateplane::LatLon::new(40.2645, -76.8837);
    let by_file = parcels::forward(at).unwrap();
    let by_code = esri::forward(at).unwrap();
    for point in [[by_file.x, by_file.y], [by_code.x, by_code.y]] {
        assert_near(point, [2_210_253.781_4, 340_396.811_8], 0.0001);
    }
    let refusal = stateplane_tests::expansion("a, file = \"data/prj/albers.prj\"").unwrap();
    assert_says(refusal, &["compile_error!", "no conformal zone"]);
    let refusal = stateplane_tests::expansion("a, file = \"data/prj/polyconic.prj\"").unwrap();
    assert_says(refusal, &["compile_error!", "polyconic.prj:2:", "Polyconic"]);
}

#[test]
fn a_system_is_found_as_a_gis_names_it() {
    for text in [
        "ESRI:102729",
        "EPSG:102729",
        "urn:ogc:def:crs:EPSG::2272",
        "NAD83 / Pennsylvania South (ftUS)",
        "NAD_1983_StatePlane_Pennsylvania_South_FIPS_3702_Feet",
    ] {
        assert_eq!(named(text), "1983:pennsylvania_south:us-ft");
    }
    assert_eq!(named("EPSG:2272+6360"), "1983:pennsylvania_south:us-ft+navd88:us-ft");
    assert_says(named("EPSG:3359"), &["3404"]);
    // By PROJ.
    let point = crate::transform("EPSG:3857", "EPSG:3735").convert([-9_377_000.0, 4_733_000.0]).unwrap();
    assert_near(point.output, [1_475_998.361, 397_735.848], 0.002);
}

#[test]
fn a_refusal_names_the_remedy() {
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
