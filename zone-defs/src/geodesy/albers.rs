//! The Albers equal-area conic projection, by the formulas of Snyder's manual (USGS Professional Paper 1395).
//!
//! Its areas are too large to fit with polynomials, and it is not conformal, so it is no zone.

use libm::{asin, atan2, atanh, hypot, sin, sincos, sqrt};

use crate::{Ellipsoid, wrap_degrees};

/// The defining parameters, in degrees and metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Albers {
    /// `[lat, lon]` of the origin.
    pub origin: [f64; 2],
    /// The standard parallels, the southern first.
    pub parallels: [f64; 2],
    /// The false easting and northing.
    pub false_origin: [f64; 2],
}

/// An Albers projection on an ellipsoid, ready to convert.
#[derive(Clone, Copy, Debug)]
pub struct Cone {
    parameters: Albers,
    ellipsoid: Ellipsoid,
    /// Snyder's n, C and ρ₀.
    constant: f64,
    area_constant: f64,
    origin_radius: f64,
}

/// Snyder's q, which is proportional to the area between the equator and the latitude with this sine.
fn authalic(ellipsoid: Ellipsoid, sine: f64) -> f64 {
    let squared = ellipsoid.eccentricity_squared();
    let eccentricity = sqrt(squared);
    (1.0 - squared) * (sine / (1.0 - squared * sine * sine) + atanh(eccentricity * sine) / eccentricity)
}

impl Cone {
    /// The parallels must not lie evenly about the equator.
    pub fn new(parameters: Albers, ellipsoid: Ellipsoid) -> Self {
        let parallels = parameters.parallels.map(f64::to_radians);
        let [m1, m2] = parallels.map(|lat| ellipsoid.parallel_radius(lat) / ellipsoid.semi_major);
        let [q1, q2] = parallels.map(|lat| authalic(ellipsoid, sin(lat)));
        let constant =
            if (q2 - q1).abs() < 1e-9 { sin(parallels[0]) } else { (m1 * m1 - m2 * m2) / (q2 - q1) };
        let cone = Self {
            parameters,
            ellipsoid,
            constant,
            area_constant: m1 * m1 + constant * q1,
            origin_radius: 0.0,
        };
        Self { origin_radius: cone.radius(parameters.origin[0]), ..cone }
    }

    fn radius(&self, lat: f64) -> f64 {
        let q = authalic(self.ellipsoid, sin(lat.to_radians()));
        self.ellipsoid.semi_major * sqrt(self.area_constant - self.constant * q) / self.constant
    }

    /// `[x, y]` in metres of `[lat, lon]`.
    pub fn forward(&self, [lat, lon]: [f64; 2]) -> [f64; 2] {
        let Albers { origin, false_origin: [easting, northing], .. } = self.parameters;
        let radius = self.radius(lat);
        let (sine, cosine) = sincos(self.constant * wrap_degrees(lon - origin[1]).to_radians());
        [easting + radius * sine, northing + self.origin_radius - radius * cosine]
    }

    /// `[lat, lon]` of `[x, y]` in metres. It is NaN off the map.
    pub fn inverse(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let Albers { origin, false_origin: [easting, northing], .. } = self.parameters;
        let sign = self.constant.signum();
        let east = sign * (x - easting);
        let south = sign * (self.origin_radius - (y - northing));
        let scaled = hypot(east, south) * self.constant / self.ellipsoid.semi_major;
        let q = (self.area_constant - scaled * scaled) / self.constant;
        // Newton's method on the latitude's sine, which starts within 0.3% and so needs three passes.
        let squared = self.ellipsoid.eccentricity_squared();
        let mut sine = q / authalic(self.ellipsoid, 1.0);
        for _ in 0..3 {
            let flattened = 1.0 - squared * sine * sine;
            sine += (q - authalic(self.ellipsoid, sine)) * flattened * flattened / (2.0 * (1.0 - squared));
        }
        let turn = atan2(east, south).to_degrees() / self.constant;
        [asin(sine).to_degrees(), if turn.abs() <= 180.0 { wrap_degrees(origin[1] + turn) } else { f64::NAN }]
    }
}
