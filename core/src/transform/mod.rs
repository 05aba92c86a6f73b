//! From any system to any other.
//!
//! `stateplane_defs::plan` turns two systems into a plan. `pipeline` binds it to compiled zones and to grids, and
//! `driver` runs blocks of points through the operations in `steps`.

pub mod api;
mod batch;
mod block;
mod checks;
#[cfg(feature = "nadcon")]
pub mod compile;
mod deprecated;
pub mod description;
pub mod doubt;
mod driver;
pub mod ground;
pub mod height_transform;
pub mod options;
pub mod pipeline;
pub mod remarks;
pub mod results;
mod steps;
