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
pub use stateplane_defs::plan::diagnostic::Diagnostic;

pub use crate::error::advice::Advice;
pub use crate::error::setup::{SetupError, SetupErrorKind};
pub use crate::grid::bytes::GridBytes;
pub use crate::grid::file::GridFile;
pub use crate::plane::{Azimuth, Distance};
pub use crate::system::crs::System;
pub use crate::system::identify::{Candidate, Clue, identify, identify_all, identify_with_2022};
pub use crate::system::info::ZoneInfo;
#[cfg(feature = "counties")]
pub use crate::system::search::Found;
pub use crate::system::zone::Zone;
pub use crate::transform::api::Transform;
pub use crate::transform::description::{Step, StepKind};
pub use crate::transform::doubt::{Doubt, Fit};
pub use crate::transform::ground::GroundHeight;
pub use crate::transform::height_transform::HeightTransform;
pub use crate::transform::options::{Options, Reverse, Vertcon};
pub use crate::transform::remarks::Remark;
/// The name that [`RegionsVisited`] had in earlier releases.
pub use crate::transform::results::RegionsVisited as Reach;
pub use crate::transform::results::{Converted, Points, RegionsVisited, Results};
