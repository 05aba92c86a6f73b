//! The corners of a deed of the 1927 system, on today's grid, and the length of its first line.
//!
//! Run it with `cargo run --example deed --features route`.

use stateplane::{route, zone};

route!(deed, from = "1927:pennsylvania_south", to = "nad83-2011:pennsylvania_south:us-ft");
zone!(pennsylvania_south, system = 1983, unit = us_ft);

fn main() -> Result<(), stateplane::Error> {
    let first = deed::forward(deed::Source::new(2_241_649.0, 340_360.0))?;
    let second = deed::forward(deed::Source::new(2_242_149.0, 340_860.0))?;
    println!("from {:.2}, {:.2} to {:.2}, {:.2}", first.x, first.y, second.x, second.y);

    let line = pennsylvania_south::line(first.to_zone(), second.to_zone())?;
    println!("{:.2} ft on the grid", line.grid_distance.value);
    Ok(())
}
