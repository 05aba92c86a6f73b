//! The transverse Mercator, by Krüger's series to the sixth power of the third flattening.
//!
//! The coefficients are those of Karney, "Transverse Mercator with an accuracy of a few nanometers" (2011).

use libm::{atan2, atanh, cosh, sincos, sinh};

use super::{Complex, Formula, conformal_factors, east_of, times};
use crate::definition::projection::Projection;
use crate::{Ellipsoid, Factors};

/// Row j holds the coefficients of αⱼ, from nʲ upward.
const ALPHA: [&[f64]; 6] = [
    &[1.0 / 2.0, -2.0 / 3.0, 5.0 / 16.0, 41.0 / 180.0, -127.0 / 288.0, 7891.0 / 37800.0],
    &[13.0 / 48.0, -3.0 / 5.0, 557.0 / 1440.0, 281.0 / 630.0, -1983433.0 / 1935360.0],
    &[61.0 / 240.0, -103.0 / 140.0, 15061.0 / 26880.0, 167603.0 / 181440.0],
    &[49561.0 / 161280.0, -179.0 / 168.0, 6601661.0 / 7257600.0],
    &[34729.0 / 80640.0, -3418889.0 / 1995840.0],
    &[212378941.0 / 319334400.0],
];

pub struct TransverseMercator {
    ellipsoid: Ellipsoid,
    central_meridian: f64,
    /// The rectifying radius, times the central scale.
    radius: f64,
    alpha: [f64; 6],
    /// `[y, x]` where the central meridian crosses the equator.
    equator: [f64; 2],
}

impl TransverseMercator {
    pub fn new(projection: &Projection, ellipsoid: Ellipsoid) -> Self {
        let n = ellipsoid.flattening / (2.0 - ellipsoid.flattening);
        let n2 = n * n;
        let rectifying_radius =
            ellipsoid.semi_major / (1.0 + n) * (1.0 + n2 * (0.25 + n2 * (1.0 / 64.0 + n2 / 256.0)));
        let mut power = 1.0;
        let alpha = ALPHA.map(|row| {
            power *= n;
            power * row.iter().rfold(0.0, |sum, term| sum * n + term)
        });
        let central_meridian = projection.origin_longitude;
        let from_equator = Self {
            ellipsoid,
            central_meridian,
            radius: projection.scale * rectifying_radius,
            alpha,
            equator: [0.0; 2],
        };
        let [origin_arc, _] = from_equator.forward([projection.origin_latitude, central_meridian]);
        Self {
            equator: [projection.false_origin[0] - origin_arc, projection.false_origin[1]],
            ..from_equator
        }
    }

    /// The point ζ in units of the radius, and its derivative by longitude.
    fn krueger(&self, [lat, lon]: [f64; 2]) -> (Complex, Complex) {
        let isometric = self.ellipsoid.isometric_latitude(lat.to_radians());
        let (sin_lon, cos_lon) = sincos(east_of(self.central_meridian, lon).to_radians());
        let tangent = sinh(isometric);
        let secant = cosh(isometric);
        let sphere = [atan2(tangent, cos_lon), atanh(sin_lon / secant)];
        let size = tangent * tangent + cos_lon * cos_lon;
        let sphere_slope = [tangent * sin_lon / size, secant * cos_lon / size];

        let (sin_north, cos_north) = sincos(2.0 * sphere[0]);
        let sinh_east = sinh(2.0 * sphere[1]);
        let cosh_east = cosh(2.0 * sphere[1]);
        let first_sine = [sin_north * cosh_east, cos_north * sinh_east];
        let first_cosine = [cos_north * cosh_east, -sin_north * sinh_east];
        let mut sine = first_sine;
        let mut cosine = first_cosine;
        let mut gain = [0.0; 2];
        let mut slope = [1.0, 0.0];
        let mut multiple = 2.0;
        for alpha in self.alpha {
            gain = [gain[0] + alpha * sine[0], gain[1] + alpha * sine[1]];
            slope = [slope[0] + multiple * alpha * cosine[0], slope[1] + multiple * alpha * cosine[1]];
            let sc = times(sine, first_cosine);
            let cs = times(cosine, first_sine);
            let cc = times(cosine, first_cosine);
            let ss = times(sine, first_sine);
            (sine, cosine) = ([sc[0] + cs[0], sc[1] + cs[1]], [cc[0] - ss[0], cc[1] - ss[1]]);
            multiple += 2.0;
        }
        ([sphere[0] + gain[0], sphere[1] + gain[1]], times(slope, sphere_slope))
    }
}

impl Formula for TransverseMercator {
    fn forward(&self, position: [f64; 2]) -> [f64; 2] {
        let [north, east] = self.krueger(position).0;
        [self.equator[0] + self.radius * north, self.equator[1] + self.radius * east]
    }

    fn factors(&self, position: [f64; 2]) -> Option<Factors> {
        let slope = self.krueger(position).1.map(|part| self.radius * part);
        Some(conformal_factors(slope, self.ellipsoid.parallel_radius(position[0].to_radians())))
    }

    fn isometric_latitude(&self, lat: f64) -> Option<f64> {
        Some(self.ellipsoid.isometric_latitude(lat.to_radians()))
    }
}
