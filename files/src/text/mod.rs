//! Parsing and printing numbers and angles, and what the names in a header mean.

pub mod column_names;
pub mod coordinates;
pub mod number;
pub mod style;
