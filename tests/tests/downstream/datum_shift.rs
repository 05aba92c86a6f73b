//! NADCON 5, on small grids made here and on the official ones.

use proptest::prelude::*;
use stateplane::nadcon::Shift;
use stateplane::runtime::{self, Options, Transform};
use stateplane::{Cause, ErrorKind, LatLon, Nad27, Nad83, OldHawaiian};
use stateplane_tests::figures::read;
use stateplane_tests::grid_file::{GridFile, bowl};

use crate::{
    assert_near, assert_says, fuzzing, metres_apart, official_grids, seeded, shared, transform_with,
};

const GRID: GridFile = GridFile::PENNSYLVANIA;

fn shift(grid: &GridFile) -> Shift<Nad27> {
    Shift::from_bytes(&grid.bytes()).unwrap()
}

fn with_grids(from: &str, to: &str, folder: &std::path::Path) -> Result<Transform, String> {
    let mut options = Options::default();
    options.grids = Some(folder.to_owned());
    Transform::new(&from.parse().unwrap(), &to.parse().unwrap(), &options).map_err(|error| error.to_string())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_quadratic_surface_is_reproduced_out_to_the_edges(lat in 38.0..=43.0, lon in -82.0..=-73.0, bands in 2_u16..4) {
        let grid = GridFile { bands, ..GRID };
        let [north, east] = bowl([lat, lon]);
        let expected = [lat + north / 3600.0, lon + east / 3600.0];
        let mut options = Options::default();
        options.grid_bytes.insert(&runtime::GridFile::ALL[0], grid.bytes());
        let by_steps = |from, to, at| transform_with(from, to, &options).pipeline().shift_by_each_step(at).unwrap();
        assert_near(by_steps("nad27", "nad83", [lat, lon]), expected, 1e-13);
        assert_near(by_steps("nad83", "nad27", expected), [lat, lon], 1e-12);

        // A conversion takes each cell's polynomial, which is held to 0.01 mm of the steps.
        let shift = shift(&grid);
        let new = shift.forward(LatLon::new(lat, lon)).unwrap();
        let old = shift.reverse(new).unwrap();
        prop_assert!(metres_apart([new.lat, new.lon], expected) < 1e-5);
        prop_assert!(metres_apart([old.lat, old.lon], [lat, lon]) < 1e-5);
    }
}

proptest! {
    #![proptest_config(fuzzing(2000))]

    #[test]
    fn a_fuzzed_grid_never_panics(edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..6)) {
        let mut bytes = GRID.bytes();
        for (place, byte) in edits {
            let at = bytes.len() - 1 - place.index(280);
            bytes[at] = byte;
        }
        match Shift::<Nad27>::from_bytes(&bytes) {
            Ok(shift) => prop_assert!(shift.forward(LatLon::new(40.0, -77.0)).map_or(true, |new| (new.lat - 40.0).abs() < 0.1)),
            Err(error) => prop_assert!(error.to_string().starts_with("the grid ")),
        }
    }
}

/// With one node raised, the block around the nearest node gives t (2 − t) or t (t − 1) / 2 of its value.
#[test]
fn the_block_is_that_of_the_nearest_node_and_the_reverse_ends_in_a_step() {
    let shift =
        shift(&GridFile { shift: |node| if node == [40.0, -77.0] { [8.0, 8.0] } else { [0.0; 2] }, ..GRID });
    for (lon, seconds) in [(-76.75, 7.5), (-76.25, 1.25), (-77.75, 1.25), (-75.75, -0.75), (-75.25, 0.0)] {
        let new = shift.forward(LatLon::new(40.0, lon)).unwrap();
        assert!(((new.lon - lon) * 3600.0 - seconds).abs() < 1e-9, "{lon}");
    }
    let in_step = LatLon::<Nad83>::new(40.0, -77.5 + 4.5 / 3600.0);
    assert!((shift.reverse(in_step).unwrap().lon + 77.5).abs() < 2.0 / 3600.0);
}

#[test]
fn alaskas_grid_crosses_180() {
    let shift = shift(&GridFile { corner: [55.0, 177.0], shift: |[_, lon]| [0.0, lon - 170.0], ..GRID });
    for (lon, expected) in
        [(179.0, 179.0025), (-179.0, -179.0 + 11.0 / 3600.0), (180.0, -180.0 + 10.0 / 3600.0)]
    {
        let new = shift.forward(LatLon::new(52.0, lon)).unwrap();
        assert!((new.lon - expected).abs() < 1e-12, "{new:?}");
        assert!(metres_apart([52.0, shift.reverse(new).unwrap().lon], [52.0, lon]) < 1e-6);
    }
}

