//! The parsers of the library.

use stateplane::angle::{Angle, AngleKind, Dms, Notation};
use stateplane::nadcon::Shift;
use stateplane::runtime::{System, Zone};
use stateplane::{LatLon, Nad27, Unit};

/// An angle is in range, reads back from its own text, and is the standard library's number where it is one.
pub fn angles(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    for (kind, most) in
        [(AngleKind::Latitude, 90.0), (AngleKind::Longitude, 360.0), (AngleKind::Azimuth, 360.0)]
    {
        for notation in [Notation::Marked, Notation::Spaced, Notation::Packed, Notation::Calculator] {
            let Ok(Angle { degrees, .. }) = Angle::parse(&text, kind, notation) else { continue };
            assert!(degrees.abs() <= most, "{degrees}");
            let again = Angle::parse(&format!("{:.6}", Dms::new(degrees, kind)), kind, Notation::Marked)
                .unwrap()
                .degrees;
            assert!(
                ((again - degrees + 180.0).rem_euclid(360.0) - 180.0).abs() < 1e-9,
                "{again} for {degrees}"
            );
            if let (Notation::Marked, Ok(number)) = (notation, text.parse::<f64>()) {
                assert!((number - degrees).abs() < 1e-12, "{degrees} for {number}");
            }
        }
    }
}

/// A zone that compiles takes its centre there and back.
fn compile(system: &System) {
    let Ok(zone) = Zone::new(system, None) else { return };
    let area = zone.info().area();
    let lat = area.south.midpoint(area.north);
    let lon = (area.west.midpoint(area.east) + 540.0) % 360.0 - 180.0;
    let back = zone.inverse(zone.forward([lat, lon]).unwrap()).unwrap();
    assert!(
        (back[0] - lat).hypot((back[1] - lon + 540.0) % 360.0 - 180.0) < 1e-9,
        "{back:?} for {lat}, {lon}"
    );
}

/// A name or WKT that is understood is the same system when it has been written and read again.
pub fn wkt(bytes: &[u8]) {
    // A longer text that is no name is compared with thousands for a suggestion, which starves the fuzzer.
    let system = match bytes.len() {
        ..=12 => System::from_name(&String::from_utf8_lossy(bytes)),
        _ => System::from_definition(bytes, "system.prj", None),
    };
    let Ok(system) = system else { return };
    if let Some(text) = system.to_wkt() {
        let again =
            System::from_name(&text).unwrap_or_else(|error| panic!("cannot read back {text}: {error}"));
        assert_eq!((again.unit(), again.datum()), (system.unit(), system.datum()));
    }
    compile(&system);
}

/// A PROJ string that is understood has the same unit and datum when it has been written and read again.
pub fn proj_string(bytes: &[u8]) {
    let Ok(system) = System::from_name(&format!("+proj={}", String::from_utf8_lossy(bytes))) else { return };
    if let Some(text) = system.to_proj_string() {
        let again =
            System::from_name(&text).unwrap_or_else(|error| panic!("cannot read back {text}: {error}"));
        assert_eq!((again.unit(), again.datum()), (system.unit(), system.datum()));
    }
    compile(&system);
}

pub fn definitions(bytes: &[u8]) {
    System::from_definition(bytes, "zone.toml", Some(Unit::Metre)).iter().for_each(compile);
}

/// No grid moves a point by more than a datum does.
pub fn grids(bytes: &[u8]) {
    let Ok(shift) = Shift::<Nad27>::from_bytes(bytes) else { return };
    for (lat, lon) in [(40.0, -77.0), (38.0, -82.0), (43.0, -73.0), (42.99, -81.99), (61.0, -150.0)] {
        if let Ok(shifted) = shift.forward(LatLon::new(lat, lon)) {
            assert!((shifted.lat - lat).hypot(shifted.lon - lon) < 0.1, "{shifted:?}");
            if let Ok(back) = shift.reverse(shifted) {
                assert!((back.lat - lat).hypot(back.lon - lon) < 0.1, "{back:?}");
            }
        }
    }
}
