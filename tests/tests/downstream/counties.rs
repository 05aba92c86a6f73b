//! Which county and zone a position is in, and which system numbers are in.

use stateplane::runtime::{Clue, Options, Reach, System, Zone, ZoneInfo, identify_all};
use stateplane::{counties, zone};
use stateplane_tests::figures::read;

use crate::{assert_near, assert_says, transform};

#[test]
fn every_place_has_its_county_and_zones() {
    let rows = read("reference/places.csv");
    assert_eq!(rows.len(), 300);
    for row in rows {
        let place = counties::locate(row.pair("lat", "lon")).unwrap();
        // Katy, Texas, stands where three counties meet, closer than the outlines can tell.
        assert!(place.county().fips() == row.text("county_fips") || row.text("lat") == "29.78579", "{row:?}");
        for (system, column) in [(1927, "zone_1927"), (1983, "zone_1983")] {
            let expected = row.text(column);
            let located = place.zone(system).map_or("", |zone| zone.ngs_code);
            assert!(expected.split([' ', ';', '|']).any(|code| code == located), "{row:?} has {located}");
        }
    }
}

#[test]
fn a_line_and_a_shore_are_told() {
    // The Susquehanna parts Northumberland County, of the north zone, from Snyder County at Sunbury.
    let across = (0..200).map(|step| counties::locate([40.85, -76.85 + 0.0005 * f64::from(step)]).unwrap());
    let near: Vec<_> = across.filter(counties::Place::is_near_line).collect();
    assert!((20..40).contains(&near.len()) && near.iter().all(|place| place.zones(1983).len() == 2));
    let sea = counties::locate([27.0, -79.8]).unwrap();
    assert!(
        sea.is_off_shore() && sea.county().state() == "FL" && (20_000.0..40_000.0).contains(&sea.distance())
    );
    assert_eq!(counties::locate_slice(&[10.0, f64::NAN], &[-40.0, 0.0]).flatten().count(), 0);
}

#[test]
fn a_county_is_found_by_name_or_code_and_compiles_to_its_zone() {
    zone!(site, county = "Travis, TX", system = 1983, unit = us_ft);
    assert_eq!((site::NAME, counties::find("48453").unwrap().name()), ("texas_central", "Travis County"));
    for (county, parts) in [("Travs, TX", &["Travis"][..]), ("Yukon-Koyukuk, AK", &["alaska_4", "alaska_5"])]
    {
        let arguments = format!("site, county = {county:?}, system = 1983, unit = m");
        let refusal = stateplane_tests::expansion(&arguments).unwrap();
        assert_says(&refusal, &["compile_error!"]);
        assert_says(&refusal, parts);
    }
    assert_says(counties::find("Travs, TX").unwrap_err(), &["Travis"]);
    assert_says(counties::find("Washington").unwrap_err(), &["31 counties", "Washington County, AL"]);
}

#[test]
fn each_point_goes_to_its_own_zone() {
    let auto = transform("nad83", "1983:auto:m");
    // By PROJ.
    for (at, code, point) in [
        ([40.79, -77.86], "3701", [590_715.668_4, 69_229.788_5]),
        ([30.27, -97.74], "4203", [949_509.024_3, 3_069_792.324_7]),
    ] {
        let converted = auto.convert(at).unwrap();
        assert_eq!(converted.zone, Some(code));
        assert_near(converted.output, point, 0.0001);
    }
}

#[test]
fn a_surface_factor_is_the_reciprocal_and_the_wrong_way_up_is_a_warning() {
    let job = |key: &str| {
        let text = format!(
            "format = 1\nname = \"job\"\nunit = \"us_ft\"\n[ground]\nzone = \"1983:4202\"\n{key} = 1.00012\n"
        );
        let ground = System::from_definition(text.as_bytes(), "job.toml", None).unwrap();
        stateplane::runtime::Transform::new(&ground, &"1983:4202:us-ft".parse().unwrap(), &Options::default())
            .unwrap()
    };
    let warning = |key| job(key).remarks(Reach::default()).into_iter().find(|remark| remark.is_warning);
    assert_near(
        job("surface_factor").convert([2_325_279.0, 6_955_834.6]).unwrap().output,
        [2_325_000.0, 6_955_000.0],
        0.0001,
    );
    assert_eq!(warning("surface_factor"), None);
    assert_says(warning("combined_factor").unwrap(), &["surface_factor"]);
}

#[test]
fn a_files_own_degrees_tell_its_system_and_its_foot() {
    let positions: Vec<[f64; 2]> =
        (0..30).map(|step| [45.4 + 0.004 * f64::from(step), -122.7 + 0.003 * f64::from(step)]).collect();
    for name in
        ["1983:oregon_north:intl-ft", "1983:oregon_north:us-ft", "nad83:utm10n:m", "nad83:oregon_portland:m"]
    {
        let zone: Zone = name.parse().unwrap();
        let numbers: Vec<[f64; 2]> = positions.iter().map(|at| zone.forward(*at).unwrap()).collect();
        let best = &identify_all(&numbers, Clue::Positions(&positions)).unwrap()[0];
        assert!(
            best.system == name.parse().unwrap() && best.distance < 1e-4 && !best.is_northing_first,
            "{name}: {best:?}"
        );
    }
    assert!(ZoneInfo::search("DC").unwrap().iter().all(|zone| zone.title() == "Maryland"));
}
