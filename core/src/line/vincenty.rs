//! The geodesic between two positions, by Vincenty's method (Survey Review, 1975).
//!
//! It fails only near the antipode, far outside any zone, and unlike the crates that solve this it is `no_std`.

use libm::{atan, atan2, hypot, sincos, tan};
use stateplane_defs::{Ellipsoid, wrap_degrees};

/// The length in metres, and the azimuth at the start in degrees from north.
pub(crate) fn between(ellipsoid: Ellipsoid, from: [f64; 2], to: [f64; 2]) -> (f64, f64) {
    let f = ellipsoid.flattening;
    let reduced = |lat: f64| sincos(atan((1.0 - f) * tan(lat.to_radians())));
    let (sin_1, cos_1) = reduced(from[0]);
    let (sin_2, cos_2) = reduced(to[0]);
    let span = wrap_degrees(to[1] - from[1]).to_radians();

    let mut lambda = span;
    let mut result = (0.0, 0.0);
    // Each pass gains a factor of the flattening, so eight leave only rounding.
    for _ in 0..8 {
        let (sin_lambda, cos_lambda) = sincos(lambda);
        let east = cos_2 * sin_lambda;
        let north = cos_1 * sin_2 - sin_1 * cos_2 * cos_lambda;
        let sin_arc = hypot(east, north);
        let cos_arc = sin_1 * sin_2 + cos_1 * cos_2 * cos_lambda;
        if sin_arc == 0.0 {
            break;
        }
        let arc = atan2(sin_arc, cos_arc);
        let sin_crossing = cos_1 * east / sin_arc;
        let cos2_crossing = 1.0 - sin_crossing * sin_crossing;
        let middle = if cos2_crossing > 0.0 { cos_arc - 2.0 * sin_1 * sin_2 / cos2_crossing } else { 0.0 };
        let doubled = 2.0 * middle * middle - 1.0;

        let c = f / 16.0 * cos2_crossing * (4.0 + f * (4.0 - 3.0 * cos2_crossing));
        lambda = span + (1.0 - c) * f * sin_crossing * (arc + c * sin_arc * (middle + c * cos_arc * doubled));

        let u2 = cos2_crossing * ellipsoid.eccentricity_squared() / ((1.0 - f) * (1.0 - f));
        let a = 1.0 + u2 / 16384.0 * (4096.0 + u2 * (-768.0 + u2 * (320.0 - 175.0 * u2)));
        let b = u2 / 1024.0 * (256.0 + u2 * (-128.0 + u2 * (74.0 - 47.0 * u2)));
        let third = b / 6.0 * middle * (4.0 * sin_arc * sin_arc - 3.0) * (2.0 * doubled - 1.0);
        let shortening = b * sin_arc * (middle + b / 4.0 * (cos_arc * doubled - third));
        result = (ellipsoid.semi_major * (1.0 - f) * a * (arc - shortening), atan2(east, north).to_degrees());
    }
    result
}
