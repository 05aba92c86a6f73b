//! Where grids are looked for.

use std::env;
use std::path::{Path, PathBuf};

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// PROJ's user folder, where QGIS and `projsync` keep their grids too.
pub fn user_folder() -> Option<PathBuf> {
    let data = if cfg!(windows) {
        variable("LOCALAPPDATA")
    } else {
        let usual = if cfg!(target_os = "macos") { "Library/Application Support" } else { ".local/share" };
        variable("XDG_DATA_HOME").or_else(|| Some(variable("HOME")?.join(usual)))
    };
    variable("PROJ_USER_WRITABLE_DIRECTORY").or_else(|| Some(data?.join("proj")))
}

/// Where an installed PROJ keeps its data.
fn system_folders() -> impl Iterator<Item = PathBuf> {
    let conda = if cfg!(windows) { "Library/share/proj" } else { "share/proj" };
    let installed = [("CONDA_PREFIX", conda), ("OSGEO4W_ROOT", "share/proj")];
    let installed = installed.into_iter().filter_map(|(root, folder)| Some(variable(root)?.join(folder)));
    let usual = ["/usr/local/share/proj", "/opt/homebrew/share/proj", "/usr/share/proj"].map(PathBuf::from);
    installed.chain(usual).filter(|folder| folder.is_dir())
}

fn listed_in(name: &str) -> Vec<PathBuf> {
    // Splitting paths panics in WebAssembly, which has no variables.
    let Some(list) = variable(name) else { return Vec::new() };
    env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty()).collect()
}

/// The folders whose grids are taken before the built-in ones.
pub(crate) fn preferred_folders() -> Vec<PathBuf> {
    listed_in("STATEPLANE_GRIDS")
}

/// The folders that grids are looked for in: `only`, if it is given, or else those in `STATEPLANE_GRIDS`,
/// `PROJ_DATA` and `PROJ_LIB`, the [`user_folder`], and the system's `share/proj`. A built-in grid
/// comes after `STATEPLANE_GRIDS`, and before the rest.
pub fn search_folders(only: Option<&Path>) -> Vec<PathBuf> {
    if let Some(folder) = only {
        return vec![folder.to_owned()];
    }
    let of_proj = ["PROJ_DATA", "PROJ_LIB"].into_iter().flat_map(listed_in);
    preferred_folders().into_iter().chain(of_proj).chain(user_folder()).chain(system_folders()).collect()
}
