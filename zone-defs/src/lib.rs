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
mod frame;
mod method;
pub mod polynomial;
mod realisation;
mod spelling;
mod unit;

pub use angle::wrap_degrees;
pub use area::Area;
pub use datum::Datum;
pub use ellipsoid::Ellipsoid;
pub use factors::Factors;
pub use frame::Frame;
pub use method::Method;
pub use realisation::Realisation;
pub use spelling::{letters, same_name};
pub use unit::Unit;

#[cfg(feature = "compiler")]
pub mod catalog;
#[cfg(feature = "compiler")]
pub mod codes;
#[cfg(feature = "compiler")]
pub mod counties;
#[cfg(feature = "compiler")]
pub mod definition;
#[cfg(feature = "compiler")]
pub mod fit;
#[cfg(feature = "compiler")]
mod formula;
#[cfg(feature = "compiler")]
pub mod listed;
#[cfg(feature = "compiler")]
pub mod named;
#[cfg(feature = "compiler")]
pub mod naming;
#[cfg(feature = "compiler")]
mod parse;
#[cfg(feature = "compiler")]
pub mod projection;
#[cfg(feature = "compiler")]
pub mod reference;
#[cfg(feature = "compiler")]
mod source;
#[cfg(feature = "compiler")]
pub mod states;
#[cfg(feature = "compiler")]
mod table;
#[cfg(feature = "compiler")]
pub mod tabulate;
#[cfg(feature = "compiler")]
pub mod web_mercator;
#[cfg(feature = "compiler")]
pub mod wkt;
