//! The reference formulas, one file a projection.
//!
//! Only forward maps are written out. [`crate::reference`] inverts them numerically, so each inverse is the
//! true inverse of its forward function. All of it uses `libm`, so that every host gets the same digits.

mod guam;
mod lambert;
mod oblique_mercator;
pub mod published;
mod transverse_mercator;

use self::published::Published;
use crate::projection::{Projection, Shape};
use crate::{Ellipsoid, Factors};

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

pub fn rigorous(projection: &Projection, ellipsoid: Ellipsoid) -> Box<dyn Formula> {
    // Enlarging the ellipsoid only enlarges the map. Taken as a scale, it leaves the point scale measured
    // against the ordinary ellipsoid.
    let projection = &Projection { scale: projection.scale * projection.ellipsoid_scale, ..*projection };
    match projection.shape {
        Shape::Lambert { parallels } => Box::new(lambert::Lambert::new(projection, ellipsoid, parallels)),
        Shape::TransverseMercator => {
            Box::new(transverse_mercator::TransverseMercator::new(projection, ellipsoid))
        }
        Shape::ObliqueMercator { azimuth, rectification, from_centre } => {
            Box::new(oblique_mercator::ObliqueMercator::new(
                projection,
                ellipsoid,
                azimuth,
                rectification,
                from_centre,
            ))
        }
        Shape::Guam => Box::new(guam::Guam::new(projection, ellipsoid)),
    }
}

pub fn published(constants: Published) -> Box<dyn Formula> {
    match constants {
        Published::Lambert(series) => Box::new(series),
        Published::TransverseMercator(series) => Box::new(series),
        Published::Alaska1 => Box::new(published::Alaska1),
        Published::Alaska2To9(series) => Box::new(series),
        Published::Guam => Box::new(published::Guam),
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
