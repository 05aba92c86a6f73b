//! The types of the points that [`route!`](macro@crate::route) converts.
//!
//! Each carries its frame, down to the realisation and the epoch, and its height system. So the output of one route
//! goes into another only if the two systems are the same.
//!
//! ```
//! use stateplane::heights::Height;
//! use stateplane::{route, zone};
//!
//! route!(gnss, from = "nad83-2011+ellipsoid:m", to = "nad83-2011:3702:us-ft+navd88:us-ft", county = "Dauphin, PA");
//! zone!(pennsylvania_south, system = 1983, unit = us_ft);
//!
//! let point = gnss::forward(gnss::Source::with_height(40.2645, -76.8837, Height::new(64.215)))?;
//! assert!((point.height.value - 323.140).abs() < 0.001);
//!
//! // The types of `zone!` know the datum alone, so going to them and back is written out.
//! let plain: pennsylvania_south::Point = point.to_zone();
//! let corner = pennsylvania_south::Point::new(plain.x + 100.0, plain.y);
//! assert!(pennsylvania_south::line(plain, corner)?.grid_distance.value == 100.0);
//! let back = gnss::inverse(gnss::Target::from_zone(corner, point.height))?;
//! assert!(back.lon > -76.8837);
//! # Ok::<(), stateplane::Error>(())
//! ```

pub mod frames;
mod helmert;
pub(crate) mod nodes;
mod points;
pub(crate) mod run;

pub use self::points::{Depth, NoHeight, Point, Position};
pub use crate::types::markers::GridId;
