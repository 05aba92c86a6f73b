//! The arithmetic of a change of frame or of epoch, with no library of sines.

use stateplane_defs::Ellipsoid;
use stateplane_defs::route::{COSINE_SERIES, Displacement, RADIUS, SINE_SERIES};

use crate::emit::expression::Expr;
use crate::emit::program::Function;

fn sin_cos(function: &mut Function, stem: &str, radians: Expr) -> [Expr; 2] {
    let angle = function.bind(&format!("{stem}_radians"), radians);
    let square = function.bind(&format!("{stem}_squared"), &angle * &angle);
    [
        function.bind(&format!("sin_{stem}"), angle * square.polynomial(SINE_SERIES)),
        function.bind(&format!("cos_{stem}"), square.polynomial(COSINE_SERIES)),
    ]
}

/// A function from a position and a height in metres to the change in each.
pub fn displacement(name: String, motion: Displacement) -> Function {
    let [tx, ty, tz, rx, ry, rz, scale, north, east, up] = motion;
    let about =
        "A change of frame or epoch: how far a point moves north and east in degrees, and up in metres.";
    let mut function = Function::new(name, about.to_owned(), &["lat", "lon", "height"]);
    let [lat, lon, height] = [0, 1, 2].map(|index| function.parameter(index));
    let [sin_lat, cos_lat] = sin_cos(&mut function, "lat", lat * 1.0_f64.to_radians());
    let [sin_half, cos_half] = sin_cos(&mut function, "half_lon", lon * 0.5_f64.to_radians());
    let sin_lon = function.bind("sin_lon", &sin_half * cos_half * 2.0);
    let cos_lon = function.bind("cos_lon", Expr::Number(1.0) - &sin_half * &sin_half * 2.0);

    function.comment("The point's place from the earth's centre, in earth radii.");
    let eccentricity_squared = Ellipsoid::GRS_1980.eccentricity_squared();
    let above = function.bind("above", height / RADIUS);
    let flattened = function.bind("flattened", &sin_lat * &sin_lat * eccentricity_squared);
    let normal = function.bind("normal_radius", flattened.polynomial([0.375, 0.5, 1.0]));
    let to_equator = function.bind("to_equator", &normal * (1.0 - eccentricity_squared));
    let meridian = function.bind("meridian_radius", &to_equator * &normal * &normal + &above);
    let parallel = function.bind("parallel_radius", (normal + &above) * &cos_lat);
    let x = function.bind("earth_x", &parallel * &cos_lon);
    let y = function.bind("earth_y", &parallel * &sin_lon);
    let z = function.bind("earth_z", (to_equator + above) * &sin_lat);

    function.comment("Its displacement, in metres.");
    let dx = function.bind("dx", &x * scale + &y * rz - &z * ry + tx);
    let dy = function.bind("dy", &y * scale + &z * rx - &x * rz + ty);
    let dz = function.bind("dz", z * scale + x * ry - y * rx + tz);
    let outward = function.bind("outward", &cos_lon * &dx + &sin_lon * &dy);
    let degrees = (1.0 / RADIUS).to_degrees();
    function.returning(vec![
        (&cos_lat * &dz - &sin_lat * &outward + north) / meridian * degrees,
        (cos_lon * dy - sin_lon * dx + east) / parallel * degrees,
        cos_lat * outward + sin_lat * dz + up,
    ])
}
