//! Finding a coordinate system by its name, its code or its WKT.

pub mod catalog;
pub mod codes;
pub mod counties;
pub mod crs;
pub mod lookup;
pub mod other_zones;
pub mod states;
mod tsv;
pub mod wkt;
