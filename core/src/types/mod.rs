//! Coordinates that carry their datum, zone and unit in their types.

pub mod coordinates;
mod display;
pub mod markers;
