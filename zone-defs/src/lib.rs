//! The zone definitions and the compiler behind [`stateplane`](https://docs.rs/stateplane).
//!
//! Depend on `stateplane`, not on this crate: only what that crate re-exports is stable.
//!
//! Without features this is a `no_std` vocabulary: angles, units, datums, table rows and the polynomial
//! evaluator. The feature `compiler` adds the pipeline that fills them in:
//! parse, validate, evaluate the reference formulas, tabulate, fit, and check the fit.

#![cfg_attr(not(feature = "compiler"), no_std)]
#![allow(clippy::missing_errors_doc, reason = "each error type here is its own message")]

pub mod angle;
mod area;
pub mod book;
mod datum;
mod ellipsoid;
mod factors;
mod method;
pub mod polynomial;
mod spelling;
mod unit;

pub use area::{Area, wrap_degrees};
pub use datum::Datum;
pub use ellipsoid::Ellipsoid;
pub use factors::Factors;
pub use method::Method;
pub use spelling::{letters, same_name};
pub use unit::Unit;

#[cfg(feature = "compiler")]
pub mod catalog;
#[cfg(feature = "compiler")]
pub mod definition;
#[cfg(feature = "compiler")]
pub mod fit;
#[cfg(feature = "compiler")]
mod formula;
#[cfg(feature = "compiler")]
mod parse;
#[cfg(feature = "compiler")]
pub mod projection;
#[cfg(feature = "compiler")]
pub mod reference;
#[cfg(feature = "compiler")]
pub mod states;
#[cfg(feature = "compiler")]
pub mod tabulate;
