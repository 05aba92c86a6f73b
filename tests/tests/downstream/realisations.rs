//! The chains of realisations, and the grids that they need.

use std::io::Write;
use std::path::Path;
use std::process::Command;

use stateplane::nadcon::Shift;
use stateplane::runtime::{self, Options, Reach, Reverse, SetupError, SetupErrorKind, Transform};
use stateplane::{ErrorKind, LatLon, Nad27};
use stateplane_tests::figures::read;
use stateplane_tests::grid_file::{GridFile, bowl};

use crate::{assert_near, assert_says, metres_apart, official_grids, transform_with, warnings};

const CONUS: &str = "us_noaa_nadcon5_nad27_nad83_1986_conus.tif";
const TO_2011: &str = "us_noaa_nadcon5_nad83_2007_nad83_2011_conus.tif";

fn route(from: &str, to: &str, folder: &Path, reverse: Reverse) -> Result<Transform, SetupError> {
    let mut options = Options::default();
    (options.grids, options.reverse) = (Some(folder.to_owned()), reverse);
    Transform::new(&from.parse()?, &to.parse()?, &options)
}

fn usual_route(from: &str, to: &str, reverse: Reverse) -> Transform {
    let mut options = Options::default();
    options.reverse = reverse;
    transform_with(from, to, &options)
}

/// One point's result, which its block must give too.
fn converted(transform: &Transform, at: [f64; 2]) -> [f64; 2] {
    let single = transform.convert(at).unwrap().output;
    let mut block = [[0.0; 2]; 9];
    transform.convert_pairs(&[at; 9], &mut block).unwrap();
    assert_eq!(single, block[8], "{at:?}");
    single
}

#[test]
fn every_step_and_chain_agrees_with_proj_in_both_reverses() {
    let rows = read("reference/chain_points.csv");
    assert_eq!(rows.len(), 984);
    for rows in rows.chunk_by(|a, b| [a.text("from"), a.text("to")] == [b.text("from"), b.text("to")]) {
        let [exact, one_pass] = [Reverse::Exact, Reverse::Ncat]
            .map(|reverse| usual_route(rows[0].text("from"), rows[0].text("to"), reverse));
        for row in rows {
            let at = row.pair("lat", "lon");
            let expected = row.pair("to_lat", "to_lon");
            let inverse = row.optional("exact_lat").map_or(expected, |_| row.pair("exact_lat", "exact_lon"));
            assert!(metres_apart(converted(&one_pass, at), expected) < 0.0002, "{row:?}");
            assert!(metres_apart(converted(&exact, at), inverse) < 0.0002, "{row:?}");
        }
    }
}

#[test]
fn ncats_own_answers_and_refusals_are_ours() {
    let mut refusals = 0;
    for row in read("reference/ncat_test_points.csv") {
        let transform = usual_route(row.text("from"), row.text("to"), Reverse::Ncat);
        if row.optional("to_lat").is_some() {
            assert!(
                metres_apart(converted(&transform, row.pair("lat", "lon")), row.pair("to_lat", "to_lon"))
                    < 0.0002,
                "{row:?}"
            );
        } else {
            assert!(transform.convert(row.pair("lat", "lon")).is_err(), "{row:?}");
            refusals += 1;
        }
    }
    assert_eq!(refusals, 5);
}

#[test]
fn the_largest_grid_gives_ncats_point() {
    let transform = usual_route("nad83-2007", "nad83-2011", Reverse::Exact);
    let tolerance = 1e-10 + crate::grid_rounding() / 111_200.0;
    assert_near(converted(&transform, [37.0, -95.5]), [37.0000000147, -95.4999998219], tolerance);
}

#[test]
fn the_warning_comes_where_1986_is_over_five_metres_out() {
    let [first, later] = [["nad27", "nad83"], ["nad83-1986", "nad83-1992"]]
        .map(|[from, to]| usual_route(from, to, Reverse::Exact));
    let mut counts = [0; 2];
    for at in
        (102..144).flat_map(|lat| (-359..-260).map(move |lon| [lat, lon].map(|half| f64::from(half) / 2.0)))
    {
        let Ok(point) = first.convert(at) else { continue };
        let metres = metres_apart(later.convert(at).unwrap().output, at);
        let is_told = !warnings(&first, point.reach).is_empty();
        assert!(if is_told { metres > 3.0 } else { metres < 6.0 }, "{at:?} is {metres} m out");
        counts[usize::from(is_told)] += 1;
    }
    assert!(counts[0] > 500 && counts[1] > 500);
    let island = usual_route("st-paul-1952", "wgs84", Reverse::Exact);
    assert_says(warnings(&island, island.convert([57.15, -170.25]).unwrap().reach), &["nad83-2011"]);
    assert_says(first.convert([57.15, -170.25]).unwrap_err(), &["st-paul-1952"]);
}

#[test]
#[ignore = "needs the official grids"]
fn one_changed_bit_in_a_published_grid_is_refused() {
    let name = "us_noaa_nadcon5_nad83_1986_nad83_harn_conus.tif";
    let file = runtime::GridFile::ALL.iter().find(|file| file.name() == name).unwrap();
    let mut bytes = std::fs::read(official_grids().join(name)).unwrap();
    file.check_download(&bytes, name).unwrap();
    bytes[2_000_000] ^= 4;
    assert_says(file.check_bytes(&bytes, name).unwrap_err(), &["SHA-256"]);
}

