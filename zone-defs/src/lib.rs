//! The zone definitions and the compiler behind [`stateplane`](https://docs.rs/stateplane).
//!
//! Depend on `stateplane`, not on this crate: only what that crate re-exports is stable.
//!
//! Without features this is a `no_std` vocabulary: angles, units, datums, table rows and the polynomial
//! evaluator. The feature `compiler` adds the pipeline that fills them in:
//! parse, validate, evaluate the reference formulas, tabulate, fit, and check the fit. The feature `plan` adds the
//! planner of whole conversions.

#![cfg_attr(not(feature = "compiler"), no_std)]
#![allow(clippy::missing_errors_doc, reason = "each error type here is its own message")]

pub mod book;
#[cfg(feature = "compiler")]
pub mod compile;
#[cfg(feature = "compiler")]
pub mod definition;
#[cfg(feature = "compiler")]
mod error;
pub mod geodesy;
pub mod interpolation;
mod method;
#[cfg(feature = "plan")]
pub mod plan;
pub mod polynomial;
#[cfg(feature = "compiler")]
pub mod registry;
pub mod route;
mod spelling;

#[cfg(feature = "compiler")]
pub use error::LookupError;
pub use geodesy::angle::wrap_degrees;
pub use geodesy::area::Area;
pub use geodesy::datum::{Datum, Family, Spcs};
pub use geodesy::ellipsoid::Ellipsoid;
pub use geodesy::factors::Factors;
pub use geodesy::frame::Frame;
pub use geodesy::global_frame::GlobalFrame;
pub use geodesy::height::{HeightReference, HeightSystem};
pub use geodesy::realisation::Realisation;
pub use geodesy::unit::Unit;
pub use method::Method;
pub use spelling::{letters, same_name};
