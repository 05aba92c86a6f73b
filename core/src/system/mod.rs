//! Systems and zones that are chosen at run time. The module `runtime` is their public path.

pub mod crs;
pub mod identify;
pub mod info;
#[cfg(feature = "counties")]
pub mod search;
pub mod zone;
