//! The reference formulas, one file a projection.
//!
//! Only forward maps are written out. [`crate::compile::reference`] inverts them numerically, so each inverse is the
//! true inverse of its forward function. All of it uses `libm`, so that every host gets the same digits.

pub mod choice;
mod guam;
mod lambert;
#[cfg(feature = "route-compiler")]
pub mod not_conformal;
mod oblique_mercator;
pub mod published;
mod transverse_mercator;

use crate::Factors;

/// Real and imaginary parts, which here are north and east.
pub type Complex = [f64; 2];

pub fn times(a: Complex, b: Complex) -> Complex {
    [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]]
}

/// A projection. Positions are `[lat, lon]` in degrees, and points `[y, x]` in metres.
pub trait Formula: Send + Sync {
    fn forward(&self, position: [f64; 2]) -> [f64; 2];

    /// `None` for a projection that is not conformal.
    fn factors(&self, position: [f64; 2]) -> Option<Factors>;

    /// The y of a conic projection's apex.
    fn apex(&self) -> Option<f64> {
        None
    }

    /// The ψ, in radians, that makes y + ix an analytic function of ψ + iλ, if there is one.
    fn isometric_latitude(&self, _lat: f64) -> Option<f64> {
        None
    }
}

/// How far east of a meridian a longitude lies, in degrees.
fn east_of(meridian: f64, longitude: f64) -> f64 {
    crate::wrap_degrees(longitude - meridian)
}

/// The factors of a conformal map, from how `[y, x]` changes with a radian of longitude.
fn conformal_factors([dy, dx]: [f64; 2], parallel_radius: f64) -> Factors {
    Factors::new(libm::atan2(dy, dx).to_degrees(), libm::hypot(dy, dx) / parallel_radius)
}
