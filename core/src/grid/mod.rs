//! Finding, decoding and interpolating grids. Only decoding needs the feature `nadcon`, so that without it a
//! route can still say which grid it lacks.

#![cfg_attr(not(feature = "nadcon"), allow(dead_code, reason = "no grid is opened without the feature"))]

pub mod bytes;
#[cfg(feature = "nadcon")]
pub mod decode;
pub mod file;
pub mod folders;
pub mod fused;
pub mod groups;
pub mod horizontal;
mod lattice;
pub mod raster;
pub mod store;
mod transpose;
pub mod vertical;
pub mod vertical_cells;
