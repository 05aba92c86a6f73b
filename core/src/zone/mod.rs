//! Evaluating a compiled zone, on one point or on slices. Generated modules and `runtime::Zone` both call this.

pub mod kernel;
pub mod slices;
pub mod vector;