/// The file is larger than any of NOAA's, and opens with a tile damaged only because that tile is not read.
#[test]
fn a_large_grid_is_read_a_tile_at_a_time_and_a_damaged_tile_gives_no_number() {
    let grid = GridFile {
        corner: [50.0, -125.0],
        size: [1561, 3541],
        datum: 4759,
        bands: 3,
        shift: |[row, column]| [row / 8.0, column / 16.0],
    };
    let mut bytes = grid.tiled_bytes(|tile| {
        let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::none());
        encoder.write_all(tile).unwrap();
        encoder.finish().unwrap()
    });
    assert!(bytes.len() > 43_000_000);
    // The last bit of a float in the first tile.
    bytes[3000] ^= 1;
    let mut options = Options::default();
    let ends = ["nad83-2007", "nad83-2011"].map(|name| name.parse().unwrap());
    options
        .grid_bytes
        .insert(runtime::GridFile::ALL.iter().find(|file| file.name() == TO_2011).unwrap(), bytes);
    let transform = Transform::new(&ends[0], &ends[1], &options).unwrap();
    assert_near(converted(&transform, [35.0, -97.0]), [35.0 + 0.375 / 3600.0, -97.0 + 0.375 / 3600.0], 1e-13);
    assert_near(converted(&transform, [24.2, -66.1]), [24.2 + 0.75 / 3600.0, -66.1 + 0.8125 / 3600.0], 1e-13);
    assert_eq!(transform.convert([48.0, -123.0]).unwrap_err().kind(), ErrorKind::DamagedGrid);
    assert_eq!(
        transform.convert_pairs(&[[48.0, -123.0]; 9], &mut [[0.0; 2]; 9]).unwrap_err().count(),
        Some(9)
    );
}

#[test]
#[ignore = "needs GDAL"]
fn every_layout_that_gdal_writes_gives_the_same_shift() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("plain.tif"), GridFile::PENNSYLVANIA.bytes()).unwrap();
    for (options, scale) in [
        (
            "-co INTERLEAVE=BAND -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co COMPRESS=DEFLATE -co PREDICTOR=3",
            1.0,
        ),
        ("-co COMPRESS=LZW -co BLOCKYSIZE=4 -co ENDIANNESS=BIG", 1.0),
        ("-co COMPRESS=DEFLATE -co PREDICTOR=2 -a_scale 2", 2.0),
    ] {
        let mut command = Command::new("gdal_translate");
        assert!(
            command
                .current_dir(&folder)
                .args(options.split(' '))
                .args(["-q", "plain.tif", "own.tif"])
                .status()
                .unwrap()
                .success()
        );
        let new = Shift::<Nad27>::from_file(folder.path().join("own.tif"))
            .unwrap()
            .forward(LatLon::new(39.3, -75.6))
            .unwrap();
        let [north, east] = bowl([39.3, -75.6]).map(|seconds| scale * seconds / 3600.0);
        // A fitted cell has single precision, so the shift is good to a part in ten million of itself.
        assert_near([new.lat, new.lon], [39.3 + north, -75.6 + east], 1e-7 * north.hypot(east));
        if scale == 1.0 {
            let plain = Shift::<Nad27>::from_file(folder.path().join("plain.tif")).unwrap();
            assert_eq!(new, plain.forward(LatLon::new(39.3, -75.6)).unwrap());
        }
    }
}

#[test]
fn a_step_is_taken_only_between_stated_realisations_and_a_missing_one_is_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let open = |from, to| route(from, to, folder.path(), Reverse::Exact);
    assert_eq!(open("nad27", "EPSG:6565").unwrap_err().kind(), SetupErrorKind::MissingGrid);
    let unstated = open("EPSG:32129", "EPSG:6564").unwrap();
    assert_eq!(unstated.convert([673_686.7, 103_753.16]).unwrap().output, [673_686.7, 103_753.16]);
    assert_eq!(warnings(&unstated, Reach::default()), "");
    assert_says(warnings(&open("nad83-1986", "EPSG:6783").unwrap(), Reach::default()), &["CORS96"]);

    std::fs::write(folder.path().join(CONUS), GridFile::PENNSYLVANIA.bytes()).unwrap();
    let harn = GridFile { datum: 4269, shift: |_| [0.5, -0.25], ..GridFile::PENNSYLVANIA };
    std::fs::write(folder.path().join("us_noaa_nadcon5_nad83_1986_nad83_harn_conus.tif"), harn.bytes())
        .unwrap();
    let chain = open("nad27", "NAD83(2011)").unwrap();
    let point = chain.convert([40.0, -77.0]).unwrap();
    assert_near(point.output, [40.0 + 0.75 / 3600.0, -77.0 + 0.75 / 3600.0], 1e-13);
    assert_says(warnings(&chain, point.reach), &["NAD83(HARN) to NAD83(FBN)", "0.05 m", "download"]);
}
