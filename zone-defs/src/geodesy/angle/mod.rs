//! Degrees, minutes and seconds: the project's one parser and one formatter.

mod format;
mod parse;

pub use format::{Bearing, Dms};
pub use parse::{Angle, AngleError};

/// What an angle measures, which decides its range and its hemisphere letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AngleKind {
    /// Up to 90°, N or S.
    Latitude,
    /// Up to 360°, E or W. The 1927 records count west longitude on past 180°.
    Longitude,
    /// From 0° to 360°. A quadrant bearing such as `S 45 30 E` is read as an azimuth from north.
    Azimuth,
    /// Up to 360°, with a sign.
    Signed,
}

/// How degrees, minutes and seconds are laid out in text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Decimal degrees, or up to three numbers set apart by marks or spaces: `40°15'52.2"N`.
    #[default]
    Marked,
    /// As `Marked` when read. Written with spaces alone: `40 15 52.2 N`.
    Spaced,
    /// DDMMSS.ss: `401552.2`.
    Packed,
    /// DD.MMSSss, as calculators have it: `40.15522`.
    Calculator,
}

/// An angle brought within −180° to 180°, for an angle less than a turn outside that range.
#[inline]
pub const fn wrap_degrees(angle: f64) -> f64 {
    if angle > 180.0 {
        angle - 360.0
    } else if angle < -180.0 {
        angle + 360.0
    } else {
        angle
    }
}
