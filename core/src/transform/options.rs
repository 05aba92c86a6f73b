//! How to make a transform.

use std::path::PathBuf;

use stateplane_defs::Method;

use crate::grid::horizontal::Reverse;
use crate::grid::store::GridBytes;

/// How to make a [`Transform`](super::Transform).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method of the zones that have a choice.
    pub method: Option<Method>,
    /// Whether to evaluate the reference formulas up to 20° outside a zone's domain, instead of refusing.
    pub allow_outside: bool,
    /// The one folder to look for datum grids in, instead of the usual ones.
    pub grids: Option<PathBuf>,
    /// Grids that are taken before any in a folder.
    pub grid_bytes: GridBytes,
    /// How a datum shift is undone.
    pub reverse: Reverse,
}
