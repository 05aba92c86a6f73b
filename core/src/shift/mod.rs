//! Datum shifts: which steps a route takes, and taking them. Only reading a grid's file needs the feature
//! `nadcon`, so that without it a route can still say what it lacks.

#![cfg_attr(
    not(all(feature = "nadcon", feature = "runtime")),
    allow(dead_code, reason = "each feature uses a part")
)]

pub mod chain;
pub mod far;
pub mod folders;
#[cfg(feature = "nadcon")]
pub mod geotiff;
pub mod grid;
mod lanes;
pub mod plan;
pub mod store;
pub mod table;
#[cfg(feature = "nadcon")]
mod tiles;
