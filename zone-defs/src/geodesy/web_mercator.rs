//! Web Mercator: a sphere's formulas, applied to the ellipsoid's latitudes. It is therefore not conformal.

use libm::{asinh, atan, sinh, tan};

use crate::Ellipsoid;

const RADIUS: f64 = Ellipsoid::WGS_84.semi_major;
/// The latitude at which the map is square, rounded up.
const HIGHEST_LATITUDE: f64 = 85.06;

/// `[x, y]` in metres of `[lat, lon]`, if that is on the map.
pub fn forward([lat, lon]: [f64; 2]) -> Option<[f64; 2]> {
    (lat.abs() <= HIGHEST_LATITUDE && lon.abs() <= 180.0)
        .then(|| [RADIUS * lon.to_radians(), RADIUS * asinh(tan(lat.to_radians()))])
}

/// `[lat, lon]` of `[x, y]` in metres, if that is on the map.
pub fn inverse([x, y]: [f64; 2]) -> Option<[f64; 2]> {
    let lat = atan(sinh(y / RADIUS)).to_degrees();
    let lon = (x / RADIUS).to_degrees();
    // The map's edge, printed to the millimetre, lies a hair outside it.
    (lat.abs() <= HIGHEST_LATITUDE && lon.abs() <= 180.0 + 1e-7).then(|| [lat, lon.clamp(-180.0, 180.0)])
}
