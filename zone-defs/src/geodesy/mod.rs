//! The basic types of geodesy: angles, units, ellipsoids, datums and areas. They need no allocator.

pub mod albers;
pub mod angle;
pub(crate) mod area;
pub(crate) mod datum;
pub(crate) mod ellipsoid;
pub(crate) mod factors;
pub(crate) mod frame;
pub(crate) mod global_frame;
pub(crate) mod height;
pub(crate) mod realisation;
#[cfg(feature = "plan")]
pub mod site_fit;
pub(crate) mod unit;
pub mod web_mercator;
