//! The formulas of Coast and Geodetic Survey Publication 62-4 (Claire, 1968), with its own constants.
//!
//! They work in seconds of arc and US survey feet. Their truncations are part of the record, so a constant
//! here must never be replaced by a better one.

mod alaska;
mod guam;
mod lambert;
mod transverse_mercator;

pub use alaska::Alaska1;
pub use guam::Guam;

use crate::Unit;

/// Feet along a meridian in one second of rectifying latitude.
const FEET_PER_SECOND: f64 = 101.2794065;
/// Metres along the equator in one second of longitude.
const METRES_PER_SECOND: f64 = 30.92241724;

/// The coefficients of Ω.
const RECTIFYING: [f64; 3] = [1052.893882, 4.483344, 0.023520];
/// The coefficients of Ω*, for Alaska 2 to 9 and Guam.
const RECTIFYING_STAR: [f64; 3] = [1052.893943, 4.483386, 0.023559];

/// A latitude, with the functions of it that the series use.
#[derive(Clone, Copy)]
struct Latitude {
    seconds: f64,
    sine: f64,
    cosine: f64,
}

impl Latitude {
    fn from_seconds(seconds: f64) -> Self {
        let (sine, cosine) = libm::sincos((seconds / 3600.0).to_radians());
        Self { seconds, sine, cosine }
    }

    fn from_degrees(degrees: f64) -> Self {
        Self::from_seconds(degrees * 3600.0)
    }

    fn cos2(self) -> f64 {
        self.cosine * self.cosine
    }

    /// The rectifying latitude in seconds.
    fn rectifying(self, [a, b, c]: [f64; 3]) -> f64 {
        self.seconds - (a - (b - c * self.cos2()) * self.cos2()) * self.sine * self.cosine
    }

    /// W = √(1 − e² sin²φ).
    fn w(self) -> f64 {
        libm::sqrt(1.0 - 0.0067686580 * self.sine * self.sine)
    }

    /// U = 1 + e′² cos²φ.
    fn u(self) -> f64 {
        1.0 + 0.0068147849 * self.cos2()
    }
}

fn square(value: f64) -> f64 {
    value * value
}

fn cube(value: f64) -> f64 {
    value * value * value
}

fn metres(feet: f64) -> f64 {
    Unit::UsSurveyFoot.convert(feet, Unit::Metre)
}
