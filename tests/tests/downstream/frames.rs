//! ITRF, the realisations of WGS 84, the frames of 2022, and epochs.

use stateplane::runtime::{Converted, Options, Points, Results, System, Transform, Zone};
use stateplane_tests::figures::{Row, read};

use crate::{assert_near, assert_says, converted_3d, metres_apart, transform, transform_with, warnings};

fn with_heights(from: &str, to: &str) -> Transform {
    transform(&format!("{from}+ellipsoid:m"), &format!("{to}+ellipsoid:m"))
}

fn convert_row(transform: &Transform, row: &Row) -> Converted {
    converted_3d(transform, [row.number("lat"), row.number("lon"), row.number("h")])
}

/// The metres by which a point misses a row's answer: horizontally, and in height.
fn misses(point: &Converted, row: &Row) -> [f64; 2] {
    [
        metres_apart(point.output, row.pair("to_lat", "to_lon")),
        (point.height.unwrap() - row.number("to_h")).abs(),
    ]
}

fn refusal(from: &str, to: &str) -> String {
    let systems = from.parse::<System>().and_then(|from| Ok((from, to.parse::<System>()?)));
    systems.and_then(|(from, to)| Transform::new(&from, &to, &Options::default())).unwrap_err().to_string()
}

#[test]
fn every_helmert_transformation_agrees_with_proj() {
    let rows = read("heights/frame_points.csv");
    assert_eq!(rows.len(), 84);
    for row in rows {
        let [from, to] = ["from", "to"].map(|end| match row.text(end) {
            plate if plate.starts_with("nad83") => plate.to_owned(),
            global => format!("{global}@{}", row.text("epoch")),
        });
        let point = convert_row(&with_heights(&from, &to), &row);
        assert!(misses(&point, &row).iter().all(|metres| *metres < 0.0002), "{point:?} for {row:?}");
    }
}

#[test]
fn cors_sheets_are_met_and_an_opus_report_is_met_or_warned_of() {
    let mut counts = [0; 3];
    for row in read("heights/opus.csv").iter().filter(|row| !row.text("from").is_empty()) {
        let from = format!("{}@{}", row.text("from"), row.text("epoch"));
        let transform = with_heights(&from, &format!("{}@{}", row.text("to"), row.text("to_epoch")));
        let point = convert_row(&transform, row);
        let [horizontal, height] = misses(&point, row);
        let is_warned = !warnings(&transform, point.reach).is_empty();
        if row.text("kind").starts_with("cors") {
            assert!(horizontal < 0.0015 && height < 0.0015 && !is_warned, "{point:?} for {row:?}");
            counts[0] += 1;
        } else {
            assert!(is_warned || horizontal.hypot(height) < 0.05, "{point:?} for {row:?}");
            counts[1 + usize::from(is_warned)] += 1;
        }
    }
    assert!(counts[0] == 7 && counts[1] >= 3 && counts[2] >= 1, "{counts:?}");
}

#[test]
fn an_opus_report_goes_to_its_zone_and_elevation() {
    // New Jersey, from ITRF2014. The report's own velocities are not ours, so it is met within 3 cm.
    let transform = transform_with(
        "itrf2014@2021.4756+ellipsoid:m",
        "nad83-2011:2900:m@2010+navd88:m",
        &Options::default(),
    );
    let point = converted_3d(&transform, [39.8278610806, -74.8130041000, 3.932]);
    assert_near(point.output, [123_207.555, 110_449.076], 0.03);
    assert!((point.height.unwrap() - 38.088).abs() < 0.03);
}

#[test]
fn the_frames_of_2022_agree_with_ngs_beta_pages() {
    let answers = read("heights/ngs_answers.csv");

    for row in answers.iter().filter(|row| row.text("tool") == "beta station pages") {
        let from = format!("itrf2020@{}+ellipsoid:m", row.text("epoch"));
        let transform = transform(&from, &format!("{}+ellipsoid:m", row.text("to")));
        let point = convert_row(&transform, row);
        assert!(misses(&point, row).iter().all(|metres| *metres < 0.0002), "{point:?} for {row:?}");
        assert!(transform.remarks(point.reach).iter().any(|remark| remark.text.contains("beta")));
    }
    assert_says(refusal("nad83-2011", "natrf2022"), &["not yet published"]);
}

