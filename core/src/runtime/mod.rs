//! Zones and systems chosen at run time. They have the same coefficients and kernels as the macro's.
//!
//! Here the datum, zone and unit are values. Positions are `[lat, lon]` in degrees, east positive, and
//! points are `[x, y]` in the zone's unit.
//!
//! ```
//! use stateplane::runtime::{Options, Transform};
//!
//! let transform = Transform::new(&"nad83".parse()?, &"1983:3104:us-ft".parse()?, &Options::default())?;
//! let [x, y] = transform.convert([40.641305906, -74.017205480])?.output;
//! assert!((x - 979_475.050).abs() < 0.001 && (y - 172_921.881).abs() < 0.001);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod auto;
mod identify;
mod info;
mod many;
mod options;
mod remarks;
mod route;
#[cfg(feature = "counties")]
mod search;
mod system;
mod transform;
mod zone;

pub use identify::{Candidate, Clue, identify, identify_all};
pub use info::ZoneInfo;
pub use many::Results;
pub use options::Options;
pub use remarks::Remark;
pub use route::Converted;
#[cfg(feature = "counties")]
pub use search::Found;
pub use stateplane_defs::Method;
pub use system::System;
pub use transform::Transform;
pub use zone::Zone;

pub use crate::setup::{SetupError, SetupErrorKind};
pub use crate::shift::chain::Reach;
pub use crate::shift::grid::Reverse;
pub use crate::shift::store::GridBytes;
pub use crate::shift::table::GridFile;
