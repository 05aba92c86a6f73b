//! NADCON 5 datum shifts: which grids lie between two frames, and applying them in order.

#![cfg_attr(
    not(all(feature = "nadcon", feature = "runtime")),
    allow(dead_code, reason = "each feature uses a part")
)]

pub mod chain;
pub mod far_from_1986;
pub mod plan;
pub mod reach;
