//! Where a position lies, as far as that decides its grids, its plate, its vertical datum and its warnings.

pub mod coverage;
pub mod far_from_1986;
pub mod mask;
pub mod region;
