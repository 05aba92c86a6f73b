//! A whole conversion, as data.
//!
//! The planner is a pure function from two systems and the options to a [`Plan`]. It opens no file. The grids that
//! a plan needs, its description, its accuracy and its diagnostics are all worked out from its steps.
//!
//! ```
//! use stateplane_defs::plan::{Options, Plan};
//! use stateplane_defs::registry::lookup::by_name;
//!
//! let plan = Plan::new(&by_name("EPSG:6319")?.0, &by_name("EPSG:6565+6360")?.0, Options::default())?;
//! assert_eq!(plan.grids()[0].name, "us_noaa_g2018u0.tif");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod accuracy;
pub mod catalog;
#[cfg(feature = "route-compiler")]
pub mod compiled;
pub mod describe;
pub mod diagnostic;
pub mod ends;
pub mod error;
pub mod frames;
pub mod geography;
mod grids;
mod options;
mod planner;
mod report;
pub mod step;
mod value;
pub mod visited;

pub use grids::WhenMissing;
pub use options::Options;
pub use value::{Plan, Shift};
