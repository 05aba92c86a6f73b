//! The Lambert conformal conic: EPSG methods 9801, 9802 and 1051.

use libm::{exp, expm1, log, sin};

use super::{Formula, east_of};
use crate::definition::projection::Projection;
use crate::{Ellipsoid, Factors};

pub struct Lambert {
    ellipsoid: Ellipsoid,
    central_meridian: f64,
    false_origin: [f64; 2],
    cone_constant: f64,
    origin_radius: f64,
    origin_isometric: f64,
}

impl Lambert {
    pub fn new(projection: &Projection, ellipsoid: Ellipsoid, parallels: [f64; 2]) -> Self {
        let [first, second] = parallels.map(f64::to_radians);
        let isometric = |latitude| ellipsoid.isometric_latitude(latitude);
        // The quotient is all rounding error as the parallels meet, and its limit is the sine.
        let cone_constant = if (first - second).abs() < 1e-5 {
            sin(first.midpoint(second))
        } else {
            log(ellipsoid.parallel_radius(first) / ellipsoid.parallel_radius(second))
                / (isometric(second) - isometric(first))
        };
        let origin_isometric = isometric(projection.origin_latitude.to_radians());
        let first_radius = projection.scale * ellipsoid.parallel_radius(first) / cone_constant;
        Self {
            ellipsoid,
            central_meridian: projection.origin_longitude,
            false_origin: projection.false_origin,
            cone_constant,
            origin_radius: first_radius * exp(cone_constant * (isometric(first) - origin_isometric)),
            origin_isometric,
        }
    }

    /// The map radius less the origin's, without subtracting two large numbers.
    fn radius_gain(&self, latitude: f64) -> f64 {
        let isometric = self.ellipsoid.isometric_latitude(latitude.to_radians());
        self.origin_radius * expm1(self.cone_constant * (self.origin_isometric - isometric))
    }

    fn mapping_angle(&self, longitude: f64) -> f64 {
        self.cone_constant * east_of(self.central_meridian, longitude)
    }
}

/// `[y, x]` along a parallel of map radius `radius`, from where it crosses the central meridian.
pub(super) fn along_parallel(radius: f64, mapping_angle: f64) -> [f64; 2] {
    let half_sine = sin(mapping_angle.to_radians() / 2.0);
    [2.0 * radius * half_sine * half_sine, radius * sin(mapping_angle.to_radians())]
}

impl Formula for Lambert {
    fn forward(&self, [lat, lon]: [f64; 2]) -> [f64; 2] {
        let gain = self.radius_gain(lat);
        let [y, x] = along_parallel(self.origin_radius + gain, self.mapping_angle(lon));
        [self.false_origin[0] - gain + y, self.false_origin[1] + x]
    }

    fn factors(&self, [lat, lon]: [f64; 2]) -> Option<Factors> {
        let radius = self.origin_radius + self.radius_gain(lat);
        let scale = self.cone_constant * radius / self.ellipsoid.parallel_radius(lat.to_radians());
        Some(Factors::new(self.mapping_angle(lon), scale))
    }

    fn apex(&self) -> Option<f64> {
        Some(self.false_origin[0] + self.origin_radius)
    }

    fn isometric_latitude(&self, lat: f64) -> Option<f64> {
        Some(self.ellipsoid.isometric_latitude(lat.to_radians()))
    }
}
