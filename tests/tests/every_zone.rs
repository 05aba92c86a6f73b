//! Every bundled zone and fitted method goes through the macro, and agrees with the run-time path.

use stateplane::runtime::{Method, Zone};
use stateplane::{__private::Kernel, Error, LatLon};

type Slices = fn(&[f64], &[f64], &mut [f64], &mut [f64]) -> Result<(), Error>;

fn check(
    system: &str,
    method: &str,
    kernel: &Kernel<'_>,
    forward: fn([f64; 2]) -> [f64; 2],
    slices: [Slices; 2],
) {
    let zone = Zone::new(&system.parse().unwrap(), Method::from_name(method)).unwrap();
    assert_eq!(&zone.__kernel(), kernel, "{zone}");

    let area = zone.info().area();
    let at = [area.south, area.east];
    let point = forward(at);
    assert_eq!(point.map(f64::to_bits), zone.forward(at).unwrap().map(f64::to_bits), "{zone}");

    let [mut x, mut y, mut lat, mut lon] = [[0.0]; 4];
    slices[0](&[at[0]], &[at[1]], &mut x, &mut y).unwrap();
    slices[1](&x, &y, &mut lat, &mut lon).unwrap();
    assert!((x[0] - point[0]).hypot(y[0] - point[1]) < 1e-7, "{zone}");
    assert!((lat[0] - at[0]).hypot(lon[0] - at[1]) < 1e-10, "{zone}");
}

macro_rules! every_zone {
    ($($module:ident = $zone:ident, $system:literal, $unit:ident, $method:ident;)*) => {
        $(stateplane::zone!($module = $zone, system = $system, unit = $unit, method = $method);)*

        const CHECKS: &[fn()] = &[$(|| check(
            concat!($system, ":", stringify!($zone), ":", stringify!($unit)),
            stringify!($method),
            &$module::__KERNEL,
            |[lat, lon]| $module::forward(LatLon::new(lat, lon)).map(|point| [point.x, point.y]).unwrap(),
            [$module::forward_slice, $module::inverse_slice],
        )),*];
    };
}

include!(concat!(env!("OUT_DIR"), "/every_zone.rs"));

#[test]
fn the_macro_and_the_run_time_path_have_the_same_coefficients() {
    assert_eq!(CHECKS.len(), 2 * 134 + 128);
    for check in CHECKS {
        check();
    }
}
