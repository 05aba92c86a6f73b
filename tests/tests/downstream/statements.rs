//! Each part of a system that the user states is used, or is reported.

use proptest::prelude::*;
use stateplane::runtime::{Diagnostic, Options, SetupErrorKind, System, Transform};

use crate::{assert_says, converted_3d, metres_apart, seeded, transform, transform_with};

const FRAMES: [&str; 9] = [
    "nad27",
    "nad83",
    "wgs84",
    "nad83-1986",
    "nad83-2011",
    "nad83-cors96",
    "wgs84-g2139",
    "itrf2005",
    "natrf2022",
];
const EPOCHS: [&str; 3] = ["", "@2017.5", "@2026.5"];
const HEIGHTS: [&str; 6] = ["", "+ellipsoid:m", "+navd88:m", "+navd88:us-ft", "+ngvd29:m", "+egm96:m"];
const LOS_ANGELES: [f64; 3] = [34.05, -118.25, 100.0];

/// The result and all that is said of it. Nothing if it is refused.
fn outcome(parts: [[&str; 3]; 2]) -> Option<([f64; 2], Option<f64>, Vec<Diagnostic>)> {
    let [from, to] = parts.map(|parts| parts.concat().parse::<System>());
    let transform = Transform::new(&from.ok()?, &to.ok()?, &Options::default()).ok()?;
    let point = transform.convert_3d(LOS_ANGELES).ok()?;
    Some((point.output, point.height, transform.diagnostics(point.reach)))
}

fn system() -> impl Strategy<Value = [&'static str; 3]> {
    use prop::sample::select;
    (select(&FRAMES[..]), select(&EPOCHS[..]), select(&HEIGHTS[..])).prop_map(Into::into)
}

proptest! {
    #![proptest_config(seeded(400))]

    /// Two systems that differ in a stated part never give back the same numbers with nothing said.
    #[test]
    fn a_difference_changes_the_result_or_is_reported(from in system(), other in system(), part in 0..3_usize) {
        let mut to = from;
        to[part] = other[part];
        // Plain NAD83 is whichever realisation the other end states, and a global frame takes the source's epoch.
        let is_left_open = [from[0], to[0]].contains(&"nad83") && part == 0
            || part == 1 && to[1].is_empty() && !from[0].starts_with("nad83") && from[0] != "natrf2022";
        prop_assume!(from != to && !is_left_open);
        if let Some((position, height, diagnostics)) = outcome([from, to]) {
            let is_moved = position != LOS_ANGELES[..2] || height != Some(LOS_ANGELES[2]);
            prop_assert!(is_moved || !diagnostics.is_empty(), "{:?} to {:?}", from, to);
        }
    }
}

#[test]
fn californias_network_codes_are_epochs_of_nad83_2011() {
    let [by_code, by_epoch] = ["EPSG:10910", "nad83-2011@2025"]
        .map(|from| converted_3d(&transform(from, "nad83-2011@2010"), LOS_ANGELES).output);
    assert_eq!(by_code, by_epoch);
    assert!(metres_apart(by_code, [LOS_ANGELES[0], LOS_ANGELES[1]]) > 0.01);
}

#[test]
fn a_velocity_in_metres_a_year_is_noticed() {
    let mut options = Options::default();
    options.velocity = Some([0.0305, -0.0262, 0.0]);
    let transform = transform_with("nad83-2011@2026.5", "nad83-2011@2010", &options);
    let diagnostics = transform.diagnostics(transform.convert([33.8, -118.33]).unwrap().reach);
    assert!(diagnostics[0].is_warning());
    assert_says(&diagnostics[0], &["30.5,-26.2,0"]);
}

#[test]
fn an_egm96_height_does_not_depend_on_the_targets_frame() {
    let [on_wgs84, on_nad83] = ["wgs84+egm96:m", "nad83-2011+egm96:m"]
        .map(|to| converted_3d(&transform("itrf2020@2026.5+ellipsoid:m", to), [40.2645, -76.8837, 62.975]));
    assert!(metres_apart(on_wgs84.output, on_nad83.output) < 1e-6);
    // The height is PROJ's.
    for point in [on_wgs84, on_nad83] {
        assert!((point.height.unwrap() - 97.925).abs() < 0.001, "{point:?}");
    }
}

#[test]
fn a_step_that_would_be_left_out_can_be_made_an_error() {
    let empty = tempfile::tempdir().unwrap();
    let mut options = Options::default();
    options.require_all_steps = true;
    let refusal = |from: &str, to: &str, options: &Options| {
        Transform::new(&from.parse().unwrap(), &to.parse().unwrap(), options).err().map(|error| error.kind())
    };
    assert_eq!(refusal("nad27", "nad83-2011", &options), None);
    assert_eq!(refusal("nad83-1986", "nad83-cors96", &options), Some(SetupErrorKind::NoShift));
    assert_eq!(refusal("nad83-2011@2017.5", "EPSG:6424", &options), Some(SetupErrorKind::NoShift));
    assert_eq!(refusal("nad83-2011", "EPSG:6565+6360", &options), Some(SetupErrorKind::NoShift));
    options.grids = Some(empty.path().to_owned());
    assert_eq!(refusal("nad83-harn", "nad83-2011", &options), Some(SetupErrorKind::MissingGrid));
}
