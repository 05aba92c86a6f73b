//! A route's blocks give what its single points do, on every kind of route and with bad points among them.

use proptest::prelude::*;
use stateplane::runtime::{self, Options, Results, System, Transform};
use stateplane::{LatLon, Nad83, Unit, zone};
use stateplane_tests::grid_file::GridFile;

use crate::{assert_near, seeded};

fn route(from: &str, to: &str, allow_outside: bool) -> Transform {
    let mut options = Options::default();
    options.allow_outside = allow_outside;
    options.grid_bytes.insert(&runtime::GridFile::ALL[0], GridFile::PENNSYLVANIA.bytes());
    Transform::new(&from.parse().unwrap(), &to.parse().unwrap(), &options).unwrap()
}

const SYSTEMS: [&str; 8] = [
    "nad27",
    "nad83",
    "1927:3702",
    "1927:2900",
    "1983:3701:m",
    "1983:3701:us-ft",
    "EPSG:3857",
    "1983:auto:m",
];

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn columns_and_pairs_agree_with_single_points(
        ends in (0..7_usize, 0..8_usize),
        allow_outside: bool,
        positions in prop::collection::vec((39.0..42.0, -80.0..-74.0, 0..40), 0..700),
    ) {
        let from = SYSTEMS[ends.0];
let to = SYSTEMS[ends.1];
        let transform = route(from, to, allow_outside);
let into = route("nad83", from, true);
        let input = |(lat, lon, luck)| match luck {
            0 => [f64::NAN, lon],
            1 => [1e9, -1e9],
            _ => into.convert([lat, lon]).unwrap().output,
        };
        let pairs: Vec<[f64; 2]> = positions.into_iter().map(input).collect();
        let (a, b): (Vec<f64>, Vec<f64>) = pairs.iter().map(|[a, b]| (*a, *b)).unzip();
        let mut results = Results::default();
let mut output = vec![[0.0; 2]; pairs.len()];
        let has_factors = transform.factor_zone(None).is_ok();
        transform.convert_columns([&a, &b], has_factors, &mut results).unwrap();
        let count = transform.convert_pairs(&pairs, &mut output).err().and_then(|error| error.count());
        prop_assert_eq!(count.unwrap_or(0), results.failures.len());
        for (index, pair) in pairs.iter().enumerate() {
            let got = [results.output[0][index], results.output[1][index]];
            match transform.convert(*pair) {
                Ok(point) => {
                    prop_assert_eq!(got, point.output);
                    prop_assert_eq!(output[index], point.output);
                    prop_assert_eq!(results.outside.contains(&index), point.is_outside);
                    if has_factors {
                        let factors = transform.factors(&point).unwrap();
                        assert_near([results.factors[0][index], results.factors[1][index]], [factors.convergence, factors.scale], 1e-11);
                    }
                }
                Err(error) => {
                    prop_assert!(got[0].is_nan() && output[index][1].is_nan());
                    prop_assert!(results.failures.iter().any(|(failed, why)| *failed == index && why.kind() == error.kind()));
                }
            }
        }
    }
}

/// The scale is PROJ's, and the rest follows from the Gaussian mean radius.
#[test]
fn a_zone_gives_its_factors_in_slices_and_at_a_height() {
    zone!(texas = texas_north_central, system = 1983, unit = us_ft);
    let at = texas::inverse(texas::Point::new(2_325_000.0, 6_955_000.0)).unwrap();
    let mut convergence = [0.0; 9];
    let mut scale = [0.0; 9];
    texas::factors_slice(&[at.lat; 9], &[at.lon; 9], &mut convergence, &mut scale).unwrap();
    assert_near([scale[8], convergence[8]], [0.999_887_098, texas::factors(at).unwrap().convergence], 1e-9);
    let ground =
        "1983:4202:us-ft".parse::<runtime::Zone>().unwrap().ground_factors([at.lat, at.lon], 500.0).unwrap();
    assert_near([ground.elevation_factor, ground.combined_factor], [0.999_976_073, 0.999_863_174], 1e-9);
}

#[test]
fn values_survive_serde() {
    let custom = System::from_definition(
        include_bytes!("../../data/format-1/county.toml"),
        "county.toml",
        Some(Unit::Metre),
    )
    .unwrap();
    let values = (
        LatLon::<Nad83>::new(40.5, -77.25),
        Unit::UsSurveyFoot,
        "EPSG:6565".parse::<System>().unwrap(),
        custom,
    );
    assert_eq!(
        serde_json::from_str::<(_, _, _, _)>(&serde_json::to_string(&values).unwrap()).unwrap(),
        values
    );
}
