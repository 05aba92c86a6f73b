//! A state plane zone's place in the catalog.

use crate::{Datum, Spcs, Unit};

/// A bundled definition file, with what the build script read from it.
#[derive(Debug, PartialEq)]
pub struct Entry {
    /// 1927 or 1983.
    pub system: Spcs,
    /// The file's name without its ending.
    pub name: &'static str,
    /// The four-digit code.
    pub ngs_code: &'static str,
    /// The datum that its file states.
    pub datum: Datum,
    /// The postal codes of the states that it serves.
    pub states: &'static [&'static str],
    /// Its EPSG codes, each with its unit. A deprecated code has none.
    pub epsg: &'static [(u32, Option<Unit>)],
    /// The file.
    pub text: &'static str,
    /// The radii that its book prints, as CSV. Empty when the book is not at hand.
    pub printed: &'static str,
}
