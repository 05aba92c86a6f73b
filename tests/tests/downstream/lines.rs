//! Lines, against GeographicLib's geodesics and the books' formulas.

use std::sync::LazyLock;

use geographiclib_rs::{DirectGeodesic, Geodesic};
use proptest::prelude::*;
use stateplane::runtime::{Method, Zone, ZoneInfo};
use stateplane::{Datum, ErrorKind, Unit};

use crate::{assert_near, assert_says, inside, seeded, zone};

static CONFORMAL_ZONES: LazyLock<Vec<Zone>> = LazyLock::new(|| {
    let zones = ZoneInfo::search("").unwrap().into_iter().filter(|info| info.label() != "1927:guam");
    zones
        .map(|info| zone(&format!("{}:{}", info.label(), info.customary_unit().symbol()), Method::Rigorous))
        .collect()
});

fn seconds_apart(a: f64, b: f64) -> f64 {
    3600.0 * ((a - b + 180.0).rem_euclid(360.0) - 180.0).abs()
}

fn geodesic(zone: &Zone) -> Geodesic {
    if zone.info().datum() == Datum::Nad83 {
        Geodesic::new(6378137.0, 1.0 / 298.257222101)
    } else {
        Geodesic::new(6378206.4, 1.0 - 6356583.8 / 6378206.4)
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn lines_to_50_km_agree_with_true_geodesics(which in 0_usize..261, shares in [0.3..0.7, 0.3..0.7], azimuth in 0.0..360.0, size in 0.0..1.0_f64) {
        let zone = &CONFORMAL_ZONES[which];
        let start = inside(zone, shares);
let metres = 50_000_f64.powf(size);
        let (lat, lon): (f64, f64) = geodesic(zone).direct(start[0], start[1], azimuth, metres);
        let from = zone.forward(start).unwrap();
let to = zone.forward([lat, lon]).unwrap();
        let line = zone.line(from, to).unwrap();
        prop_assert!(seconds_apart(line.geodetic_azimuth, azimuth) < 0.01, "{zone} {line:?}");
        prop_assert!((zone.unit().convert(line.ellipsoid_distance, Unit::Metre) - metres).abs() < 2e-8 * metres + 1e-5);
        prop_assert!(seconds_apart(line.grid_azimuth, line.geodetic_azimuth - line.mapping_angle + line.second_term / 3600.0) < 1e-6);

        let end = zone.traverse(from, azimuth, Unit::Metre.convert(metres, zone.unit()), 0.0).unwrap();
        assert_near(end, to, 1e-4);
    }
}

#[test]
fn the_published_method_is_as_true_to_its_own_positions() {
    for system in ["1927:3702", "1927:3200", "1927:2900", "1927:2702", "1927:5001", "1927:5004"] {
        let zone = zone(system, Method::Published);
        let start = inside(&zone, [0.7, 0.25]);
        let (lat, lon): (f64, f64) = geodesic(&zone).direct(start[0], start[1], 123.0, 50_000.0);
        let line = zone.line(zone.forward(start).unwrap(), zone.forward([lat, lon]).unwrap()).unwrap();
        assert!(seconds_apart(line.geodetic_azimuth, 123.0) < 0.01, "{zone}");
        assert!((line.ellipsoid_distance * 1200.0 / 3937.0 - 50_000.0).abs() < 0.001, "{zone}");
    }
}

/// Worked from Pennsylvania South's printed page: y0 is 407,025.76 and the factor 2.358e-10. The ends are
/// 9.9' of latitude apart, and the printed correction for 10' is 4.
#[test]
fn the_tables_method_uses_the_books_second_term_and_corrections() {
    let book = zone("1927:3702", Method::Tables);
    let from = [2_000_000.0, 150_000.0];
    let to = [2_080_000.0, 210_000.0];
    let line = book.line(from, to).unwrap();
    assert!((line.second_term - 80_000.0 * 2.358e-10 * (150_000.0 - 407_025.76 + 20_000.0)).abs() < 0.001);
    assert_eq!(line.grid_distance, 100_000.0);
    let middle = [book.inverse(from).unwrap()[0].midpoint(book.inverse(to).unwrap()[0]), -77.75];
    assert!((line.line_scale - book.factors(middle).unwrap().scale - 4e-7).abs() < 1e-12);
    assert!(
        (line.line_scale - zone("1927:3702", Method::Published).line(from, to).unwrap().line_scale).abs()
            < 2e-7
    );
    assert_near(book.traverse(from, line.geodetic_azimuth, line.ellipsoid_distance, 0.0).unwrap(), to, 0.001);
}

/// The mean radius of GRS 80 at 45° is 6,378,101 m.
#[test]
fn a_height_lengthens_a_line_in_proportion_to_the_earths_radius() {
    let zone = zone("1983:2500:m", Method::Rigorous);
    let [from, to] = [-110.0, -109.9].map(|lon| zone.forward([45.0, lon]).unwrap());
    let line = zone.line(from, to).unwrap();
    let ground = line.at_height(2000.0).unwrap();
    assert!((ground.elevation_factor - 6_378_101.0 / 6_380_101.0).abs() < 1e-10);
    assert!((ground.ground_distance * ground.combined_factor - line.grid_distance).abs() < 1e-8);
    assert_near(
        zone.traverse(from, line.geodetic_azimuth, ground.ground_distance, 2000.0).unwrap(),
        to,
        1e-5,
    );
}

#[test]
fn bad_lines_get_clear_errors() {
    for method in Method::ALL {
        let zone = zone("1927:3702", *method);
        let here = [2e6, 3e5];
        assert_says(zone.line(here, here).unwrap_err(), &["zero length"]);
        assert_says(zone.line(here, [9e6, 3e5]).unwrap_err(), &["9000000", "outside"]);
        assert_eq!(zone.line([f64::NAN, 0.0], here).unwrap_err().kind(), ErrorKind::NotFinite);
        for (azimuth, distance, height) in
            [(f64::NAN, 1.0, 0.0), (1.0, 0.0, 0.0), (1.0, -5.0, 0.0), (1.0, 1.0, 1e9), (1.0, 1.0, f64::NAN)]
        {
            assert_eq!(
                zone.traverse(here, azimuth, distance, height).unwrap_err().kind(),
                ErrorKind::BadLine
            );
        }
    }
    assert_eq!(
        zone("1927:guam", Method::Published).line([5e4, 5e4], [5e4, 6e4]).unwrap_err().kind(),
        ErrorKind::NotConformal
    );
}