#[test]
fn slices_blank_what_is_outside_the_grid() {
    let mut lat = [0.0; 4];
    let mut lon = [0.0; 4];
    let error = shift(&GRID)
        .forward_slice(&[40.0, 40.0, f64::NAN, 10.0], &[-77.0, 77.0, -77.0, -77.0], &mut lat, &mut lon)
        .unwrap_err();
    assert_eq!((error.kind(), error.likely_cause()), (ErrorKind::OutsideGrid, Some(Cause::LongitudeSign)));
    assert_eq!(
        (error.count(), error.first_index(), lat.map(f64::is_nan)),
        (Some(3), Some(1), [false, true, true, true])
    );
    let mut old_lat = [0.0];
    let mut old_lon = [0.0];
    shift(&GRID).reverse_slice(&lat[..1], &lon[..1], &mut old_lat, &mut old_lon).unwrap();
    assert_near([old_lat[0], old_lon[0]], [40.0, -77.0], 1e-12);
}

#[test]
fn a_truncated_foreign_or_absurd_grid_is_refused() {
    let refusal = |bytes: &[u8]| Shift::<Nad27>::from_bytes(bytes).unwrap_err();
    let whole = GRID.bytes();
    for length in 0..whole.len() {
        assert_says(refusal(&whole[..length]), &["damaged"]);
    }
    assert_says(refusal(b"<html>Not found</html>"), &["not a grid in GeoTIFF"]);
    assert_says(
        refusal(&GridFile { size: [2_000_000_000; 2], ..GRID }.bytes()),
        &["2000000000 by 2000000000"],
    );
    assert_says(refusal(&vec![0; 129 << 20]), &["128 MiB"]);
    assert_says(refusal(&GridFile { datum: 4269, ..GRID }.bytes()), &["EPSG:4269, not from NAD27"]);
    assert_says(refusal(&GridFile { bands: 1, ..GRID }.bytes()), &["two bands"]);
    assert_says(refusal(&GridFile { shift: |_| [f64::NAN; 2], ..GRID }.bytes()), &["not shifts"]);
    assert_says(Shift::<OldHawaiian>::from_bytes(&whole).unwrap_err(), &["not the grid for Hawaii"]);
}

#[test]
fn a_shift_is_never_skipped() {
    let folder = tempfile::tempdir().unwrap();
    let conus = "us_noaa_nadcon5_nad27_nad83_1986_conus.tif";
    assert_says(with_grids("1927:3702", "1983:3702:m", folder.path()).unwrap_err(), &[conus, "download"]);
    std::fs::write(folder.path().join(conus), GRID.bytes()).unwrap();
    assert_says(with_grids("1927:5004", "nad83", folder.path()).unwrap_err(), &["alaska.tif"]);
    assert_says(with_grids("nad27", "1983:5101:m", folder.path()).unwrap_err(), &["old-hawaiian"]);
    assert_says(with_grids("nad27", "1927:5101", folder.path()).unwrap_err(), &["different places"]);
    assert_says(with_grids("nad83", "natrf2022", folder.path()).unwrap_err(), &["no shift"]);

    let either = with_grids("nad27", "nad83", folder.path()).unwrap();
    assert_eq!(either.convert([61.0, -150.0]).unwrap_err().kind(), ErrorKind::MissingGrid);
    assert_eq!(either.convert([10.0, -50.0]).unwrap_err().kind(), ErrorKind::OutsideGrid);
}

#[test]
#[ignore = "needs the shared material"]
fn the_official_grids_agree_with_proj() {
    let rows = read(shared("reference/nadcon5_points.csv"));
    assert_eq!(rows.len(), 150);
    for (label, datum) in [("NAD27", "nad27"), ("OHD", "old-hawaiian"), ("PR40", "puerto-rico-1940")] {
        let [forward, reverse] = [[datum, "nad83"], ["nad83", datum]]
            .map(|[from, to]| with_grids(from, to, &official_grids()).unwrap());
        for row in rows.iter().filter(|row| row.text("datum") == label) {
            let old = row.pair("lat", "lon");
            let new = row.pair("nad83_lat", "nad83_lon");
            assert!(metres_apart(forward.convert(old).unwrap().output, new) < 0.0001, "{row:?}");
            assert!(metres_apart(reverse.convert(new).unwrap().output, old) < 0.001, "{row:?}");
        }
    }
    // Two by PROJ 9.5.1, two midway between nodes by NCAT, and one that a user reported to 0.3 m.
    for (datum, old, new, metres) in [
        ("samoa-1962", [-14.2812, -170.7034], [-14.276247466697, -170.704616517918], 0.0001),
        ("guam-1963", [13.4712, 144.7534], [13.472629918891, 144.755820897459], 0.0001),
        ("nad27", [61.2, -149.75], [61.1994461313, -149.7521999712], 0.0001),
        ("nad27", [38.625, -119.75], [38.6249437, -119.7510577], 0.01),
        ("nad27", [33.081801, -110.045977], [33.0818596, -110.0466177], 0.3),
    ] {
        let got = with_grids(datum, "nad83", &official_grids()).unwrap().convert(old).unwrap().output;
        assert!(metres_apart(got, new) < metres, "{datum} {old:?}: {got:?}");
    }
}
