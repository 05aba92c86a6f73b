//! The built-in grids, against the official files that they were made from.

use stateplane::nadcon::Shift;
use stateplane::runtime::{Options, Points, Results, Transform};
use stateplane::{ErrorKind, LatLon, Nad27};
use stateplane_tests::figures::read;

use crate::{assert_says, metres_apart, transform_with, uniform, with_official_grids};

/// A box over each region: south, north, west and east. Then its old datum, its newest NAD83, the first that has
/// ellipsoid heights, its geoid, and the number of points.
#[rustfmt::skip]
const REGIONS: [([f64; 4], [&str; 4], usize); 9] = [
    ([24.5, 49.4, -124.8, -66.9], ["nad27", "nad83-2011", "nad83-harn", "geoid18"], 60_000),
    ([51.2, 71.4, -187.6, -130.0], ["nad27", "nad83-2011", "nad83-1992", "geoid12b"], 20_000),
    ([56.4, 56.7, -169.9, -169.3], ["st-george-1952", "nad83-2011", "nad83-1992", "geoid12b"], 1000),
    ([57.0, 57.3, -170.6, -169.8], ["st-paul-1952", "nad83-2011", "nad83-1992", "geoid12b"], 1000),
    ([62.8, 63.9, -172.0, -168.5], ["st-lawrence-1952", "nad83-2011", "nad83-1992", "geoid12b"], 1000),
    ([18.8, 22.3, -160.3, -154.7], ["old-hawaiian", "nad83-pa11", "nad83-1993", "geoid12b"], 6000),
    ([17.6, 18.6, -68.0, -64.5], ["puerto-rico-1940", "nad83-2011", "nad83-1993", "geoid18"], 5000),
    ([13.2, 15.4, 144.5, 145.9], ["guam-1963", "nad83-ma11", "nad83-1993", "geoid12b"], 3000),
    ([-14.6, -14.0, -171.0, -169.3], ["samoa-1962", "nad83-pa11", "nad83-1993", "geoid12b"], 3000),
];

fn convert(from: &str, to: &str, options: &Options, positions: &[Vec<f64>; 2]) -> Results {
    let heights = vec![100.0; positions[0].len()];
    let mut points = Points::new([&positions[0], &positions[1]]);
    points.heights = &heights;
    let mut results = Results::default();
    transform_with(from, to, options).convert_points(points, &mut results).unwrap();
    results
}

/// In metres. Both kinds of grid must refuse the same points.
fn largest_difference(from: &str, to: &str, positions: &[Vec<f64>; 2]) -> f64 {
    let [built_in, official] =
        [Options::default(), with_official_grids()].map(|options| convert(from, to, &options, positions));
    let failed = |results: &Results| results.failures.iter().map(|(index, _)| *index).collect::<Vec<_>>();
    assert_eq!(failed(&built_in), failed(&official), "{from} to {to}");
    assert!(built_in.failures.len() < positions[0].len() * 2 / 3, "{from} to {to}");
    let difference = |index: usize| {
        let [ours, theirs] =
            [&built_in, &official].map(|results| [results.output[0][index], results.output[1][index]]);
        metres_apart(ours, theirs).max((built_in.heights[index] - official.heights[index]).abs())
    };
    (0..positions[0].len()).map(difference).fold(0.0, f64::max)
}

#[test]
#[ignore = "needs the official grids"]
fn a_hundred_thousand_points_are_within_three_tenths_of_a_millimetre_of_the_official_grids() {
    let mut next = uniform(1983);
    for ([south, north, west, east], [old, newest, oldest_with_heights, geoid], count) in REGIONS {
        // The points are in clusters, so that an unoptimised build need not fit every cell of the country.
        let mut positions = [Vec::new(), Vec::new()];
        for _ in 0..count / 100 {
            let corner = [south + (north - south - 0.1) * next(), west + (east - west - 0.1) * next()];
            for _ in 0..100 {
                positions[0].push(corner[0] + 0.1 * next());
                positions[1].push((corner[1] + 0.1 * next() + 540.0) % 360.0 - 180.0);
            }
        }
        let mut routes = vec![
            [old.to_owned(), newest.to_owned()],
            [newest.to_owned(), old.to_owned()],
            [format!("{oldest_with_heights}+ellipsoid:m"), format!("{newest}+{geoid}:m")],
            ["wgs84+ellipsoid:m".to_owned(), "wgs84+egm96:m".to_owned()],
        ];
        if geoid == "geoid18" && old == "nad27" {
            routes.push(["nad83+ngvd29:m".to_owned(), "nad83+navd88:m".to_owned()]);
        }
        for [from, to] in routes {
            let metres = largest_difference(&from, &to, &positions);
            println!("{from} to {to}: {:.3} mm", metres * 1000.0);
            assert!(metres < 0.0003, "{from} to {to}: {metres} m");
        }
    }
}

#[test]
fn a_typed_shift_needs_no_folder_and_gives_ncats_answer() {
    let rows = read("reference/chain_points.csv");
    let shift = Shift::<Nad27>::find().unwrap();
    let mut count = 0;
    for row in rows.iter().filter(|row| [row.text("from"), row.text("to")] == ["nad27", "nad83-1986"]) {
        let new = shift.forward(LatLon::new(row.number("lat"), row.number("lon"))).unwrap();
        assert!(metres_apart([new.lat, new.lon], row.pair("to_lat", "to_lon")) < 0.0002, "{row:?}");
        count += 1;
    }
    assert!(count > 10);
}

#[test]
fn a_point_where_only_the_official_geoid_has_nodes_names_that_file() {
    let mut options = Options::default();
    options.allow_outside = true;
    let transform: Transform = transform_with("EPSG:6319", "nad83-2011+navd88:m", &options);
    let geoid = stateplane::runtime::GridFile::find("us_noaa_g2018u0.tif").unwrap();
    let has_official_file = geoid.locate(&stateplane::nadcon::search_folders(None)).is_some();
    match transform.convert_3d([30.0, -70.0, 0.0]) {
        Ok(_) => assert!(has_official_file),
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::MissingGrid);
            assert_says(error, &[geoid.name()]);
        }
    }
}
