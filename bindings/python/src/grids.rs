//! Which grids a route needs, and where they are.

use std::path::PathBuf;

use pyo3::prelude::*;
use stateplane::nadcon::{self, GridFile};
use stateplane::runtime::Transform;

use crate::errors::{exception, raise};
use crate::system::System;
use crate::transform::options;

#[derive(IntoPyObject)]
pub struct Grid {
    name: &'static str,
    size: u64,
    is_from_old_datum: bool,
    is_current: bool,
    /// Whether a transform takes the built-in copy, and not a file.
    is_built_in: bool,
    /// Where its file was found, if it was.
    path: Option<PathBuf>,
}

/// The grids of a route, or all of them.
#[pyfunction]
pub fn grids(
    route: Option<[PyRef<'_, System>; 2]>,
    only: Option<PathBuf>,
    settings: Vec<(String, String)>,
) -> PyResult<Vec<Grid>> {
    let files = match route {
        Some([from, to]) => {
            Transform::grids_with(&from.0, &to.0, &options(None, &to, &settings)?.transform).map_err(raise)?
        }
        None => GridFile::every().collect(),
    };
    let folders = nadcon::search_folders(only.as_deref());
    Ok(files
        .iter()
        .map(|file| Grid {
            name: file.name(),
            size: file.published_bytes(),
            is_from_old_datum: file.datum().is_old(),
            is_current: file.is_current(),
            is_built_in: file.uses_built_in(only.as_deref()),
            path: file.locate(&folders),
        })
        .collect())
}

#[pyfunction]
pub fn user_folder() -> Option<PathBuf> {
    nadcon::user_folder()
}

#[pyfunction]
pub fn check_download(name: &str, bytes: &[u8], origin: &str) -> PyResult<()> {
    let file = GridFile::find(name);
    file.ok_or_else(|| exception("GridError", format!("{name} is no grid")))?
        .check_download(bytes, origin)
        .map_err(raise)
}
