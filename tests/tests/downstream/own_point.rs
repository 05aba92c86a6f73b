//! A result depends only on its own point: not on its neighbours, its place in a slice, or the slice's length.

use proptest::prelude::*;
use stateplane::runtime::{Options, Points, Results, Transform};

use crate::{seeded, transform_with, uniform};

/// Each route, with the south-west corner and the size in degrees of a box for its points.
const ROUTES: [(&str, &str, [f64; 2], f64); 12] = [
    ("nad27", "nad83-2011", [39.5, -78.0], 0.5),
    ("nad83-2011", "nad27", [33.5, -118.5], 0.5),
    ("1927:3702", "EPSG:6565", [40.0, -77.5], 0.3),
    ("EPSG:6565+6360", "1927:3702+ngvd29:us-ft", [40.0, -77.5], 0.3),
    ("nad27", "nad83-2011", [51.5, -180.2], 0.6),
    ("old-hawaiian", "nad83-pa11:5103:m", [21.2, -158.2], 0.4),
    ("EPSG:6319", "EPSG:6565+6360", [39.0, -77.5], 0.9),
    ("itrf2020@2026.5+ellipsoid:m", "nad83-2011@2010+navd88:m", [38.8, -120.2], 0.5),
    ("nad83-harn+ellipsoid:m", "nad83-2011+ellipsoid:m", [44.0, -104.2], 0.4),
    ("itrf2014@2020+ellipsoid:m", "wgs84+egm96:m", [49.9, -100.0], 0.5),
    ("nad83", "1983:auto:m", [40.6, -77.8], 0.6),
    ("EPSG:2272", "EPSG:5070", [40.0, -77.5], 0.3),
];

/// A point's three results, bit for bit, or the reason that it has none.
type Outcome = Result<[u64; 3], String>;

fn outcomes(transform: &Transform, points: &[[f64; 3]]) -> Vec<Outcome> {
    let [first, second, heights] =
        [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).collect::<Vec<_>>());
    let mut columns = Points::new([&first, &second]);
    columns.heights = &heights;
    let mut results = Results::default();
    transform.convert_points(columns, &mut results).unwrap();
    let bits = |index: usize| {
        let height = if results.heights[index].is_nan() { f64::NAN } else { results.heights[index] };
        Ok([results.output[0][index], results.output[1][index], height].map(f64::to_bits))
    };
    let mut outcomes: Vec<Outcome> = (0..points.len()).map(bits).collect();
    for (index, error) in &results.failures {
        outcomes[*index] = Err(error.to_string());
    }
    outcomes
}

fn alone(transform: &Transform, point: [f64; 3]) -> Outcome {
    let converted = transform.convert_3d(point).map_err(|error| error.to_string())?;
    Ok([converted.output[0], converted.output[1], converted.height.unwrap_or(f64::NAN)].map(f64::to_bits))
}

/// Runs of close points, as a parcel has, among scattered ones, ones on the lines between cells, and bad ones.
fn mixed_points(seed: u64, corner: [f64; 2], size: f64, count: usize) -> Vec<[f64; 3]> {
    let mut next = uniform(seed);
    let mut position = corner;
    let point = |_| {
        let luck = next();
        if luck < 0.02 {
            position = corner.map(|start| start + size * next());
        }
        let mut point = [position[0] + 1e-4 * next(), position[1] + 1e-4 * next(), 300.0 * next()];
        match (luck * 400.0) as u32 {
            10 => point[0] = (point[0] * 120.0).round() / 120.0,
            11 => point[2] = f64::NAN,
            12 => point[0] = f64::NAN,
            13 => point = [18.3, -66.5, 10.0],
            _ => {}
        }
        point[1] += if point[1] < -180.0 { 360.0 } else { 0.0 };
        point
    };
    (0..count).map(point).collect()
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn a_point_has_the_same_bits_alone_and_anywhere_in_any_slice(seed: u64, cut in 1..700_usize) {
        for (from, to, corner, size) in ROUTES {
            let transform = transform_with(from, to, &Options::default());
            let source = transform.source_system();
            let into_source = Transform::new(&source.base(), &source.clone().with_heights(None), &Options::default());
            let mut points = mixed_points(seed, corner, size, 700);
            if !source.is_geographic() {
                let into_source = into_source?;
                for point in &mut points {
                    [point[0], point[1]] = into_source.convert([point[0], point[1]]).map_or([1.0; 2], |xy| xy.output);
                }
            }
            let expected: Vec<Outcome> = points.iter().map(|point| alone(&transform, *point)).collect();
            prop_assert!(expected.iter().filter(|outcome| outcome.is_ok()).count() > 300, "{} to {}", from, to);

            // A new transform has fitted no cells yet.
            let fresh = transform_with(from, to, &Options::default());
            let reversed: Vec<[f64; 3]> = points.iter().rev().copied().collect();
            let in_reverse = outcomes(&fresh, &reversed).into_iter().rev().collect();
            let in_two = [outcomes(&fresh, &points[..cut]), outcomes(&fresh, &points[cut..])].concat();
            for found in [outcomes(&transform, &points), in_reverse, in_two] {
                for (index, outcome) in found.iter().enumerate() {
                    prop_assert_eq!(outcome, &expected[index], "{} to {} at {:?}", from, to, points[index]);
                }
            }
        }
    }
}
