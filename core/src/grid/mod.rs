//! Finding, decoding and interpolating grids. Only decoding needs the feature `nadcon`, so that without it a
//! route can still say which grid it lacks.

#![cfg_attr(
    not(all(feature = "nadcon", feature = "runtime")),
    allow(dead_code, reason = "each feature uses a part")
)]

pub mod catalog;
pub mod folders;
#[cfg(feature = "nadcon")]
mod geotiff;
pub mod height_catalog;
pub mod horizontal;
pub mod lattice;
#[cfg(feature = "nadcon")]
mod ngs_binary;
#[cfg(feature = "nadcon")]
pub mod open;
pub mod simd;
pub mod store;
#[cfg(feature = "nadcon")]
mod tiles;
pub mod transpose;
pub mod vertical;
pub mod vertical_cells;
