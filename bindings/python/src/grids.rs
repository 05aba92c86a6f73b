//! Which grids a route needs, and where they are.

use std::path::PathBuf;

use pyo3::prelude::*;
use stateplane::nadcon::{self, GridFile};
use stateplane::runtime::Transform;

use crate::errors::{exception, raise};
use crate::system::System;

/// Its name, its published size, whether it is from an old datum, and its path if it is found.
type Grid = (&'static str, u64, bool, Option<PathBuf>);

/// The grids of a route, or all of them.
#[pyfunction]
pub fn grids(route: Option<[PyRef<'_, System>; 2]>, only: Option<PathBuf>) -> PyResult<Vec<Grid>> {
    let files = match route {
        Some([from, to]) => Transform::grids_between(&from.0, &to.0).map_err(raise)?,
        None => GridFile::ALL.iter().collect(),
    };
    let folders = nadcon::search_folders(only.as_deref());
    Ok(files
        .iter()
        .map(|file| (file.name(), file.published_bytes(), file.datum().is_old(), file.locate(&folders)))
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
