//! The zones of 2022, against NGS's example points and PROJ.

use stateplane::runtime::{Options, System, Transform, Zone, ZoneInfo};
use stateplane::{LatLon, zone};
use stateplane_tests::figures::read;

use crate::{assert_near, assert_says, converted_3d, metres_apart, transform};

fn refusal(from: &str, to: &str) -> String {
    let made = from.parse().and_then(|from| Transform::new(&from, &to.parse()?, &Options::default()));
    made.unwrap_err().to_string()
}

#[test]
fn every_zone_gives_the_point_of_ngs_and_of_proj() {
    let rows = read("reference/points_2022.csv");
    assert_eq!(rows.len(), 953);
    let mut with_factors = 0;
    for row in &rows {
        let system: System = format!("2022:{}:m", row.text("ngs_code")).parse().unwrap();
        let zone = Zone::new(&system, None).unwrap();
        let position = row.pair("lat", "lon");
        let point = zone.forward(position).unwrap();
        assert_near(point, row.pair("ngs_easting_m", "ngs_northing_m"), 0.0006);
        assert_near(point, row.pair("proj_easting_m", "proj_northing_m"), 0.00001);
        let back = zone.inverse(row.pair("proj_easting_m", "proj_northing_m")).unwrap();
        assert!(metres_apart(back, position) < 0.00001, "{system}");

        if !row.text("ngs_scale").is_empty() {
            with_factors += 1;
            let factors = zone.factors(position).unwrap();
            let [scale, convergence] = row.pair("ngs_scale", "ngs_convergence_deg");
            // In one zone, 4° from its central meridian, NGS's scale is 2e-9 from PROJ's. There PROJ's is expected.
            let scale = if row.text("ngs_code") == "492020" {
                row.text("proj_scale").parse().unwrap()
            } else {
                scale
            };
            // NGS prints nine places of the scale, and hundredths of a second. The fit may add 1e-10.
            assert!((factors.scale - scale).abs() <= 0.6e-9, "{system}");
            assert!((factors.convergence - convergence).abs() * 3600.0 <= 0.0052, "{system}");

            let [height, combined] = row.pair("ngs_h_m", "ngs_combined_factor");
            let distortion = zone.info().distortion(position, height).unwrap();
            assert!((distortion - (combined - 1.0) * 1e6).abs() < 0.1, "{system}");
        }
    }
    assert_eq!(with_factors, 131);
}

#[test]
fn zones_are_read_back_from_their_prj() {
    // Each is matched against all the others, so a sample keeps this quick.
    for zone in ZoneInfo::search("2022").unwrap().into_iter().step_by(16) {
        for unit in ["m", "intl-ft"] {
            let system: System = format!("2022:{}:{unit}", zone.ngs_code().unwrap()).parse().unwrap();
            let text = system.to_wkt().unwrap();
            let read = System::from_definition(text.as_bytes(), "zone.prj", None).unwrap();
            assert_eq!(read.to_string(), system.to_string(), "{text}");
        }
    }
}

#[test]
fn the_macro_takes_a_code_or_a_name() {
    zone!(gulf = 001001, system = 2022, unit = m);
    zone!(navajo_nation, system = 2022, unit = intl_ft);
    let point = gulf::forward(LatLon::new(27.34, -88.825)).unwrap();
    assert_near([point.x, point.y], [1_716_431.051, 460_849.831], 0.0006);
    let point = navajo_nation::forward(LatLon::new(36.135, -111.24)).unwrap();
    assert_near([point.x * 0.3048, point.y * 0.3048], [605_359.570, 244_980.720], 0.0006);
}

#[test]
fn nad83_reaches_a_zone_only_with_both_epochs() {
    assert_says(refusal("nad83-2011", "2022:421002:m"), &["not yet published", "@2010", "@2020"]);

    let start = [41.2, -77.9, 300.0];
    let direct = transform("nad83-2011@2010+ellipsoid:m", "2022:420001:m@2020+ellipsoid:m");
    let first = converted_3d(&transform("nad83-2011@2010+ellipsoid:m", "itrf2020@2020+ellipsoid:m"), start);
    let midway = [first.output[0], first.output[1], first.height.unwrap()];
    let second =
        converted_3d(&transform("itrf2020@2020+ellipsoid:m", "2022:420001:m@2020+ellipsoid:m"), midway);
    let result = converted_3d(&direct, start);
    assert_near(result.output, second.output, 0.00001);
    assert_says(crate::warnings(&direct, result.reach), &["not NGS's transformation"]);
}

#[test]
fn what_2022_does_not_have_is_refused_by_name() {
    assert_says(refusal("natrf2022", "2022:420001:us-ft"), &["US survey feet", "intl-ft"]);
    assert_says(refusal("natrf2022+ellipsoid:m", "2022:420001:m+napgd2022:m"), &["NAPGD2022", "geoid"]);
}

#[test]
fn auto_is_the_statewide_zone() {
    let harrisburg = [40.2645, -76.8837];
    let auto = transform("natrf2022", "2022:auto:m").convert(harrisburg).unwrap();
    assert_eq!(auto.output, transform("natrf2022", "2022:420001:m").convert(harrisburg).unwrap().output);
}
