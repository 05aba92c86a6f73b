//! Hotine's oblique Mercator: EPSG methods 9812 (variant A) and 9815 (variant B).
//!
//! The ellipsoid is mapped conformally onto a sphere, on which a Mercator map follows the central line.

use libm::{atan2, atanh, cos, cosh, hypot, sin, sincos, sinh, sqrt};

use super::{Formula, conformal_factors, east_of};
use crate::definition::projection::Projection;
use crate::{Ellipsoid, Factors};

/// The fields carry the symbols of Publication 62-4, whose Alaska zone 1 is this projection.
pub struct ObliqueMercator {
    pub(super) ellipsoid: Ellipsoid,
    /// B: longitude on the sphere for a unit of longitude on the ellipsoid.
    pub(super) longitude_ratio: f64,
    /// C: the sphere's isometric latitude at the ellipsoid's equator.
    pub(super) isometric_offset: f64,
    /// D: the sphere's radius, times the central scale.
    pub(super) radius: f64,
    /// F and G: the sine and cosine of the central line's azimuth at the sphere's equator.
    pub(super) crossing: (f64, f64),
    /// λ₀: the longitude of that crossing, in degrees.
    pub(super) crossing_longitude: f64,
    /// The sine and cosine of the rectification angle.
    pub(super) rectification: (f64, f64),
    /// `[y, x]` of the crossing.
    pub(super) natural_origin: [f64; 2],
}

impl ObliqueMercator {
    pub fn new(
        projection: &Projection,
        ellipsoid: Ellipsoid,
        azimuth: f64,
        rectification: f64,
        from_centre: bool,
    ) -> Self {
        let latitude = projection.origin_latitude.to_radians();
        let e2 = ellipsoid.eccentricity_squared();
        let cos2 = cos(latitude) * cos(latitude);
        let longitude_ratio = sqrt(1.0 + e2 * cos2 * cos2 / (1.0 - e2));
        let sphere_sine = sin(latitude) / longitude_ratio;
        let (sin_azimuth, cos_azimuth) = sincos(azimuth.to_radians());
        // By atan2, since the usual arcsine loses half its digits at an azimuth of 90°.
        let from_crossing = atan2(sphere_sine * sin_azimuth, cos_azimuth) / longitude_ratio;
        let mut map = Self {
            ellipsoid,
            longitude_ratio,
            isometric_offset: atanh(sphere_sine) - longitude_ratio * ellipsoid.isometric_latitude(latitude),
            radius: projection.scale * ellipsoid.mean_radius(latitude),
            crossing: (
                sin_azimuth * sqrt(1.0 - sphere_sine * sphere_sine),
                hypot(cos_azimuth, sin_azimuth * sphere_sine),
            ),
            crossing_longitude: projection.origin_longitude - from_crossing.to_degrees(),
            rectification: sincos(rectification.to_radians()),
            natural_origin: [0.0; 2],
        };
        let anchor = if from_centre {
            map.forward([projection.origin_latitude, projection.origin_longitude])
        } else {
            [0.0; 2]
        };
        map.natural_origin = [projection.false_origin[0] - anchor[0], projection.false_origin[1] - anchor[1]];
        map
    }

    /// `[u, v]` along and across the central line in radians, and their derivatives by longitude.
    fn skew(&self, [lat, lon]: [f64; 2]) -> ([f64; 2], [f64; 2]) {
        let isometric = self.longitude_ratio * self.ellipsoid.isometric_latitude(lat.to_radians())
            + self.isometric_offset;
        let p = sinh(isometric);
        let q = cosh(isometric);
        let (sine, cosine) =
            sincos(self.longitude_ratio * east_of(self.crossing_longitude, lon).to_radians());
        let (f, g) = self.crossing;
        let along = g * p + f * sine;
        let rate = self.longitude_ratio / (along * along + cosine * cosine);
        (
            [atan2(along, cosine), atanh((g * sine - f * p) / q)],
            [rate * (f + g * p * sine), rate * g * q * cosine],
        )
    }

    fn rectify(&self, [u, v]: [f64; 2]) -> [f64; 2] {
        let (sine, cosine) = self.rectification;
        [self.radius * (u * cosine - v * sine), self.radius * (v * cosine + u * sine)]
    }
}

impl Formula for ObliqueMercator {
    fn forward(&self, position: [f64; 2]) -> [f64; 2] {
        let [y, x] = self.rectify(self.skew(position).0);
        [self.natural_origin[0] + y, self.natural_origin[1] + x]
    }

    fn factors(&self, position: [f64; 2]) -> Option<Factors> {
        let slope = self.rectify(self.skew(position).1);
        Some(conformal_factors(slope, self.ellipsoid.parallel_radius(position[0].to_radians())))
    }
}
