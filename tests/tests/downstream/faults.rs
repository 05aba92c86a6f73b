//! Faults that people report with other tools. The values are PROJ's unless a source is named.

use stateplane::runtime::{Method, Options, Transform};
use stateplane::{LatLon, Unit, zone};

use crate::{assert_near, assert_says, transform};

fn convert(from: &str, to: &str, input: [f64; 2]) -> [f64; 2] {
    transform(from, to).convert(input).unwrap().output
}

#[test]
fn feet_come_back_as_feet() {
    assert_near(
        convert("nad83", "1983:3104:us-ft", [40.641305906, -74.017205480]),
        [979475.050, 172921.881],
        0.001,
    );
}

#[test]
fn feet_are_not_read_as_metres() {
    let point = [969167.470, 278826.850];
    assert_near(convert("1983:2401:us-ft", "nad83", point), [36.598204239, -89.992548185], 2e-9);
    assert_says(
        transform("1983:2401:m", "nad83").convert(point).unwrap_err(),
        &["outside", "would fit", "feet"],
    );
}

#[test]
fn the_two_feet_differ() {
    assert_near(convert("nad83", "1983:2500:intl-ft", [46.5, -110.0]), [1842653.378, 820701.665], 0.001);
    assert_near(convert("nad83", "1983:2500:us-ft", [46.5, -110.0]), [1842649.6928, 820700.0233], 0.0001);
}

#[test]
fn california_7_has_its_true_origin() {
    assert_near(convert("EPSG:26799", "nad27", [4212125.0, 4131750.0]), [34.053128648, -118.249374107], 1e-7);
    let exact = crate::zone("1927:california_7", Method::Rigorous).inverse([4212125.0, 4131750.0]);
    assert_near(exact.unwrap(), [34.053128648, -118.249374107], 2e-9);
}

/// From EPSG Guidance Note 7-2.
#[test]
fn michigans_ellipsoid_is_enlarged() {
    let point = crate::zone("1927:2112", Method::Rigorous).forward([43.75, -83.0 - 10.0 / 60.0]);
    assert_near(point.unwrap(), [2308335.75, 160210.48], 0.005);
}

#[test]
fn ground_coordinates_are_a_zone_of_their_own() {
    zone!(grid = 3002, system = 1983, unit = us_ft);
    zone!(ground, file = "data/format-1/ground.toml");
    let at = LatLon::new(33.0 + 3.0 / 60.0 + 17.51520 / 3600.0, -(105.0 + 59.0 / 60.0 + 33.89390 / 3600.0));
    let on_grid = grid::forward(at).unwrap();
    let on_ground = ground::forward(at).unwrap();
    assert_near([on_grid.x, on_grid.y], [1719234.546, 747587.703], 0.001);
    assert_near([on_ground.x, on_ground.y], [1719902.164, 747878.008], 0.001);
}

#[test]
fn a_change_of_unit_is_exact_and_a_change_of_zone_needs_no_grid() {
    assert_eq!(convert("1927:3702", "1927:3702:m", [1_968_500.0, 393_700.0]), [600_000.0, 120_000.0]);
    assert_eq!(convert("1983:2500:intl-ft", "1983:2500:m", [1_250_000.0, 625_000.0]), [381_000.0, 190_500.0]);
    assert!(transform("1927:3702", "1927:3702:m").convert([9e6, 0.0]).is_err());
    let at = [40.9, -77.0];
    let south = convert("nad27", "1927:3702", at);
    assert_near(convert("1927:3702", "1927:3701", south), convert("nad27", "1927:3701", at), 1e-5);
}

/// Columbus, Ohio, on Pennsylvania South, by PROJ 9.5.1.
#[test]
fn a_zone_is_extended_only_when_asked() {
    let at = [39.96, -83.0];
    let point = [151686.76949, 82911.53711];
    assert!(transform("nad83", "1983:3702:m").convert(at).is_err());
    let mut options = Options::default();
    options.allow_outside = true;
    let [forward, inverse] = [["nad83", "1983:3702:m"], ["1983:3702:m", "nad83"]]
        .map(|[from, to]| Transform::new(&from.parse().unwrap(), &to.parse().unwrap(), &options).unwrap());
    let mut output = [[0.0; 2]; 2];
    assert_eq!(forward.convert_pairs(&[at, [40.0, -77.0]], &mut output), Ok(1));
    assert_near(output[0], point, 1e-4);
    assert_near(inverse.convert(point).unwrap().output, at, 1e-9);
    assert!(forward.factors(&forward.convert(at).unwrap()).is_ok_and(|factors| factors.convergence < -3.4));
    assert_eq!(forward.target().unwrap().unit(), Unit::Metre);
    // A slip is still a slip.
    assert_says(forward.convert([39.96, 83.0]).unwrap_err(), &["outside"]);
    assert!(inverse.convert([f64::NAN, 0.0]).is_err() && inverse.convert([6e7, 0.0]).is_err());
}
