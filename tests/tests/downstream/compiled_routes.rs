//! `route!`, against `Transform` on the built-in grids.

use stateplane::heights::Height;
use stateplane::runtime::{Options, Points, Results, System, Transform};
use stateplane::{Area, ErrorKind, route};

use crate::{assert_near, assert_says, metres_apart, transform, uniform};

/// In metres.
const TOLERANCE: f64 = 1e-5;
const POINTS: usize = 300;

type Columns = [Vec<f64>; 3];
type Convert = fn(&Columns) -> Columns;

fn metres_between(system: &System, a: [f64; 2], b: [f64; 2]) -> f64 {
    let on_grid = (a[0] - b[0]).hypot(a[1] - b[1]);
    system.unit().map_or(metres_apart(a, b), |unit| unit.convert(on_grid, stateplane::Unit::Metre))
}

/// Seeded points of an area, in a system's own coordinates.
fn points_in(area: Area, system: &System) -> Columns {
    let mut random = uniform(1983);
    let degrees = system.epoch().map_or(system.base(), |epoch| system.base().with_epoch(epoch).unwrap());
    let to_system =
        Transform::new(&degrees, &system.clone().with_heights(None), &Options::default()).unwrap();
    let area = area.widened(-0.01);
    let mut columns = Columns::default();
    for _ in 0..POINTS {
        let lat = area.south + random() * (area.north - area.south);
        let lon = (area.west + random() * (area.east - area.west) + 540.0) % 360.0 - 180.0;
        let [a, b] = to_system.convert([lat, lon]).unwrap().output;
        for (column, value) in columns.iter_mut().zip([a, b, 2000.0 * random()]) {
            column.push(value);
        }
    }
    columns
}

fn check(from: &str, to: &str, area: Area, convert: Convert) {
    let target: System = to.parse().unwrap();
    let input = points_in(area, &from.parse().unwrap());
    let output = convert(&input);
    let reference = transform(from, to);
    let mut compared = 0;
    for index in 0..POINTS {
        let point = input.each_ref().map(|column| column[index]);
        let [a, b, height] = output.each_ref().map(|column| column[index]);
        let expected = reference.convert_3d(point);
        if a.is_nan() {
            continue;
        }
        let expected =
            expected.unwrap_or_else(|error| panic!("{from} to {to} gave a number at {point:?}: {error}"));
        let miss = metres_between(&target, [a, b], expected.output);
        assert!(miss < TOLERANCE, "{from} to {to} is {miss} m off at {point:?}");
        if let Some(heights) = target.heights() {
            let miss =
                heights.unit.convert((height - expected.height.unwrap()).abs(), stateplane::Unit::Metre);
            assert!(miss < TOLERANCE, "{from} to {to} is {miss} m off in height at {point:?}");
        }
        compared += 1;
    }
    // The box of a coastal zone has open sea, where the built-in geoids have no nodes.
    assert!(compared > POINTS / 2, "{from} to {to} converted only {compared} points");
}

/// Calls a slice function of two coordinates, or of three.
macro_rules! with_columns {
    (2, $function:path) => {
        |[a, b, _]| {
            let [mut new_a, mut new_b, heights] = [(); 3].map(|()| vec![0.0; POINTS]);
            let _ = $function(a, b, &mut new_a, &mut new_b);
            [new_a, new_b, heights]
        }
    };
    (3, $function:path) => {
        |[a, b, c]| {
            let [mut new_a, mut new_b, mut new_c] = [(); 3].map(|()| vec![0.0; POINTS]);
            let _ = $function(a, b, c, &mut new_a, &mut new_b, &mut new_c);
            [new_a, new_b, new_c]
        }
    };
}

macro_rules! routes {
    ($($name:ident, $axes:tt: $from:literal => $to:literal $(, $option:ident = $value:literal)?;)*) => {$(
        #[test]
        fn $name() {
            route!(compiled, from = $from, to = $to $(, $option = $value)?);
            check($from, $to, compiled::AREA, with_columns!($axes, compiled::forward_slice));
            check($to, $from, compiled::AREA, with_columns!($axes, compiled::inverse_slice));
        }
    )*};
}

