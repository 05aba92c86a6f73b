//! A GNSS rover: from fixes in ITRF2020 to state plane coordinates and NAVD88 elevations.
//!
//! Only the printing needs `std`. Run it with `cargo run --example rover --features route`.

use stateplane::heights::Height;

stateplane::route!(
    rover,
    from = "itrf2020+ellipsoid:m",
    to = "nad83-2011:texas_central:us-ft+navd88:us-ft",
    county = "Travis, TX",
    epoch = per_point
);

fn main() {
    // The last fix is in Dallas, outside the county.
    let fixes = [(30.274_67, -97.740_35, 140.2), (30.286_15, -97.739_42, 158.9), (32.7767, -96.797, 105.0)];
    for (lat, lon, height) in fixes {
        let fix = rover::Source::with_height(lat, lon, Height::new(height));
        match rover::forward(fix, 2026.98) {
            Ok(point) => println!("N {:.2}  E {:.2}  elevation {:.2}", point.y, point.x, point.height.value),
            Err(error) => println!("no position: {error}"),
        }
    }
}
