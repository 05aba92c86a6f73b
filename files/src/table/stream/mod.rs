//! Following one reading through every row of a table, with no more guessing.

pub mod result_columns;
mod stating_columns;
pub mod table;
