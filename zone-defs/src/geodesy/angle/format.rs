//! Writing angles.

use core::fmt;

use super::{AngleKind, Notation};

/// Writes an angle in degrees, minutes and seconds.
///
/// The format's precision is the decimals of a second: five unless given, and at most nine. Rounding carries
/// into the minutes and degrees, so 60 seconds are never printed.
///
/// ```
/// # use stateplane_defs::geodesy::angle::{AngleKind, Dms};
/// assert_eq!(format!("{:.1}", Dms::new(-76.8837, AngleKind::Longitude)), "76°53'01.3\"W");
/// assert_eq!(format!("{:.1}", Dms::new(-800.9 / 3600.0, AngleKind::Signed)), "-0°13'20.9\"");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Dms {
    degrees: f64,
    kind: AngleKind,
    notation: Notation,
}

impl Dms {
    /// An angle given in degrees, to be written with marks.
    pub const fn new(degrees: f64, kind: AngleKind) -> Self {
        Self { degrees, kind, notation: Notation::Marked }
    }

    /// This angle, to be written another way. The packed notations use a sign and no letter.
    #[must_use]
    pub const fn notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }
}

impl fmt::Display for Dms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.degrees.is_finite() || self.degrees.abs() > 1e6 {
            return write!(f, "{}°", self.degrees);
        }
        let decimals = f.precision().unwrap_or(5).min(9);
        let second = 10_i64.pow(decimals as u32);
        let mut ticks = libm::round(self.degrees * (3600 * second) as f64) as i64;
        if self.kind == AngleKind::Azimuth {
            ticks = ticks.rem_euclid(360 * 3600 * second);
        }
        let negative = ticks < 0;
        let ticks = ticks.abs();
        let whole = ticks / second;
        let fraction = ticks % second;
        let degrees = whole / 3600;
        let minutes = whole / 60 % 60;
        let seconds = whole % 60;

        let letter = match (self.notation, self.kind) {
            (Notation::Marked | Notation::Spaced, AngleKind::Latitude) => {
                Some(if negative { 'S' } else { 'N' })
            }
            (Notation::Marked | Notation::Spaced, AngleKind::Longitude) => {
                Some(if negative { 'W' } else { 'E' })
            }
            _ => None,
        };
        let [after_degrees, after_minutes, point, after_seconds, before_letter] = match self.notation {
            Notation::Marked => ["°", "'", ".", "\"", ""],
            Notation::Spaced => [" ", " ", ".", "", " "],
            Notation::Packed => ["", "", ".", "", ""],
            Notation::Calculator => [".", "", "", "", ""],
        };
        let sign = if negative && letter.is_none() { "-" } else { "" };
        write!(f, "{sign}{degrees}{after_degrees}{minutes:02}{after_minutes}{seconds:02}")?;
        if decimals > 0 {
            write!(f, "{point}{fraction:0decimals$}")?;
        }
        f.write_str(after_seconds)?;
        letter.map_or(Ok(()), |letter| write!(f, "{before_letter}{letter}"))
    }
}

/// Writes an azimuth from north as a quadrant bearing. Precision is as for [`Dms`].
///
/// ```
/// # use stateplane_defs::geodesy::angle::Bearing;
/// assert_eq!(format!("{:.0}", Bearing::new(134.5)), "S 45°30'00\" E");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Bearing(f64);

impl Bearing {
    /// The bearing of an azimuth, given in degrees clockwise from north.
    pub const fn new(azimuth: f64) -> Self {
        Self(azimuth)
    }
}

impl fmt::Display for Bearing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let azimuth = super::wrap_degrees(self.0 % 360.0);
        let (from, angle) =
            if azimuth.abs() <= 90.0 { ('N', azimuth.abs()) } else { ('S', 180.0 - azimuth.abs()) };
        let towards = if azimuth < 0.0 { 'W' } else { 'E' };
        let decimals = f.precision().unwrap_or(5);
        write!(f, "{from} {:.decimals$} {towards}", Dms::new(angle, AngleKind::Signed))
    }
}
