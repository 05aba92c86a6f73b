//! Finding a coordinate system by its name, its code, its WKT or its PROJ string.

mod by_code;
pub mod catalog;
pub mod codes;
pub mod counties;
pub mod crs;
mod definition_file;
pub mod epoch;
pub mod equal_area;
pub mod heights;
pub mod lookup;
mod matching;
pub mod other_zones;
#[cfg(feature = "plan")]
pub mod outlines;
pub mod proj_string;
pub mod states;
pub mod suffixes;
mod tsv;
mod unit_choice;
pub mod wkt;
mod zone_row;
pub mod zones_2022;
