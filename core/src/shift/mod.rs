//! Datum shifts: which of NADCON 5's grids lie between two frames, applying them in order, and the frames' ties
//! to the ITRF.

#![cfg_attr(
    not(all(feature = "nadcon", feature = "runtime")),
    allow(dead_code, reason = "each feature uses a part")
)]

pub mod chain;
pub mod far_from_1986;
#[cfg(feature = "runtime")]
pub mod frames;
#[cfg(feature = "runtime")]
mod fused;
pub mod plan;
pub mod reach;
