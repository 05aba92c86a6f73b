//! Finding, in a sample of a table, where its coordinates and heights are and how they are written.

pub mod choice;
pub mod columns;
pub mod header;
mod headerless;
pub mod height_column;
pub mod own_degrees;
mod score;
mod spaced;
mod split;
pub mod titles;
