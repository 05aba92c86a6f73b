//! The ellipsoids, and their radii of curvature.

use libm::{asinh, atanh, cos, sin, sqrt, tan};

use crate::Datum;

/// An ellipsoid of revolution. Its methods take latitudes in radians and give metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipsoid {
    /// The equatorial radius a, in metres.
    pub semi_major: f64,
    /// The flattening f.
    pub flattening: f64,
}

impl Ellipsoid {
    /// Clarke 1866, defined by its two axes.
    pub const CLARKE_1866: Self =
        Self { semi_major: 6378206.4, flattening: (6378206.4 - 6356583.8) / 6378206.4 };
    /// The Geodetic Reference System of 1980.
    pub const GRS_1980: Self = Self { semi_major: 6378137.0, flattening: 1.0 / 298.257222101 };
    /// That of WGS 84, which is 0.1 mm rounder.
    pub const WGS_84: Self = Self { semi_major: 6378137.0, flattening: 1.0 / 298.257223563 };

    /// The ellipsoid that a datum lies on.
    pub const fn of(datum: Datum) -> Self {
        datum.ellipsoid()
    }

    /// The first eccentricity squared, e².
    pub const fn eccentricity_squared(self) -> f64 {
        self.flattening * (2.0 - self.flattening)
    }

    /// The radius of curvature in the prime vertical, N.
    pub fn normal_radius(self, latitude: f64) -> f64 {
        let sine = sin(latitude);
        self.semi_major / sqrt(1.0 - self.eccentricity_squared() * sine * sine)
    }

    /// The radius of curvature in the meridian, M.
    pub fn meridian_radius(self, latitude: f64) -> f64 {
        let ratio = self.normal_radius(latitude) / self.semi_major;
        self.semi_major * (1.0 - self.eccentricity_squared()) * ratio * ratio * ratio
    }

    /// The Gaussian mean radius, √(M N).
    pub fn mean_radius(self, latitude: f64) -> f64 {
        sqrt(self.meridian_radius(latitude) * self.normal_radius(latitude))
    }

    /// The radius of a parallel, N cos φ.
    pub fn parallel_radius(self, latitude: f64) -> f64 {
        self.normal_radius(latitude) * cos(latitude)
    }

    /// The isometric latitude ψ.
    pub fn isometric_latitude(self, latitude: f64) -> f64 {
        let e = sqrt(self.eccentricity_squared());
        asinh(tan(latitude)) - e * atanh(e * sin(latitude))
    }
}
