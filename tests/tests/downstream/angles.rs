//! The one parser and the one formatter of angles.

use proptest::prelude::*;
use stateplane::angle::AngleKind::{Azimuth, Latitude, Longitude, Signed};
use stateplane::angle::Notation::{Calculator, Marked, Packed, Spaced};
use stateplane::angle::{Angle, AngleError, Bearing, Dms};

use crate::{fuzzing, seeded};

#[test]
fn the_usual_spellings_are_read() {
    for text in [
        "-76.8837",
        "76.8837W",
        "W 76.8837°",
        "-76,8837",
        "76 53 01.32 W",
        "76°53'01.32\"W",
        "W76° 53′ 01.32″",
        "−76:53:1.32",
        "76-53-01.32W",
        "76d53m01.32sW",
        "76 deg 53 min 1.32 sec west",
        "-76\u{fffd} 53' 01.32''",
        "76º53.022'w",
        "76Â°53’01.32”W",
    ] {
        let angle = Angle::parse(text, Longitude, Marked).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert!((angle.degrees + 76.8837).abs() < 1e-12 && angle.signed, "{text}");
    }
    let degrees = |text, kind, notation| Angle::parse(text, kind, notation).unwrap().degrees;
    assert_eq!(
        [degrees("14 16 30 S", Latitude, Marked), degrees("14d16m30s", Latitude, Marked)],
        [-14.275, 14.275]
    );
    assert_eq!([degrees("403000", Latitude, Packed), degrees("40.3", Latitude, Calculator)], [40.5; 2]);
    assert_eq!([degrees("S 45 30 E", Azimuth, Marked), degrees("N45°30'W", Azimuth, Marked)], [134.5, 314.5]);
}

#[test]
fn what_is_not_an_angle_is_refused() {
    for (text, error) in [
        ("40 60 00", AngleError::Sixty),
        ("40 15 60", AngleError::Sixty),
        ("40 15 W", AngleError::Hemisphere),
        ("-40 15 N", AngleError::Hemisphere),
        ("90 00 01", AngleError::Range),
        ("40.5 15", AngleError::Form),
        ("40 15\"", AngleError::Form),
        ("nan", AngleError::Form),
        ("", AngleError::Form),
    ] {
        assert_eq!(Angle::parse(text, Latitude, Marked), Err(error), "{text}");
    }
}

#[test]
fn a_small_angle_keeps_its_sign_and_sixty_seconds_carry() {
    let small = Angle::parse("-0 13 20.9", Signed, Marked).unwrap().degrees;
    assert!((small * 3600.0 + 800.9).abs() < 1e-9);
    assert_eq!(format!("{:.1}", Dms::new(small, Signed)), "-0°13'20.9\"");
    assert_eq!(format!("{:.0}", Dms::new(321.0 + 119.9 / 3600.0, Azimuth)), "321°02'00\"");
    assert_eq!(format!("{:.0}", Dms::new(359.99999, Azimuth)), "0°00'00\"");
}

proptest! {
    #![proptest_config(seeded(5000))]

    /// Angles a hair from a whole minute are the ones that would print 60 seconds, which the parser refuses.
    #[test]
    fn what_is_written_reads_back(
        minutes in -5399..5399,
        seconds in prop_oneof![-1e-3..1e-3, -59.0..59.0],
        decimals in 0_usize..8,
        kind in prop::sample::select(vec![Latitude, Longitude, Signed]),
        notation in prop::sample::select(vec![Marked, Spaced, Packed, Calculator]),
    ) {
        for degrees in [f64::from(minutes) / 60.0 + seconds / 3600.0, seconds / 3600.0] {
            let text = format!("{:.decimals$}", Dms::new(degrees, kind).notation(notation));
            let back = Angle::parse(&text, kind, notation).unwrap().degrees;
            prop_assert!((back - degrees).abs() * 3600.0 <= 0.501 * 0.1_f64.powi(decimals as i32), "{text}");
        }
    }

    #[test]
    fn a_bearing_reads_back_as_its_azimuth(azimuth in 0.001..359.999) {
        let back = Angle::parse(&Bearing::new(azimuth).to_string(), Azimuth, Marked).unwrap();
        prop_assert!((back.degrees - azimuth).abs() < 2e-9);
    }
}

proptest! {
    #![proptest_config(fuzzing(5000))]

    #[test]
    fn fuzzed_text_gives_an_angle_in_range_or_an_error(text in "[-+0-9 .,:°'\"dmsNSEW_º′″]{0,24}|\\PC{0,12}|[0-9]{60,70}") {
        for notation in [Marked, Packed, Calculator] {
            for (kind, most) in [(Latitude, 90.0), (Longitude, 360.0), (Azimuth, 360.0)] {
                prop_assert!(Angle::parse(&text, kind, notation).map_or(true, |angle| angle.degrees.abs() <= most));
            }
        }
    }
}
