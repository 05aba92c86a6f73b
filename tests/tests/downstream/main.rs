//! The library as a downstream crate uses it.

#![allow(clippy::float_cmp, reason = "figures that are rounded as the books round them must match exactly")]
#![allow(deprecated, reason = "deprecated methods must keep working")]

mod accuracy;
mod angles;
mod books;
mod built_in_grids;
mod compiled_routes;
mod counties;
mod datum_shift;
mod definitions;
mod faults;
mod frames;
mod fused;
mod generated;
mod heights;
mod lines;
mod names;
mod own_point;
mod proj_strings;
mod realisations;
mod reference_points;
mod release_809d42d;
mod release_95feaa3;
mod routes;
mod slices;
mod statements;
mod zones_2022;

use proptest::test_runner::{Config, RngSeed};
use stateplane::runtime::{Converted, Method, Options, Points, Reach, Results, Transform, Zone};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1927), failure_persistence: None, ..Config::default() }
}

/// `FUZZ_CASES` makes a test run for longer, on other cases.
fn fuzzing(cases: u32) -> Config {
    let longer = |cases: String| Config { rng_seed: RngSeed::Random, ..seeded(cases.parse().unwrap()) };
    std::env::var("FUZZ_CASES").map_or(seeded(cases), longer)
}

fn zone(system: &str, method: Method) -> Zone {
    Zone::new(&system.parse().unwrap(), Some(method)).unwrap()
}

fn transform(from: &str, to: &str) -> Transform {
    Transform::new(&from.parse().unwrap(), &to.parse().unwrap(), &Options::default()).unwrap()
}

#[track_caller]
fn assert_near(got: [f64; 2], expected: [f64; 2], tolerance: f64) {
    let is_near = (got[0] - expected[0]).abs() <= tolerance && (got[1] - expected[1]).abs() <= tolerance;
    assert!(is_near, "{got:?} is not within {tolerance} of {expected:?}");
}

#[track_caller]
fn assert_says(message: impl std::fmt::Display, parts: &[&str]) {
    let message = message.to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}\nlacks one of {parts:?}");
}

/// Metres between two nearby positions, to a part in a hundred.
fn metres_apart(a: [f64; 2], b: [f64; 2]) -> f64 {
    111_200.0
        * (a[0] - b[0]).hypot(((a[1] - b[1] + 180.0).rem_euclid(360.0) - 180.0) * a[0].to_radians().cos())
}

/// Numbers from 0 to 1, the same for the same seed.
fn uniform(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// The position at these shares of the way across a zone's domain.
fn inside(zone: &Zone, [north, east]: [f64; 2]) -> [f64; 2] {
    let domain = zone.info().domain();
    let lon = domain.west + east * (domain.east - domain.west);
    [domain.south + north * (domain.north - domain.south), if lon < -180.0 { lon + 360.0 } else { lon }]
}

/// A file of the reference material that is kept outside the project. `.ci/run` says where.
fn shared(file: &str) -> std::path::PathBuf {
    std::path::Path::new(&std::env::var_os("STATEPLANE_SHARED").expect("STATEPLANE_SHARED names a folder"))
        .join(file)
}

/// The folder that `.ci/official-grids` prints.
fn official_grids() -> std::path::PathBuf {
    std::env::var_os("STATEPLANE_OFFICIAL_GRIDS").expect("STATEPLANE_OFFICIAL_GRIDS names a folder").into()
}

fn with_official_grids() -> Options {
    let mut options = Options::default();
    options.grids = Some(official_grids());
    options
}

fn transform_with(from: &str, to: &str, options: &Options) -> Transform {
    Transform::new(&from.parse().unwrap(), &to.parse().unwrap(), options).unwrap()
}

fn warnings(transform: &Transform, reach: Reach) -> String {
    let remarks = transform.remarks(reach).into_iter();
    remarks.filter(|remark| remark.is_warning).map(|remark| remark.text).collect()
}

/// One point's result, which a slice of such points must give too.
#[track_caller]
fn converted_3d(transform: &Transform, point @ [a, b, height]: [f64; 3]) -> Converted {
    let single = transform.convert_3d(point).unwrap_or_else(|error| panic!("{point:?}: {error}"));
    let columns = [a, b, height].map(|value| [value; 70]);
    let mut results = Results::default();
    let mut points = Points::new([&columns[0], &columns[1]]);
    points.heights = &columns[2];
    transform.convert_points(points, &mut results).unwrap();
    assert_eq!([results.output[0][69], results.output[1][69]], single.output, "{point:?}");
    assert_eq!(Some(results.heights[69]), single.height, "{point:?}");
    single
}

/// In metres: what the built-in grids' rounding may add to a miss. It is 0 where `STATEPLANE_GRIDS` has the
/// official files, as it does when `.ci/run` repeats these tests.
fn grid_rounding() -> f64 {
    if stateplane::runtime::GridFile::ALL[0].uses_built_in(None) { 0.0002 } else { 0.0 }
}