#[test]
fn a_velocity_moves_a_point_between_epochs() {
    let mut options = Options::default();
    options.velocity = Some([30.0, -40.0, 5.0]);
    let transform = transform_with("nad83-2011@2010+ellipsoid:m", "nad83-2011@2020+ellipsoid:m", &options);
    let point = converted_3d(&transform, [37.0, -122.0, 0.0]);
    // A degree is 110,977.6 m along the meridian there, and 89,011.7 m along the parallel.
    assert_near(point.output, [37.0 + 0.3 / 110_977.6, -122.0 - 0.4 / 89_011.7], 1e-10);
    assert!((point.height.unwrap() - 0.05).abs() < 1e-5);
    assert_eq!(warnings(&transform, point.reach), "");
}

#[test]
fn each_point_may_have_its_own_epoch() {
    let mut options = Options::default();
    options.epoch_per_point = true;
    let mut points = Points::new([&[39.0; 3], &[-98.0; 3]]);
    points.epochs = &[1997.0, 2026.5, 26.5];
    let mut results = Results::default();
    transform_with("itrf2020", "nad83-2011", &options).convert_points(points, &mut results).unwrap();
    for (index, name) in ["itrf2020@1997", "itrf2020@2026.5"].into_iter().enumerate() {
        let stated = transform(name, "nad83-2011").convert([39.0, -98.0]).unwrap().output;
        assert!(metres_apart([results.output[0][index], results.output[1][index]], stated) < 1e-5);
    }
    assert_says(results.failures[0].1, &["26.5", "1980"]);
}

#[test]
fn an_epoch_is_required_and_checked_and_a_frame_keeps_to_its_plate() {
    assert_says(refusal("itrf2014", "nad83-2011"), &["itrf2014@"]);
    assert_says(refusal("itrf2014@1900", "nad83-2011"), &["1980", "2100"]);
    assert_says(refusal("itrf2014@yesterday", "nad83-2011"), &["yesterday"]);
    assert_says(refusal("itrf2014@2020@2021", "nad83-2011"), &["two epochs"]);
    let error = transform("itrf2014@2020", "nad83-2011").convert([21.3, -157.8]).unwrap_err();
    assert_says(error, &["nad83-pa11"]);
    assert_eq!(transform("wgs84", "nad83").convert([40.0, -77.0]).unwrap().output, [40.0, -77.0]);
}

#[test]
fn an_epoch_survives_being_written() {
    for name in ["itrf2020@2026.5+ellipsoid:m", "nad83-2011:3702:us-ft@2010+navd88:us-ft", "wgs84@2026-07-02"]
    {
        let system: System = name.parse().unwrap();
        assert!(system.epoch().is_some());
        assert_eq!(system.to_string().parse::<System>().unwrap(), system);
        assert_eq!(system.to_wkt().unwrap().parse::<System>().unwrap(), system);
        assert_eq!(serde_json::from_str::<System>(&serde_json::to_string(&system).unwrap()).unwrap(), system);
    }
    let wkt2 = r#"COORDINATEMETADATA[GEOGCRS["ITRF2014",DATUM["International Terrestrial Reference Frame 2014",
        ELLIPSOID["GRS 1980",6378137,298.257222101]],CS[ellipsoidal,2],ANGLEUNIT["degree",0.0174532925199433]],EPOCH[2021.3]]"#;
    assert_eq!(wkt2.parse::<System>().unwrap().to_string(), "itrf2014@2021.3");
}

#[test]
fn a_ground_system_may_name_a_realisation() {
    let definition = include_str!("../../data/format-1/ground.toml").replace("1983:", "nad83-2011:");
    let system = System::from_definition(definition.as_bytes(), "ground.toml", None).unwrap();
    assert_eq!(system.realisation().unwrap().name(), "NAD83(2011)");
    Zone::new(&system, None).unwrap();
}