routes! {
    deed_in_pennsylvania, 2: "1927:pennsylvania_south" => "nad83-2011:pennsylvania_south:us-ft";
    well_in_texas, 2: "nad27" => "nad83-1986", county = "Midland, TX";
    harn_in_california, 2: "nad83-harn:0403:us-ft" => "nad83-2011:0403:m", county = "Alameda, CA";
    zone_to_zone, 2: "1983:3701:us-ft" => "1983:3702:m", county = "Centre, PA";
    feet_to_metres, 2: "1983:3104:us-ft" => "1983:3104:m";
    web_mercator, 2: "EPSG:3857" => "1983:0502:us-ft", county = "Denver, CO";
    rover_in_texas, 3: "itrf2020@2026.5+ellipsoid:m" => "nad83-2011:4203:m+navd88:m", county = "Travis, TX";
    geoid_in_colorado, 3: "nad83-2011+ellipsoid:m" => "nad83-2011:0502:us-ft+navd88:us-ft";
    old_heights_in_florida, 3: "1927:0901+ngvd29:us-ft" => "nad83-2011:0901:us-ft+navd88:us-ft", county = "Orange, FL";
    two_files_of_vertcon, 3: "nad83-2011+ngvd29:m" => "nad83-2011+navd88:m", bbox = "-103, 38, -101, 39";
    ellipsoid_heights_of_harn, 3: "nad83-harn+ellipsoid:m" => "nad83-2011+navd88:m", county = "Dane, WI";
    drone_on_egm96, 3: "itrf2014@2024+egm96:m" => "nad83-2011:3601:intl-ft+navd88:intl-ft", county = "Marion, OR";
    southeast_alaska, 2: "1927:5001" => "nad83-2011:5001:m", bbox = "-135, 57, -134, 58.5";
    aleutians, 2: "1927:5010" => "nad83-2011:5010:m", bbox = "178.5, 51.2, -176, 52.1";
    geoid_in_alaska, 3: "nad83-2011+ellipsoid:m" => "nad83-2011:5004:m+navd88:m", bbox = "-150.3, 61, -149, 61.8";
    st_paul_island, 2: "st-paul-1952" => "nad83-2011", bbox = "-170.45, 57.1, -170.1, 57.25";
    hawaii, 2: "1927:5103" => "nad83-pa11:5103:m";
    puerto_rico, 2: "1927:5201" => "nad83-2011:5200:m", county = "Ponce, PR";
    geoid_in_puerto_rico, 3: "nad83-2011+ellipsoid:m" => "nad83-2011:5200:m+prvd02:m", county = "Ponce, PR";
    guam, 2: "guam-1963" => "nad83-ma11", bbox = "144.6, 13.2, 145, 13.7";
    samoa, 2: "1927:5300" => "nad83-pa11", bbox = "-170.85, -14.4, -170.5, -14.2";
    zone_of_2022, 2: "itrf2020@2027.25" => "2022:421003:m";
    statewide_alaska_of_2022, 2: "natrf2022" => "2022:020001:m";
calibrated_site, 3: "nad83-2011+ellipsoid:m" => "data/site/site.toml";
}

route!(
    rover,
    from = "itrf2020+ellipsoid:m",
    to = "nad83-2011:4203:m+navd88:m",
    county = "Travis, TX",
    epoch = per_point
);

#[test]
fn each_point_may_have_its_own_epoch() {
    let mut options = Options::default();
    options.epoch_per_point = true;
    let reference = crate::transform_with("itrf2020+ellipsoid:m", "nad83-2011:4203:m+navd88:m", &options);
    for epoch in [1995.0, 2026.5, 2060.0] {
        let epochs = [epoch];
        let mut points = Points::new([&[30.2747], &[-97.7404]]);
        points.heights = &[150.0];
        points.epochs = &epochs;
        let mut results = Results::default();
        reference.convert_points(points, &mut results).unwrap();

        let fix = rover::Source::with_height(30.2747, -97.7404, Height::new(150.0));
        let point = rover::forward(fix, epoch).unwrap();
        assert_near([point.x, point.y], [results.output[0][0], results.output[1][0]], TOLERANCE);
        assert!((point.height.value - results.heights[0]).abs() < TOLERANCE);
    }
}

#[test]
fn a_point_converts_at_compile_time() {
    const FIX: rover::Source = rover::Source::with_height(30.2747, -97.7404, Height::new(150.0));
    const POINT: Result<rover::Target, stateplane::Error> = rover::forward(FIX, 2026.5);
    assert_eq!(POINT, rover::forward(std::hint::black_box(FIX), 2026.5));
}

#[test]
fn a_point_outside_the_area_is_an_error() {
    let at = |lat, lon, epoch| rover::forward(rover::Source::with_height(lat, lon, Height::new(0.0)), epoch);
    let in_the_zone_but_another_county = at(31.5, -97.1, 2026.5).unwrap_err();
    assert_eq!(in_the_zone_but_another_county.kind(), ErrorKind::OutsideDomain);
    assert_says(at(30.2747, 97.7404, 2026.5).unwrap_err(), &["rover", "negative"]);
    assert!(at(f64::NAN, -97.7404, 2026.5).is_err());
    assert_says(at(30.2747, -97.7404, 26.5).unwrap_err(), &["26.5"]);
}

#[test]
fn a_county_takes_little_data() {
    route!(chain, from = "1927:4203+ngvd29:us-ft", to = "nad83-2011:4203:m+navd88:m", county = "Travis, TX");
    assert!([chain::GRID_BYTES, rover::GRID_BYTES].iter().all(|bytes| (1..30_000).contains(bytes)));
}

#[test]
fn a_calibrated_site_is_a_zone_too() {
    stateplane::zone!(site, file = "data/site/site.toml");
    stateplane::zone!(grid = pennsylvania_south, system = 1983, unit = us_ft);
    // The first control point, less its residuals, as the file records them.
    let point = site::forward(grid::inverse(grid::Point::new(2_209_874.216, 340_012.481)).unwrap()).unwrap();
    assert_near([point.x, point.y], [4999.989 + 0.0113, 5000.008 - 0.0025], 0.0001);
}
