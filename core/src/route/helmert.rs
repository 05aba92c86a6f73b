//! A change of frame or of epoch for one point, with no maths library.

#![allow(clippy::inline_always, reason = "a route's motion is a constant")]

use stateplane_defs::Ellipsoid;
use stateplane_defs::route::{COSINE_SERIES, Displacement, LARGEST_HEIGHT, RADIUS, SINE_SERIES};

const ECCENTRICITY_SQUARED: f64 = Ellipsoid::GRS_1980.eccentricity_squared();
/// At one earth radius.
const DEGREES_A_METRE: f64 = (1.0 / RADIUS).to_degrees();

/// The even and the odd powers are summed apart, which halves the wait.
#[inline(always)]
const fn series(&[a, b, c, d, e, f, g]: &[f64; 7], at: f64) -> f64 {
    let square = at * at;
    (((a * square + c) * square + e) * square + g) + at * ((b * square + d) * square + f)
}

/// The sine and the cosine of an angle within 90° of zero.
#[inline(always)]
const fn sin_cos(degrees: f64) -> [f64; 2] {
    let radians = degrees.to_radians();
    let square = radians * radians;
    [series(&SINE_SERIES, square) * radians, series(&COSINE_SERIES, square)]
}

/// The change in latitude and longitude, in degrees, and in height. A point moves by a few metres at most, so its
/// displacement alone is computed, and turned into north, east and up.
#[inline(always)]
pub const fn displacement(motion: &Displacement, [lat, lon, height]: [f64; 3]) -> [f64; 3] {
    let [tx, ty, tz, rx, ry, rz, scale, north, east, up] = *motion;
    let [sin_lat, cos_lat] = sin_cos(lat);
    let [sin_half, cos_half] = sin_cos(lon / 2.0);
    let sin_lon = 2.0 * sin_half * cos_half;
    let cos_lon = 1.0 - 2.0 * sin_half * sin_half;

    // Lengths are in earth radii. A point with no height is taken to be on the ellipsoid.
    let height = if height.abs() < LARGEST_HEIGHT { height * (1.0 / RADIUS) } else { 0.0 };
    let flattened = ECCENTRICITY_SQUARED * sin_lat * sin_lat;
    let normal = 1.0 + flattened * (0.5 + 0.375 * flattened);
    let to_equator = normal * (1.0 - ECCENTRICITY_SQUARED);
    let meridian = to_equator * normal * normal + height;
    let parallel = (normal + height) * cos_lat;

    let x = parallel * cos_lon;
    let y = parallel * sin_lon;
    let z = (to_equator + height) * sin_lat;
    let dx = tx + scale * x + rz * y - ry * z;
    let dy = ty + scale * y + rx * z - rz * x;
    let dz = tz + scale * z + ry * x - rx * y;
    let outward = cos_lon * dx + sin_lon * dy;
    [
        (north + cos_lat * dz - sin_lat * outward) * (DEGREES_A_METRE / meridian),
        (east + cos_lon * dy - sin_lon * dx) * (DEGREES_A_METRE / parallel),
        up + cos_lat * outward + sin_lat * dz,
    ]
}
