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

pub use stateplane_defs::Method;

pub use crate::system::crs::System;
pub use crate::system::identify::{Candidate, Clue, identify, identify_all};
pub use crate::system::info::ZoneInfo;
#[cfg(feature = "counties")]
pub use crate::system::search::Found;
pub use crate::system::zone::Zone;
pub use crate::transform::Converted;
pub use crate::transform::Transform;
pub use crate::transform::batch::{Points, Results};
pub use crate::transform::checks::{Doubt, Fit};
pub use crate::transform::ground::GroundHeight;
pub use crate::transform::height_transform::HeightTransform;
pub use crate::transform::options::{Options, Vertcon};
pub use crate::transform::remarks::Remark;
pub use crate::transform::steps::{Step, StepKind};

pub use crate::error::advice::Advice;
pub use crate::error::setup::{SetupError, SetupErrorKind};
pub use crate::grid::catalog::GridFile;
pub use crate::grid::horizontal::Reverse;
pub use crate::grid::store::GridBytes;
pub use crate::shift::reach::Reach;
